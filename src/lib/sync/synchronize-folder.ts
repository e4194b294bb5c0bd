import { command, UsageError, type Context, type FolderPath } from "mytool";
import { checkNumber } from "../common/check-number.js";
import { resolvePair } from "./plan/pair.js";
import { comparePaths, findOldFile, isRenamedAway, toOperation } from "./plan/plan.js";
import { presentSummary, reportProblems, RUN_FACTS } from "./report/summary.js";
import { checkRsyncHabits } from "./report/warnings.js";
import { runSync } from "./run-sync.js";
import type { SyncOperation, SyncOptions } from "./sync-options.js";

export class SyncCommand {
  /**
   * Makes one folder a copy of another, copying what changed.
   *
   * @remarks
   * Files keep their times and modes, and links are copied as links. Each file is written under a temporary name and
   * renamed, so it is always whole. What was renamed in the source is renamed in the destination. A file that is newer
   * in the destination and differs is left, as a conflict.
   *
   * What only the destination has is deleted last. A file that may be the only one of its kind is not deleted or
   * replaced, but moved to DESTINATION.kept. A run is refused, unless it is confirmed or forced, if it would delete
   * from an empty source, or delete more than ten files and more than half of those that are not excluded.
   *
   * @param source - The folder to copy. It is never changed.
   * @param destination - The folder that becomes its copy.
   * @param options - How to compare, what to leave out and what to keep.
   * @param context - Is told of progress and problems, and asked about a mass deletion and about doubtful files.
   * @returns Each operation with its action, path and reason, conflicts and failures included.
   * @example
   * `mytool sync . ../backup --create-dest --exclude node_modules --dry-run`
   */
  @command({
    name: "sync",
    group: "Files and folders",
    keywords: ["backup", "mirror", "rsync", "copy", "snapshot"],
    style: "argparse",
    aliases: ["synchronize-folder"],
    writes: true,
    skip: ["avoidCopy"],
    parameters: {
      source: { short: false, aliases: ["p1"] },
      destination: { short: false, aliases: ["p2"] },
      dryRun: { short: "a", aliases: ["avoid-copy"] },
      createDest: { short: "cr" },
      exclude: { short: "e" },
      noDeletion: { short: "n" },
      backupDir: { short: "b", group: "Deleting and replacing" },
      fileDate: { short: "fil" },
      filter: { short: "f", group: "Leaving files out" },
      filterCopy: { short: "fi", group: "Leaving files out" },
      repo1: { short: "r", group: "Leaving files out" },
      repo2: { short: "re", group: "Leaving files out" },
      hashSize: { short: "ha", group: "Comparing" },
      sizeDifferent: { short: "s", group: "Comparing" },
      copy1to2: { short: "c", aliases: ["copy-1to2"], group: "Deleting and replacing" },
      check: { short: false },
      checksum: { short: false, group: "Comparing" },
      excludeFrom: { short: false, group: "Leaving files out" },
      force: { short: false, group: "Deleting and replacing" },
      hardLinks: { short: false, group: "Hard links" },
      linkDest: { short: false, group: "Hard links" },
      maxDelete: { short: false, group: "Deleting and replacing" },
      modifyWindow: { short: false, group: "Comparing" },
      oneFileSystem: { short: false, group: "Leaving files out" },
      overwriteNewer: { short: false, group: "Deleting and replacing" },
      verify: { short: false, group: "Comparing" },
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
    checkOptions(options);
    const isCheck = options.check === true;
    const dryRun = options.avoidCopy === true || options.dryRun === true || isCheck;
    const settings = { ...options, dryRun, checksum: options.checksum === true || isCheck };
    const pair = resolvePair(source, destination, settings, context);
    if (context !== undefined && !isCheck) await checkRsyncHabits(settings, context);

    const { steps, problems } = await runSync(pair, settings, context);
    if (context !== undefined) reportProblems(problems.toSorted(comparePaths), context);
    if (isCheck && steps.length > 0) context?.fail("The destination differs from the source.");
    const operations = (problems.length === 0 ? steps : [...steps, ...problems].sort(comparePaths)).map(toOperation);
    const deletions = steps.filter((step) => step.action === "delete" && findOldFile(step) && !isRenamedAway(step));
    RUN_FACTS.set(operations, {
      seconds: (Date.now() - start) / 1000,
      mode: isCheck ? "check" : dryRun ? "dry run" : "sync",
      deletedFiles: deletions.map(({ path }) => path),
    });
    return operations;
  }
}

/** @function */
export const synchronizeFolder = SyncCommand.synchronizeFolder;

function checkOptions(options: SyncOptions): void {
  const { check, checksum, sizeDifferent, maxDelete = 0, modifyWindow = 0, operations, hardLinks, linkDest } = options;
  if ((checksum === true || check === true) && sizeDifferent === true) {
    const flag = checksum === true ? "--checksum" : "--check";
    throw new UsageError(`${flag} compares content, and --size-different sizes alone. Give one of them.`);
  }
  if (operations !== undefined && (hardLinks === true || linkDest !== undefined)) {
    throw new UsageError(
      "An operations callback makes every copy itself, so hardLinks and linkDest cannot go with it.",
    );
  }
  checkNumber("--max-delete", maxDelete, { whole: true, minimum: 0 });
  checkNumber("--modify-window", modifyWindow, { whole: true, minimum: 0 });
}
