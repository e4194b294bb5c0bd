import type { Step } from "../plan/plan.js";
import { isNearTime } from "../plan/times.js";
import { forEachConcurrently } from "../walk/concurrency.js";
import { fs, toSystem } from "../walk/paths.js";
import { CALLS_AT_ONCE, type Workspace } from "./workspace.js";

/**
 * Deletes what only the destination has, and the parked files that are not doubtful. The copy of a file that has moved
 * in the source stays where it is, if it could be neither renamed nor copied.
 */
export async function deleteExtras(space: Workspace, extras: readonly Step[]): Promise<void> {
  const { outcome, plan, context, kept } = space;
  const steps = extras.filter((step) => !outcome.made.has(step));
  if ((steps.length === 0 && space.parked.size === 0) || space.isAborted) return;
  const uncopiedTimes = new Map<number, number[]>();
  for (const step of plan.steps) {
    if (step.action !== "copy" || outcome.made.has(step)) continue;
    if (uncopiedTimes.get(step.size)?.push(step.mtime) === undefined) uncopiedTimes.set(step.size, [step.mtime]);
  }
  const matchesUncopied = ({ old }: Step): boolean =>
    old !== undefined &&
    old.kind !== "folder" &&
    uncopiedTimes.get(old.size)?.some((time) => isNearTime(time, old.mtime)) === true;
  if (outcome.problems.some(({ action }) => action === "fail")) {
    await kept.review(
      [...steps, ...space.parked.keys()].filter((step) => !matchesUncopied(step)),
      true,
    );
  }

  for (const [step, path] of space.parked) {
    if (kept.doubts.has(step) || matchesUncopied(step)) continue;
    // If this fails, the file stays in the kept folder, and the user is told so.
    await fs.promises.unlink(toSystem(path)).then(
      () => space.unpark(step),
      () => undefined,
    );
  }

  let done = 0;
  const remove = async (step: Step): Promise<void> => {
    if (space.isAborted) return;
    context?.progress({ label: "Deleting", done: done++, total: steps.length, unit: "files" });
    if (!matchesUncopied(step)) return space.delete(step);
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
