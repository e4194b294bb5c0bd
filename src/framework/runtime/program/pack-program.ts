// Gathers all that a built CLI needs at run time, to go inside a single executable. `unpack-program.ts` is the other half.
import { createHash } from "node:crypto";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import picomatch from "picomatch";
import { CommandError } from "../../api/errors.js";
import { listFiles } from "../../util/files.js";
import { BUILD_FOLDER } from "./build-layout.js";
import { findFolderHolding, listBins, nameBin, readPackage, type PackageJson } from "./package.js";
import type { PackedProgram, PackedFile } from "./unpack-program.js";

/** The build, the `bin` script, whatever package.json lists under `files`, and the installed dependencies. */
export function packProgram(root: string): { program: PackedProgram; files: PackedFile[]; bytes: Buffer } {
  const pack = readPackage(root);
  const name = nameBin(pack);
  const script = posix.normalize(listBins(pack)[name] ?? ".");
  if (!statSync(join(root, script), { throwIfNoEntry: false })?.isFile())
    throw new CommandError(`The "bin" of package.json names no script for ${name}.`, { code: "BUILD_FAILED" });
  const sources = new Map([
    ...["package.json", script, ...listShipped(root, pack)].map((path) => [path, join(root, path)] as const),
    ...[...placeDependencies(root)].flatMap(([place, folder]) =>
      listPackageFiles(folder)
        .filter((path) => !/\.d\.[cm]?ts$|\.[cm]?[jt]s\.map$/.test(path))
        .map((path) => [`${place}/${path}`, join(folder, path)] as const),
    ),
  ]);
  const contents = [...sources.values()].map((path) => readFileSync(path));
  const files = [...sources].map(([path, source], index): PackedFile => [
    path,
    contents[index]?.length ?? 0,
    (statSync(source).mode & 0o111) !== 0,
  ]);
  const bytes = Buffer.concat(contents);
  const id = createHash("sha256").update(JSON.stringify(files)).update(bytes).digest("hex").slice(0, 20);
  return { program: { name, id, script }, files, bytes };
}

function listPackageFiles(folder: string): string[] {
  const paths = listFiles(folder, (name) => name !== "node_modules" && name !== ".git");
  return paths.filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile());
}

/** Unlike npm, it ships nothing of the author's that `files` does not name: an executable hides what it holds. */
function listShipped(root: string, { files = [] }: PackageJson): string[] {
  const match = (entries: readonly string[]): ((path: string) => boolean) => {
    const patterns = entries.map((entry) => entry.replace(/^!?\.?\/|^!|\/$/g, ""));
    return picomatch(
      patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
      { dot: true },
    );
  };
  const isListed = match(files.filter((entry) => !entry.startsWith("!")));
  const isExcluded = match(files.filter((entry) => entry.startsWith("!")));
  return listPackageFiles(root).filter(
    (path) => path.startsWith(`${BUILD_FOLDER}/`) || (isListed(path) && !isExcluded(path)),
  );
}

/**
 * Lays the installed dependencies out as npm would, whatever installed them: at the top where the name is free, and
 * otherwise inside the package that needs another version.
 *
 * @returns Each package's real folder, by its path in the executable.
 */
function placeDependencies(root: string): Map<string, string> {
  const placed = new Map([[".", root]]);
  for (const [place, folder] of placed) {
    const { dependencies, optionalDependencies, peerDependencies, mytool } = readPackage(folder);
    // The build has its own copy of mytool, and of all that is inlined.
    const copied = place === "." ? ["mytool", ...(mytool?.inline ?? [])] : [];
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      if (copied.includes(name)) continue;
      const holder = findFolderHolding(join("node_modules", name, "package.json"), folder);
      if (holder === undefined && place === "." && dependencies?.[name] && !optionalDependencies?.[name])
        throw new CommandError(`${name} is not installed, so it cannot go into the executable.`, {
          code: "BUILD_FAILED",
        });
      if (holder === undefined) continue;
      const real = realpathSync(join(holder, "node_modules", name));
      const visible = findVisible(placed, place, name);
      if (visible !== real) placed.set(posix.join(visible === undefined ? "." : place, "node_modules", name), real);
    }
  }
  placed.delete(".");
  return placed;
}

/** The package that Node would find under this name, from a place in the layout so far. */
function findVisible(placed: ReadonlyMap<string, string>, from: string, name: string): string | undefined {
  const found = placed.get(posix.join(from, "node_modules", name));
  return found ?? (from === "." ? undefined : findVisible(placed, posix.dirname(from), name));
}
