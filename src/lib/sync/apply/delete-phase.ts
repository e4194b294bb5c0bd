import type { Step } from "../plan/plan.js";
import { isNearTime } from "../plan/times.js";
import { forEachConcurrently } from "../walk/concurrency.js";
import { CALLS_AT_ONCE, type Workspace } from "./workspace.js";

/**
 * Deletes what only the destination has, but for what may be the only copy of a file that has moved in the source and
 * could not be copied to its new place.
 */
export async function deleteExtras(space: Workspace, steps: readonly Step[]): Promise<void> {
  if (steps.length === 0) return;
  const { outcome, plan, context } = space;
  const uncopiedTimes = new Map<number, number[]>();
  for (const step of plan.steps) {
    if (step.action !== "copy" || outcome.made.has(step)) continue;
    const times = uncopiedTimes.get(step.size) ?? [];
    times.push(step.mtime);
    uncopiedTimes.set(step.size, times);
  }

  let done = 0;
  const remove = async (step: Step): Promise<void> => {
    if (space.isAborted) return;
    context?.progress({ label: "Deleting", done: done++, total: steps.length, unit: "files" });
    const { kind, size, mtime } = step;
    if (kind === "folder" || !uncopiedTimes.get(size)?.some((time) => isNearTime(time, mtime)))
      return space.delete(step);
    outcome.problems.push({
      action: "skip",
      path: step.path,
      reason: "is kept, as it matches a file that was not copied",
    });
    space.spare(step);
  };
  const files = steps.filter(({ kind }) => kind !== "folder");
  await forEachConcurrently(files, CALLS_AT_ONCE, remove);
  for (const step of steps.filter(({ kind }) => kind === "folder").reverse()) await remove(step);
}
