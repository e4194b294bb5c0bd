// The loop of `mytool build --watch`.
import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { listCommandsFolder, listSources } from "../../runtime/program/find-sources.js";
import { isOwnCli, readPackage } from "../../runtime/program/package.js";
import { listFiles } from "../../util/files.js";
import { SourceError } from "../extract/diagnostics.js";

/** The pause between two looks, unless looking itself takes long. */
const POLL_MS = 50;
/** The pause is at least this many times the length of a look, so that a large project does not keep a core busy. */
const IDLE_FACTOR = 20;

export interface Watcher {
  /** Gives the paths that it depended on, which are then watched beside the sources. */
  build(): Promise<readonly string[]>;
  onFailure(error: unknown): void;
}

/**
 * Builds now, and again whenever a file is added, changed or removed, until the signal aborts. It polls: `fs.watch`
 * loses track of files that editors replace, and sees nothing on many mounted folders.
 */
export async function watchProject(root: string, watcher: Watcher, signal: AbortSignal): Promise<void> {
  let seen: Map<string, number> | undefined;
  let inputs: readonly string[] = [];
  let hasFailed = false;
  while (!signal.aborted) {
    const started = Date.now();
    const now = readTimes([...listWatched(root, hasFailed), ...inputs]);
    const pause = Math.max(POLL_MS, (Date.now() - started) * IDLE_FACTOR);
    if (seen?.size !== now.size || [...now].some(([path, time]) => seen?.get(path) !== time)) {
      try {
        [inputs, hasFailed] = [await watcher.build(), false];
      } catch (error) {
        [inputs, hasFailed] = [[...new Set([...inputs, ...(error instanceof SourceError ? error.files : [])])], true];
        watcher.onFailure(error);
      }
      // A file that changed during the build gets a time that it cannot have, so that the next look builds again.
      const after = readTimes([...listWatched(root, hasFailed), ...inputs]);
      seen = new Map([...after].map(([path, time]) => [path, now.get(path) ?? (time < started ? time : -1)]));
      // So does one that was removed during the build.
      for (const [path, time] of now) if (time > 0 && !after.has(path) && readTime(path) === 0) seen.set(path, time);
    }
    await setTimeout(pause);
  }
}

/** After a failure, any file under `src` may mend it, such as one that an import lacked. */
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
  return new Map(paths.map((path) => [path, readTime(path)]));
}

/** Gives 0 for a path that leads to nothing, which may be a link to itself or a path through a file. */
function readTime(path: string): number {
  try {
    return statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  } catch {
    return 0;
  }
}
