import { listSources } from "../build/find-sources.js";
import { fs } from "../files/fs.js";

/** File systems round a time that is set, some of them down. */
const ROUNDING_MS = 1;

export function findLatestChange(paths: readonly string[]): number {
  return paths.reduce(
    (latest, path) => Math.max(latest, fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0),
    0,
  );
}

/** Whether any of a package's TypeScript changed after the latest of the built files. */
export function isOlderThanSource(root: string, built: readonly string[]): boolean {
  try {
    return findLatestChange(listSources(root)) > findLatestChange(built) + ROUNDING_MS;
  } catch {
    // An unreadable source is no reason to stop a command that is built.
    return false;
  }
}
