import { realpathSync, statSync } from "node:fs";
import npa from "npm-package-arg";
import { UsageError } from "../api/errors.js";
import { quoteForMessage } from "../util/escape.js";

/** Where a plugin comes from. */
export type Source =
  | { readonly kind: "folder"; readonly path: string }
  | { readonly kind: "git"; readonly url: string; readonly revision: string | undefined }
  /** A tarball, on disk or on the web, or a package of the registry: npm fetches it, and nothing is built. */
  | { readonly kind: "packed"; readonly spec: string };

/** What npm knows of a shorthand such as `github:owner/name`. Its published types lack this method. */
type Hosted = npa.HostedGit & { https(options: { noCommittish: boolean; noGitPlus: boolean }): string };

/** A path that exists is that path. Any other word means what it does to `npm install`. */
export function readSource(word: string): Source {
  const stats = statSync(word, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return { kind: "folder", path: realpathSync(word) };
  if (stats !== undefined) {
    if (!/\.(tgz|tar|tar\.gz)$/i.test(word))
      throw new UsageError(`${word} is not a folder, or a .tgz from "npm pack".`);
    return { kind: "packed", spec: realpathSync(word) };
  }
  const parsed = parse(word);
  const path = parsed.type === "file" || parsed.type === "directory" ? parsed.fetchSpec : undefined;
  if (path && statSync(path, { throwIfNoEntry: false })) return readSource(path);
  // npm would take `plugins/mine` for a repository on GitHub, but a mistyped path is likelier.
  if (path || (parsed.type === "git" && !word.includes(":")))
    throw new UsageError(`There is no file or folder ${word}.`);
  if (parsed.type === "git") {
    const revision = parsed.gitCommittish ?? undefined;
    if (parsed.gitRange || revision?.startsWith("-"))
      throw new UsageError("After # comes a branch, a tag or a commit.");
    const url = parsed.fetchSpec ?? (parsed.hosted as Hosted).https({ noCommittish: true, noGitPlus: true });
    return { kind: "git", url, revision };
  }
  if (parsed.name === "mytool")
    throw new UsageError('"mytool" is no plugin, and the package of that name in the registry is not this program.');
  if (parsed.type === "alias" || (parsed.type !== "remote" && !parsed.name)) throw refuse(word);
  return { kind: "packed", spec: word };
}

function parse(word: string): npa.Result {
  try {
    return npa(word);
  } catch {
    throw refuse(word);
  }
}

function refuse(word: string): UsageError {
  return new UsageError(`${quoteForMessage(word)} is not a folder, a tarball, a git URL or a package's name.`);
}
