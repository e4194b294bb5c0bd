import type { Context } from "mytool";
import type { Pair } from "../plan/pair.js";
import { findOldFile, isRenamedAway, type Plan, type Step } from "../plan/plan.js";
import type { Run } from "../plan/run.js";
import { hasCode } from "../walk/errors.js";
import { lookUp } from "../walk/listing.js";
import { addSeparator, findName, findParent, fs, joinPath, toSystem, type RawPath } from "../walk/paths.js";
import { Backup } from "./backup.js";
import type { KeptFolder } from "./kept-folder.js";
import { Outcome } from "./outcome.js";

/** Node's thread pool has four threads. A few more calls in flight keep them busy. */
export const CALLS_AT_ONCE = 8;

/**
 * What FAT, exFAT and Windows may refuse in a name: these characters, any that is not ASCII, or a final dot or space.
 */
const UNPORTABLE_NAME = /[\0-\x1f"*:<>?\\|\x80-\xff]|[. ]$/;

/** The destination while a plan is applied to it: what the phases share, and every way in which a file leaves it. */
export class Workspace {
  readonly pair: Pair;
  readonly context: Context | undefined;
  readonly outcome: Outcome;
  /** The folder of `--backup-dir`. */
  readonly backup: Backup | undefined;
  /** Folders that could not be created. What stands there may be a link, so nothing under them is touched. */
  readonly blocked = new Set<RawPath>();
  /** The steps whose old files have left their paths. */
  readonly vacated = new Set<Step>();
  /**
   * Old files that were in the way before their fate was known, with their whole paths. They wait in the kept folder,
   * where they stay if the run is killed.
   */
  readonly parked = new Map<Step, RawPath>();
  readonly #notEmptied = new Set<RawPath>();
  readonly #clashing = new Set<Step>();

  constructor(
    readonly run: Run,
    readonly plan: Plan,
    readonly kept: KeptFolder,
  ) {
    ({ pair: this.pair, context: this.context } = run);
    this.outcome = new Outcome(plan);
    const { destination, backupFolder: folder } = run.pair;
    if (folder === undefined) return;
    this.backup = new Backup(destination, () =>
      fs.promises.mkdir(toSystem(folder), { recursive: true }).then(() => folder),
    );
  }

  get isAborted(): boolean {
    return this.context?.signal.aborted === true;
  }

  locate(path: RawPath): RawPath {
    return joinPath(this.pair.destination, path);
  }

  isReachable({ path }: Step): boolean {
    return this.blocked.size === 0 || !this.blocked.has(findParent(path));
  }

  /** Checks that the drive does not take a new name for one that it already has. */
  async isNameFree(step: Step): Promise<boolean> {
    if (this.#clashing.has(step)) return false;
    if (!this.plan.lookalikes.has(step.path) || (await lookUp(this.locate(step.path))) === undefined) return true;
    this.#clashing.add(step);
    this.outcome.fail(step, "has a name that the destination cannot tell from another in its folder");
    return false;
  }

  /** Reports that a file or a folder could not be made. Drivers refuse a name with errors that do not say so. */
  failToWrite(step: Step, failure: string, error: unknown): void {
    const mayBeName = hasCode(error, "ENOENT", "EINVAL") && UNPORTABLE_NAME.test(findName(step.path));
    if (hasCode(error, "EILSEQ") || (mayBeName && fs.existsSync(toSystem(this.locate(findParent(step.path)))))) {
      this.outcome.fail(
        step,
        "has a name that the destination's drive refuses",
        undefined,
        "Rename it, or exclude it.",
      );
    } else this.outcome.fail(step, failure, error);
  }

  /** Whether a new file may simply be renamed over whatever has a step's path. */
  isOverwritable(step: Step): boolean {
    if (step.old === undefined || this.vacated.has(step)) return true;
    return step.old.kind !== "folder" && step.renamedTo === undefined && this.#findBackup(step) === undefined;
  }

  /**
   * Renames a whole file to a step's path, once what is there has been kept or deleted.
   *
   * @returns False after a failure that has been reported. An error of the rename itself is thrown.
   */
  async install(step: Step, file: RawPath): Promise<boolean> {
    if (!(await this.clearObstacle(step))) return false;
    const [old, backup] = [this.vacated.has(step) ? undefined : findOldFile(step), this.#findBackup(step)];
    try {
      const mustPark = backup === undefined ? step.renamedTo !== undefined : isRenamedAway(step);
      if (old !== undefined && mustPark) await this.park(step);
      else if (old !== undefined && backup !== undefined) {
        if (!(await backup.link(step.path, old))) await backup.move(step.path, old);
        this.#recordBackup(step, backup);
      }
    } catch (error) {
      this.#failToKeep(step, error);
      return false;
    }
    fs.renameSync(toSystem(file), toSystem(this.locate(step.path)));
    return true;
  }

  /** Deletes what has the step's path and another type. */
  async clearObstacle(step: Step): Promise<boolean> {
    const deletions = (this.plan.obstacles.get(step.path) ?? []).filter((deletion) => !this.outcome.made.has(deletion));
    if (!deletions.some((deletion) => this.plan.withheld.has(deletion))) {
      for (const deletion of deletions) if (!this.isAborted) await this.delete(deletion);
    }
    if (deletions.every((deletion) => this.outcome.made.has(deletion))) return true;
    if (!this.isAborted) this.outcome.fail(step, "cannot take the place of what the destination has there");
    return false;
  }

  /** Makes one deletion. A folder's must come after those of its content. */
  async delete(step: Step): Promise<void> {
    if (this.#notEmptied.has(step.path) || this.plan.withheld.has(step)) return this.spare(step);
    const [old, backup] = [findOldFile(step), this.#findBackup(step)];
    // An obstacle goes before the copies are made, and whether it is doubtful depends on how they end.
    const mustPark = step.reason === "type" && (step.renamedTo !== undefined || (this.kept.isInUse && !backup));
    try {
      if (step.kind === "folder") await this.backup?.makeFolder(step.path);
      else if (old !== undefined && mustPark) await this.park(step);
      else if (old !== undefined && backup !== undefined) {
        await backup.move(step.path, old);
        this.#recordBackup(step, backup);
      }
    } catch (error) {
      this.#failToKeep(step, error);
      return this.spare(step);
    }
    try {
      const remove = step.kind === "folder" ? fs.promises.rmdir : fs.promises.unlink;
      if (!this.vacated.has(step)) await remove(toSystem(this.locate(step.path)));
    } catch (error) {
      if (!hasCode(error, "ENOENT")) {
        this.outcome.fail(step, "cannot be deleted", error);
        return this.spare(step);
      }
    }
    this.outcome.made.add(step);
  }

  /** Moves a step's old file out of the way. */
  async park(step: Step): Promise<void> {
    await this.linkIntoBackup(step);
    this.parked.set(step, await this.kept.backup.move(step.path, step.old ?? step));
    this.#recordBackup(step, this.kept.backup);
  }

  /** Gives `--backup-dir` a file that is about to be renamed, if that takes no room. It is not lost either way. */
  async linkIntoBackup(step: Step): Promise<void> {
    await this.backup?.link(step.path, step.old ?? step).catch(() => undefined);
  }

  /** Records that a parked file has left the kept folder. */
  unpark(step: Step): void {
    this.parked.delete(step);
    this.kept.held.delete(step);
  }

  /** Leaves a deletion unmade, and with it those of the folders above. */
  spare(step: Step): void {
    this.#notEmptied.add(findParent(step.path));
  }

  async discardTemporary(path: RawPath): Promise<void> {
    await fs.promises.unlink(toSystem(path)).catch(async (error: unknown) => {
      if (hasCode(error, "ENOENT") || (await lookUp(path)) === undefined) return;
      this.outcome.fail({ path: path.slice(addSeparator(this.pair.destination).length) }, "cannot be deleted", error);
      this.outcome.isCertain = false;
    });
  }

  #findBackup(step: Step): Backup | undefined {
    return this.backup ?? (this.kept.doubts.has(step) ? this.kept.backup : undefined);
  }

  #recordBackup(step: Step, backup: Backup): void {
    if (backup === this.kept.backup) this.kept.held.add(step);
    this.vacated.add(step);
  }

  #failToKeep(step: Step, error: unknown): void {
    if (this.backup !== undefined) this.outcome.fail(step, "cannot be kept in the backup folder", error);
    else
      this.outcome.fail(
        step,
        "is left in place, as it cannot be moved to the kept folder",
        error,
        "--force deletes it.",
      );
  }
}
