import type { Context } from "mytool";
import type { Pair } from "../plan/pair.js";
import type { Plan, Step } from "../plan/plan.js";
import { hasCode } from "../walk/errors.js";
import { lookUp } from "../walk/listing.js";
import { findParent, fs, joinPath, toSystem, type RawPath } from "../walk/paths.js";
import { Backup } from "./backup.js";
import { Outcome } from "./outcome.js";

/** Node's thread pool has four threads. A few more calls in flight keep them fed. */
export const CALLS_AT_ONCE = 8;

/** The destination while a plan is applied to it: what the phases share, and the ways to make room in it. */
export class Workspace {
  readonly outcome: Outcome;
  readonly backup: Backup | undefined;
  /** Folders that could not be created. What stands there may be a link, so nothing under them is touched. */
  readonly blocked = new Set<RawPath>();
  readonly #notEmptied = new Set<RawPath>();

  constructor(
    readonly pair: Pair,
    readonly plan: Plan,
    readonly context: Context | undefined,
  ) {
    this.outcome = new Outcome(plan);
    this.backup = pair.backupFolder === undefined ? undefined : new Backup(pair.destination, pair.backupFolder);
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
    if (!this.plan.lookalikes.has(step.path) || (await lookUp(this.locate(step.path))) === undefined) return true;
    this.outcome.fail(step, "has a name that the destination cannot tell from another in its folder");
    return false;
  }

  /** Deletes what has the step's path and another type. */
  async clearObstacle(step: Step): Promise<boolean> {
    const deletions = this.plan.obstacles.get(step.path) ?? [];
    for (const deletion of deletions) if (!this.isAborted) await this.delete(deletion);
    if (deletions.every((deletion) => this.outcome.made.has(deletion))) return true;
    if (!this.isAborted) this.outcome.fail(step, "cannot take the place of what the destination has there");
    return false;
  }

  /** Makes one deletion. A folder's must come after those of its content. */
  async delete(step: Step): Promise<void> {
    if (this.#notEmptied.has(step.path)) return this.spare(step);
    const path = toSystem(this.locate(step.path));
    let failure = "cannot be kept in the backup folder";
    try {
      if (step.reason !== "temporary") await this.backup?.keep(step.path, step);
      failure = "cannot be deleted";
      await (step.kind === "folder" ? fs.promises.rmdir(path) : fs.promises.unlink(path)).catch((error) => {
        if (!hasCode(error, "ENOENT")) throw error;
      });
      this.outcome.made.add(step);
    } catch (error) {
      this.outcome.fail(step, failure, error);
      this.spare(step);
    }
  }

  /** Leaves a deletion unmade, and with it those of the folders above. */
  spare(step: Step): void {
    this.#notEmptied.add(findParent(step.path));
  }

  async discardTemporary(path: RawPath): Promise<void> {
    await fs.promises.unlink(toSystem(path)).catch(async () => {
      if ((await lookUp(path)) !== undefined) this.outcome.isCertain = false;
    });
  }
}
