// Whether a package has changed since it was built.
import { fs } from "../../util/files.js";
import { BUILD_FOLDER, INDEX_FILE, SOURCES_FILE } from "./build-layout.js";
import { listSources } from "./find-sources.js";

/** File systems round a time that is set, some of them down. */
const ROUNDING_MS = 1;

export function findLatestChange(paths: readonly string[]): number {
  return paths.reduce(
    (latest, path) => Math.max(latest, fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0),
    0,
  );
}

/** The content of `SOURCES_FILE`. No file's time shows that another was deleted or renamed. */
export function formatSourceList(root: string, sources: readonly string[]): string {
  const start = process.getBuiltinModule("node:path").join(root, "/").length;
  return sources.map((path) => `${path.slice(start).replaceAll("\\", "/")}\n`).join("");
}

/** Whether a source was changed, added or removed since `mytool build`. */
export function isBuildStale(root: string): boolean {
  const build = `${root}/${BUILD_FOLDER}`;
  return askOfSources(
    root,
    (sources) =>
      isNewer(sources, [`${build}/${INDEX_FILE}`]) ||
      // A package that was unpacked from its tarball has no source, and cannot be built again.
      (sources.length > 0 && fs.readFileSync(`${build}/${SOURCES_FILE}`, "utf8") !== formatSourceList(root, sources)),
  );
}

/** For a package that another tool builds: whether any of its TypeScript changed after the latest of the built files. */
export function isOlderThanSource(root: string, built: readonly string[]): boolean {
  return askOfSources(root, (sources) => isNewer(sources, built));
}

function isNewer(sources: readonly string[], built: readonly string[]): boolean {
  return findLatestChange(sources) > findLatestChange(built) + ROUNDING_MS;
}

function askOfSources(root: string, isStale: (sources: readonly string[]) => boolean): boolean {
  try {
    return isStale(listSources(root));
  } catch {
    // A file that cannot be read is no reason to stop a command that is built.
    return false;
  }
}
