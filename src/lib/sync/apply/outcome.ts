import type { Attributes, Plan, Problem, Step } from "../plan/plan.js";
import { describeError } from "../walk/errors.js";

/** A set of a plan's steps, in a byte for each. */
class StepSet {
  readonly #flags: Uint8Array;

  constructor({ steps }: Plan) {
    this.#flags = new Uint8Array(steps.length);
  }

  add({ position }: Step): void {
    this.#flags[position] = 1;
  }

  has({ position }: Step): boolean {
    return this.#flags[position] === 1;
  }
}

/** What became of a plan. A step that is in none of these was not reached. */
export class Outcome {
  /** The steps that the result lists as made. */
  readonly made: StepSet;
  /** Steps that were made, but that the status file must not record as up to date. */
  readonly unconfirmed: StepSet;
  /** Updates that the drive refused or ignored. There is no use in trying them again. */
  readonly waived: StepSet;
  /** The size and time of each copy that is of a later version than the scan saw, by its path. */
  readonly laterVersions = new Map<Step["path"], Pick<Attributes, "size" | "mtime">>();
  readonly problems: Problem[] = [];
  /** Why a mode or a time could not be set, if one could not. */
  refusal: string | undefined;
  /** False when a flush or a clean-up failed, so that only a scan can tell what the destination holds. */
  isCertain = true;

  constructor(plan: Plan) {
    this.made = new StepSet(plan);
    this.unconfirmed = new StepSet(plan);
    this.waived = new StepSet(plan);
  }

  fail({ path }: { readonly path: Step["path"] }, reason: string, cause?: unknown, hint?: string): void {
    this.problems.push({
      action: "fail",
      path,
      reason: cause === undefined ? reason : `${reason}: ${describeError(cause)}`,
      hint,
    });
  }

  noteRefusal(error: unknown): void {
    if (error !== undefined) this.refusal ??= describeError(error);
  }

  isSettled(step: Step): boolean {
    return (this.made.has(step) && !this.unconfirmed.has(step)) || this.waived.has(step);
  }
}
