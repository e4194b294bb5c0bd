// Makes files by renames and hard links. Where one fails, the step loses its shortcut and is copied like any other.
import { limitSetIdBits } from "../plan/compare.js";
import type { Step } from "../plan/plan.js";
import { isSameTime } from "../plan/times.js";
import { nameTemporary } from "../select/own-names.js";
import { forEachConcurrently, shareEventLoop } from "../walk/concurrency.js";
import { describeError } from "../walk/errors.js";
import { findParent, fs, joinPath, toSystem } from "../walk/paths.js";
import { setAttributes } from "./attributes.js";
import { CALLS_AT_ONCE, type Workspace } from "./workspace.js";

/** Renames a deleted folder, with all in it, to the path of a `create` step. Returns whether that was done. */
export async function renameFolder(space: Workspace, step: Step): Promise<boolean> {
  if (step.shortcut?.kind !== "renamed") return false;
  const { plan, outcome } = space;
  const { from } = step.shortcut;
  // The steps are sorted, so the folder's content follows it, after any names such as `folder.txt`.
  const moved = [from];
  for (let at = from.position + 1; (plan.steps[at]?.path ?? "\uffff") < `${from.path}0`; at++) {
    const inner = plan.steps[at];
    if (inner?.path.startsWith(`${from.path}/`)) moved.push(inner);
  }
  try {
    for (const inner of space.backup ? moved : []) if (inner.kind !== "folder") await space.linkIntoBackup(inner);
    fs.renameSync(toSystem(space.locate(from.path)), toSystem(space.locate(step.path)));
  } catch {
    step.shortcut = undefined;
    return false;
  }
  for (const inner of moved) {
    outcome.made.add(inner);
    if (inner.renamedTo?.kind === "folder") outcome.made.add(inner.renamedTo);
    else if (inner.renamedTo !== undefined) await finishRename(space, inner, inner.renamedTo);
  }
  return true;
}

/** Makes the renames that are left after those of whole folders. */
export async function renameFiles(space: Workspace, steps: readonly Step[]): Promise<void> {
  const started = new Set<Step>();
  const rename = async (step: Step): Promise<void> => {
    if (step.shortcut?.kind !== "renamed" || started.has(step) || space.outcome.made.has(step)) return;
    started.add(step);
    await shareEventLoop();
    // The file that has this path now goes first. In a cycle it cannot, and `install` parks it.
    if (step.renamedTo !== undefined) await rename(step.renamedTo);
    space.context?.progress({ label: "Renaming", done: started.size, total: steps.length, unit: "files" });
    if (!(await renameFile(space, step.shortcut.from, step))) step.shortcut = undefined;
  };
  for (const step of steps) await rename(step);
}

async function renameFile(space: Workspace, donor: Step, step: Step): Promise<boolean> {
  if (space.isAborted || !space.isReachable(step) || !(await space.isNameFree(step))) return false;
  // This comes first, since the donor may be part of the obstacle.
  if (!(await space.clearObstacle(step))) return false;
  const parked = space.parked.get(donor);
  // The donor has gone to a backup folder, and its path may hold another file by now.
  if (parked === undefined && space.vacated.has(donor)) return false;
  try {
    if (parked === undefined) await space.linkIntoBackup(donor);
    if (!(await space.install(step, parked ?? space.locate(donor.path)))) return false;
  } catch {
    return false;
  }
  space.unpark(donor);
  space.vacated.add(donor);
  if (donor.action === "delete") space.outcome.made.add(donor);
  await finishRename(space, donor, step);
  return true;
}

/** Gives a renamed file the source's mode and time, if it lacks them. */
async function finishRename(space: Workspace, { old }: Step, step: Step): Promise<void> {
  const { outcome, run } = space;
  outcome.made.add(step);
  if (
    old?.kind !== "file" ||
    (run.comparer.hasSameMode(step, old) && (isSameTime(step.mtime, old.mtime) || old.links > 1))
  )
    return;
  try {
    const wanted = limitSetIdBits(step, joinPath(space.pair.source, step.path), space.locate(step.path));
    outcome.noteRefusal(await setAttributes(space.locate(step.path), wanted, old.mode));
  } catch (error) {
    outcome.fail(step, "cannot be updated", error);
    outcome.unconfirmed.add(step);
  }
}

/** Makes hard links, and warns once if some cannot be made. */
export async function linkFiles(space: Workspace, steps: readonly Step[]): Promise<void> {
  const { outcome, context } = space;
  let done = 0;
  let refusal: unknown;
  const link = async (step: Step): Promise<void> => {
    if (step.shortcut?.kind !== "linked") return;
    const { to, after } = step.shortcut;
    context?.progress({ label: "Linking", done: done++, total: steps.length, unit: "files" });
    const isReady = !space.isAborted && space.isReachable(step) && (after === undefined || outcome.isSettled(after));
    try {
      if (isReady && (await space.isNameFree(step)) && (await linkFile(space, step, to))) return outcome.made.add(step);
    } catch (error) {
      refusal ??= error;
    }
    step.shortcut = undefined;
  };
  await forEachConcurrently(steps, CALLS_AT_ONCE, link);
  if (refusal !== undefined)
    context?.warn(`Some files are copied, as they cannot be linked: ${describeError(refusal)}.`);
}

async function linkFile(space: Workspace, step: Step, target: string): Promise<boolean> {
  await shareEventLoop();
  const path =
    step.old === undefined ? space.locate(step.path) : joinPath(space.locate(findParent(step.path)), nameTemporary());
  fs.linkSync(toSystem(target), toSystem(path));
  if (step.old === undefined) return true;
  try {
    return await space.install(step, path);
  } finally {
    // It also remains after a rename, if both names were links to one file.
    await space.discardTemporary(path);
  }
}
