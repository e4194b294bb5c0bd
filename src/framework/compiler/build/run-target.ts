// What the word after `mytool run` names.
import { UsageError } from "../../api/errors.js";
import { findFolderHolding } from "../../runtime/program/package.js";
import { normalizeName } from "../../spec/names.js";
import { fs } from "../../util/files.js";
import { quoteForShell } from "../../util/shell.js";
import { splitSpecifier } from "../emit/paths.js";

const { basename, delimiter, dirname, join, resolve } = process.getBuiltinModule("node:path");

export type RunTarget =
  | { readonly kind: "file"; readonly path: string; readonly tsconfig: string | undefined }
  /** `from` is the folder whose `node_modules` holds it. */
  | { readonly kind: "package"; readonly name: string; readonly from: string };

/** In a build of `mytool run`: by command name, why an exported function is not a command. */
export const SKIPPED_FILE = "skipped.json";

const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;

/** A file wins over a package of the same name. Nothing is ever downloaded. */
export function findTarget(word: string, tsconfig: string | undefined): RunTarget {
  const stats = fs.statSync(word, { throwIfNoEntry: false });
  if (stats?.isFile() && (SOURCE_EXTENSION.test(word) || isScript(word)))
    return { kind: "file", path: fs.realpathSync(word), tsconfig: tsconfig && fs.realpathSync(tsconfig) };
  const isPackageName = /^(@[\w.~-]+\/)?\w[\w.~-]*(\/\w[\w.~-]*)*$/.test(word);
  const [name] = splitSpecifier(word);
  const from = isPackageName ? findFolderHolding(join("node_modules", name, "package.json"), ".") : undefined;
  if (from !== undefined) return { kind: "package", name: word, from };
  if (stats?.isFile())
    throw new UsageError(
      `${word} is not a TypeScript file: its name should end in .ts, or its first line be "#!/usr/bin/env -S mytool run".`,
    );
  if (stats !== undefined) throw new UsageError(`There is no file ${word}. It is a folder: name a file inside it.`);
  const mayBePackage = isPackageName && !SOURCE_EXTENSION.test(word);
  const advice = mayBePackage
    ? ` Nor is a package of that name installed here: "npm install ${name}" would add it.`
    : "";
  throw new UsageError(`There is no file ${word}.${advice}`);
}

function isScript(path: string): boolean {
  const [descriptor, head] = [fs.openSync(path, "r"), Buffer.alloc(200)];
  fs.readSync(descriptor, head);
  fs.closeSync(descriptor);
  return /^#!.*\b(run|node|tsx|bun)\b/.test(head.toString("latin1"));
}

/** What a user types to start a `#!/usr/bin/env -S mytool run` script. Any other target has no name of its own. */
export function nameScript(word: string, target: RunTarget, searchPath = ""): string | undefined {
  if (target.kind !== "file" || (fs.statSync(target.path).mode & 0o111) === 0) return undefined;
  if (!/^#!.* run\b/.test(fs.readFileSync(target.path, "utf8"))) return undefined;
  const isOnPath = searchPath
    .split(delimiter)
    .some((folder) => folder !== "" && resolve(folder) === resolve(dirname(word)));
  return quoteForShell(isOnPath ? basename(word) : word.includes("/") ? word : `./${word}`);
}

/** Fails with the reason, if the command line asks for a function that could not be a command. */
export function refuseSkipped(buildFolder: string, words: readonly string[]): void {
  const reasons = JSON.parse(fs.readFileSync(join(buildFolder, SKIPPED_FILE), "utf8")) as Record<string, string>;
  const asked = words.filter((word) => !word.startsWith("-")).map(normalizeName);
  const line = `${asked.slice(asked[0] === "help" ? 1 : 0).join(" ")} `;
  const id = Object.keys(reasons).find((candidate) => line.startsWith(`${candidate} `));
  if (id !== undefined) throw new UsageError(reasons[id] ?? "");
}
