import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { listCommandsFolder, listSources } from "../../runtime/program/find-sources.js";
import { isOwnCli, readPackage } from "../../runtime/program/package.js";
import { listFiles } from "../../util/files.js";

/** The pause between two looks, unless looking itself takes long. */
const POLL_MS = 50;
/** The pause is at least this many times the length of a look, so that a large project does not keep a core busy. */
const IDLE_FACTOR = 20;

/**
 * Calls `rebuild` now, and again whenever a file is added, changed or removed, until the signal aborts. It polls:
 * `fs.watch` loses track of files that editors replace, and sees nothing on many mounted folders.
 *
 * @param rebuild - Gives the files that it read, which are then watched beside the sources, or undefined if it failed.
 */
export async function watchProject(
  root: string,
  rebuild: () => Promise<readonly string[] | undefined>,
  signal: AbortSignal,
): Promise<void> {
  let seen: Map<string, number> | undefined;
  let [inputs, hasFailed]: [readonly string[], boolean] = [[], false];
  while (!signal.aborted) {
    const started = Date.now();
    const now = readTimes([...listWatched(root, hasFailed), ...inputs]);
    const pause = Math.max(POLL_MS, (Date.now() - started) * IDLE_FACTOR);
    if (seen?.size !== now.size || [...now].some(([path, time]) => seen?.get(path) !== time)) {
      const read = await rebuild();
      [inputs, hasFailed] = [read ?? inputs, read === undefined];
      // A file that changed during the build gets a time that it cannot have, so that the next look builds again.
      const after = readTimes([...listWatched(root, hasFailed), ...inputs]);
      seen = new Map([...after].map(([path, time]) => [path, now.get(path) ?? (time < started ? time : -1)]));
      // So does one that was removed during the build.
      for (const [path, time] of now)
        if (time > 0 && !after.has(path) && !statSync(path, { throwIfNoEntry: false })) seen.set(path, time);
    }
    await setTimeout(pause);
  }
}

/** A build that failed does not say what it read, so the fault may be in any file under `src`. */
function listWatched(root: string, hasFailed: boolean): string[] {
  const settings = ["package.json", "tsconfig.json"].map((name) => join(root, name));
  try {
    const others = hasFailed ? listFiles(join(root, "src"), (name) => !/^(\.|node_modules$)/.test(name)) : [];
    const inCommands = isOwnCli(readPackage(root)) ? listCommandsFolder(root) : [];
    return [...settings, ...listSources(root), ...inCommands, ...others.map((path) => join(root, "src", path))];
  } catch {
    // package.json is being edited, or a folder was removed while it was being listed. The build says which.
    return settings;
  }
}

function readTimes(paths: readonly string[]): Map<string, number> {
  return new Map(paths.map((path) => [path, statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0]));
}
