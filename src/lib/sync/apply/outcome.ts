import type { Problem, Step } from "../plan/plan.js";
import { describeError } from "../walk/errors.js";

/** What became of a plan. A step that is in none of these was not reached. */
export class Outcome {
  /** The steps that the result lists as made. */
  readonly made = new Set<Step>();
  /** Steps that were made, but that the status file must not vouch for. */
  readonly doubtful = new Set<Step>();
  /** Updates that the drive refused or ignored. There is no use in trying them again. */
  readonly waived = new Set<Step>();
  readonly problems: Problem[] = [];
  /** Why a mode or a time could not be set, if one could not. */
  refusal: string | undefined;
  /** False when a flush or a clean-up failed, so that only a scan can tell what the destination holds. */
  isCertain = true;

  fail({ path }: { readonly path: Step["path"] }, reason: string, cause?: unknown): void {
    this.problems.push({
      action: "fail",
      path,
      reason: cause === undefined ? reason : `${reason}: ${describeError(cause)}`,
    });
  }

  noteRefusal(error: unknown): void {
    if (error !== undefined) this.refusal ??= describeError(error);
  }

  isSettled(step: Step): boolean {
    return (this.made.has(step) && !this.doubtful.has(step)) || this.waived.has(step);
  }
}
