import { formatShellCommand } from "mytool";
import { findDoubts } from "../plan/doubt.js";
import type { Plan, Step } from "../plan/plan.js";
import type { Run } from "../plan/run.js";
import { formatCount, formatSize, listSome } from "../report/wording.js";
import { KEPT_FOLDER, KEPT_SUFFIX } from "../select/own-names.js";
import { hasCode } from "../walk/errors.js";
import { locateWithin } from "../walk/locations.js";
import { findParent, fs, joinPath, quotePath, toSystem, toText, type RawPath } from "../walk/paths.js";
import { Backup } from "./backup.js";

/** The doubtful steps of one run, and the folder that takes their old files. */
export class KeptFolder {
  /** Why each step is doubtful. */
  readonly doubts = new Map<Step, string>();
  /** The steps whose old files are in the folder. */
  readonly held = new Set<Step>();
  readonly backup: Backup;
  /** The steps that the user has been asked about. */
  readonly #decided = new Set<Step>();
  #root: RawPath | undefined;

  constructor(
    private readonly run: Run,
    private readonly plan: Plan,
  ) {
    this.backup = new Backup(run.pair.destination, async () => (this.#root = this.#create()));
  }

  /** Whether doubts matter: `--force` deletes for real, and `--backup-dir` keeps everything. */
  get isInUse(): boolean {
    const { options, pair } = this.run;
    return options.force !== true && pair.backupFolder === undefined && options.operations === undefined;
  }

  /** Records that the user has agreed to all of the plan's deletions. */
  allowDeletions(): void {
    for (const step of this.plan.steps) if (step.action === "delete") this.#decided.add(step);
  }

  /** Finds the doubtful ones among some steps, and asks whether to keep their files. A dry run only warns. */
  async review(steps: readonly Step[], hasFailed: boolean): Promise<void> {
    if (!this.isInUse) return;
    const { context, options } = this.run;
    const found = await findDoubts(
      this.run,
      this.plan,
      steps.filter((step) => !this.#decided.has(step)),
      hasFailed,
    );
    if (found.size === 0) return;
    const [files, why] = describe([...found.keys()], found);
    const place = quotePath(this.#listPlaces()[0] ?? "");
    if (options.dryRun === true) return context?.warn(`A real run would keep ${files} in ${place}, because ${why}.`);
    const question =
      `This run would delete or replace ${files} that may exist nowhere else, because ${why}. ` +
      `Answer no to keep them in ${place}, or press Ctrl-C to stop. Destroy them for good?`;
    const isAllowed = (await context?.confirm(question, { unattended: false })) === true;
    for (const [step, reason] of found) {
      this.#decided.add(step);
      if (!isAllowed) this.doubts.set(step, reason);
    }
  }

  /** Warns of what was kept, and removes the folder if that is nothing. */
  async close(): Promise<void> {
    if (this.#root === undefined) return;
    await this.backup.removeEmptyFolders();
    await fs.promises.rmdir(toSystem(findParent(this.#root))).catch(() => undefined);
    if (this.held.size === 0) return;
    const [files, why] = describe(
      [...this.held].sort((a, b) => a.position - b.position),
      this.doubts,
    );
    const paths = [this.#root, this.run.pair.destination].map((path) => toText(path));
    const command = ["mytool", "sync", "--no-deletion", "--checksum", "--overwrite-newer", ...paths];
    // The paths come last, so that a part of the command, copied from a wrapped line, does not run without its flags.
    this.run.context?.warn(
      `Kept ${files} in ${quotePath(this.#root)}, because ${why}. Remove that folder once you have checked it. ` +
        `To put the files back: ${formatShellCommand(command)}`,
    );
  }

  /** The folders that may hold it, best first. It must be on the destination's file system, and outside the source. */
  #listPlaces(): RawPath[] {
    const { source, destination, mounts } = this.run.pair;
    const [beside, inside] = [destination + KEPT_SUFFIX, joinPath(destination, KEPT_FOLDER)];
    const isUsable = !mounts.isMountPoint(destination) && !mounts.isMountPoint(beside);
    return isUsable && locateWithin(source, beside) === undefined ? [beside, inside] : [inside];
  }

  #create(): RawPath {
    const mode = (fs.statSync(toSystem(this.run.pair.destination)).mode & 0o777) | 0o700;
    // FAT and Windows allow no colon in a name.
    const time = new Date().toISOString().replace(/\.\d+/, "").replaceAll(":", "-");
    let failure: unknown;
    for (const place of this.#listPlaces()) {
      try {
        // A link under this name could lead anywhere, and makes this fail as a file does.
        if (fs.lstatSync(toSystem(place), { throwIfNoEntry: false })?.isDirectory() !== true) {
          fs.mkdirSync(toSystem(place), mode);
        }
        return createUnusedFolder(joinPath(place, time), mode);
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }
}

function createUnusedFolder(path: RawPath, mode: number): RawPath {
  for (let number = 1; ; number++) {
    const numbered = number === 1 ? path : `${path}-${number}`;
    try {
      fs.mkdirSync(toSystem(numbered), mode);
      return numbered;
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
  }
}

function describe(steps: readonly Step[], doubts: ReadonlyMap<Step, string>): [files: string, why: string] {
  const bytes = steps.reduce((sum, { old }) => sum + (old?.size ?? 0), 0);
  const reasons = new Set(steps.map((step) => doubts.get(step) ?? "the run could not make all of its changes"));
  const names = listSome(steps.map(({ path }) => path));
  return [`${formatCount(steps.length, "file")} (${formatSize(bytes)}: ${names})`, [...reasons].join(", and ")];
}
