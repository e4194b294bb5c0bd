import { command, UsageError, type Context, type FolderPath } from "mytool";
import { resolvePair } from "./plan/pair.js";
import { comparePaths, toOperation } from "./plan/plan.js";
import { presentSummary, reportProblems, RUN_FACTS } from "./report/summary.js";
import { runSync } from "./run-sync.js";
import type { SyncOperation, SyncOptions } from "./sync-options.js";

export class SyncCommand {
  /**
   * Makes one folder a copy of another, and copies only what changed.
   *
   * @remarks
   * Files keep their times and modes, and links are copied as links. Each file is written under a temporary name and
   * renamed, so it is always whole. What only the destination has is deleted last, and never where the source could not
   * be read. A file that is newer in the destination and differs is left, as a conflict. Deleting more than half of the
   * destination, or from an empty source, is refused unless it is confirmed or forced.
   *
   * @param source - The folder to copy. It is never changed.
   * @param destination - The folder that becomes its copy.
   * @param options - How to compare, what to leave out and what to keep.
   * @param context - Is told of progress and problems, and asked about a mass deletion.
   * @returns Each operation with its action, path and reason, conflicts and failures included.
   * @example
   * `mytool sync . ../backup --create-dest --exclude node_modules --dry-run`
   */
  @command({
    name: "sync",
    style: "argparse",
    aliases: ["synchronize-folder"],
    writes: true,
    skip: ["avoidCopy"],
    parameters: {
      source: { short: false, aliases: ["p1"] },
      destination: { short: false, aliases: ["p2"] },
      dryRun: { short: "a", aliases: ["avoid-copy"] },
      copy1to2: { aliases: ["copy-1to2"] },
      checksum: { short: false },
      overwriteNewer: { short: false },
      verify: { short: false },
      force: { short: false },
    },
    present: presentSummary,
  })
  static async synchronizeFolder(
    source: FolderPath,
    destination: FolderPath,
    options: SyncOptions = {},
    context?: Context,
  ): Promise<SyncOperation[]> {
    const start = Date.now();
    if (options.checksum === true && options.sizeDifferent === true) {
      throw new UsageError("--checksum compares content, and --size-different sizes alone. Give one of them.");
    }
    const isDryRun = options.avoidCopy === true || options.dryRun === true;
    const pair = resolvePair(source, destination, options);
    const { steps, problems } = await runSync(pair, { ...options, dryRun: isDryRun }, context);
    if (context !== undefined) reportProblems(problems.toSorted(comparePaths), context);
    const operations = (problems.length === 0 ? steps : [...steps, ...problems].sort(comparePaths)).map(toOperation);
    RUN_FACTS.set(operations, { seconds: (Date.now() - start) / 1000, isDryRun });
    return operations;
  }
}

/** @function */
export const synchronizeFolder = SyncCommand.synchronizeFolder;
