import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { listSources } from "../../runtime/program/find-sources.js";

const POLL_MS = 250;

/**
 * Calls `rebuild` now, and again whenever a source is added, changed or removed, until the signal aborts. It polls:
 * `fs.watch` loses track of files that editors replace, and sees nothing on many mounted folders.
 */
export async function watchProject(root: string, rebuild: () => Promise<void>, signal: AbortSignal): Promise<void> {
  let seen: string | undefined;
  while (!signal.aborted) {
    const now = describeSources(root);
    if (now !== seen && now !== undefined) {
      seen = now;
      await rebuild();
    }
    await setTimeout(POLL_MS);
  }
}

function describeSources(root: string): string | undefined {
  try {
    const paths = [...listSources(root), join(root, "package.json"), join(root, "tsconfig.json")];
    return paths.map((path) => `${path} ${statSync(path, { throwIfNoEntry: false })?.ctimeMs}`).join("\n");
  } catch {
    // A folder went while it was being listed. The next look will be steadier.
    return undefined;
  }
}
