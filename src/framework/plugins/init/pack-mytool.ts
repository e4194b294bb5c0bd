// A scaffold holds a tarball of the running mytool, so that it installs wherever it is moved, and never from the registry.
// `npm pack` cannot make it: before npm 11 it runs `prepare` in spite of --ignore-scripts, and an installed mytool has
// no sources to build.
import { statSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import picomatch from "picomatch";
import { create } from "tar";
import { readPackage } from "../../runtime/program/package.js";
import { listFiles } from "../../util/files.js";
import type { ToolContext } from "../run-tool.js";

/** What npm packs whatever `files` says. */
const ALWAYS_PACKED = ["package.json", "README.md", "LICENSE"];

/** npm drops the hard links of a tarball, and pnpm links all files of equal content. So tar must remember none. */
class EmptyLinkCache extends Map<`${number}:${number}`, string> {
  override set(): this {
    return this;
  }
}

/** Gives the tarball's path in the new package, and its content. */
export async function packMytool({
  home,
  announce,
}: Pick<ToolContext, "home" | "announce">): Promise<[path: string, bytes: Uint8Array]> {
  announce("Packing a copy of mytool");
  const { version, files = [] } = readPackage(home);
  const linkCache = new EmptyLinkCache();
  const options = { cwd: home, prefix: "package", gzip: true, portable: true, follow: true, linkCache };
  const tarball = create({ ...options, sync: true }, listPackedFiles(home, [...ALWAYS_PACKED, ...files]));
  return [`vendor/mytool-${version}.tgz`, await buffer(tarball)];
}

/** @param entries - As in mytool's own `files`: the names of files and folders, and after `!` the globs to leave out. */
function listPackedFiles(home: string, entries: readonly string[]): string[] {
  const globs = entries.filter((entry) => entry.startsWith("!")).map((entry) => `${entry.slice(1)}{,/**}`);
  const isLeftOut = picomatch(globs, { dot: true });
  return entries
    .filter((entry) => !entry.startsWith("!"))
    .flatMap((entry) =>
      statSync(join(home, entry), { throwIfNoEntry: false })?.isFile()
        ? entry
        : listFiles(join(home, entry)).map((path) => `${entry}/${path}`),
    )
    .filter((path) => !isLeftOut(path));
}
