import type { FolderVisit, Step } from "../plan/plan.js";
import { isNearTime } from "../plan/times.js";
import { forEachConcurrently } from "../walk/concurrency.js";
import { lookUp } from "../walk/listing.js";
import { fs, joinPath, toSystem } from "../walk/paths.js";
import { setAttributes } from "./attributes.js";
import { renameFolder } from "./shortcut-phase.js";
import { CALLS_AT_ONCE, type Workspace } from "./workspace.js";

const OWNER_RIGHTS = 0o700;
/** After this many updates with no effect and none with any, the drive is taken not to keep modes or times. */
const MOST_IGNORED_UPDATES = 32;

const isReadOnly = ({ currentMode = OWNER_RIGHTS }: FolderVisit): boolean => (~currentMode & OWNER_RIGHTS) !== 0;

/** Makes the read-only folders writable, until {@link closeFolders}. Where that fails, the writes will say why. */
export async function openFolders(space: Workspace): Promise<void> {
  for (const { path, currentMode = 0 } of space.plan.folders.filter(isReadOnly)) {
    await fs.promises.chmod(toSystem(space.locate(path)), (currentMode & 0o7777) | OWNER_RIGHTS).catch(() => undefined);
  }
}

export async function createFolders(space: Workspace, steps: readonly Step[]): Promise<void> {
  for (const [done, step] of steps.entries()) {
    space.context?.progress({ label: "Creating", done, total: steps.length, unit: "folders" });
    // It was inside a folder that has been renamed.
    if (space.outcome.made.has(step)) continue;
    const isClear = !space.isAborted && space.isReachable(step) && (await space.isNameFree(step));
    try {
      if (isClear && (await space.clearObstacle(step)) && !(await renameFolder(space, step))) {
        await fs.promises.mkdir(toSystem(space.locate(step.path)), (step.mode & 0o777) | OWNER_RIGHTS);
        space.outcome.made.add(step);
      }
    } catch (error) {
      space.failToWrite(step, "cannot be created", error);
    }
    if (space.outcome.made.has(step)) continue;
    space.blocked.add(step.path);
    step.shortcut = undefined;
  }
}

/** Sets the modes and times of files whose content is already right. */
export async function updateFiles(space: Workspace, steps: readonly Step[]): Promise<void> {
  const tally = { mode: { made: 0, waived: 0 }, date: { made: 0, waived: 0 } };
  await forEachConcurrently(steps, CALLS_AT_ONCE, async (step) => {
    const counts = tally[step.reason === "mode" ? "mode" : "date"];
    if (space.isAborted) return;
    if (counts.made === 0 && counts.waived >= MOST_IGNORED_UPDATES) return void space.outcome.waived.add(step);
    try {
      space.outcome.noteRefusal(
        await setAttributes(space.locate(step.path), step, step.old?.mode, space.run.drive.isLocal),
      );
      counts[(await confirmUpdate(space, step)) ? "made" : "waived"]++;
    } catch (error) {
      space.outcome.fail(step, "cannot be updated", error);
    }
  });
}

/** Gives folders their modes and times. It comes last, since writing in a folder changes its time. */
export async function closeFolders(space: Workspace, steps: readonly Step[]): Promise<void> {
  const { outcome, plan } = space;
  const updates = new Map(steps.filter(({ action }) => action === "update").map((step) => [step.path, step]));
  const deleted = new Set(
    steps.filter((step) => step.action === "delete" && outcome.made.has(step)).map((step) => step.path),
  );
  const remaining = plan.folders.filter(({ path }) => !space.blocked.has(path) && !deleted.has(path));
  await forEachConcurrently(remaining.reverse(), CALLS_AT_ONCE, async (folder) => {
    const { path, wanted, currentMode } = folder;
    try {
      outcome.noteRefusal(
        await setAttributes(
          space.locate(path),
          wanted,
          isReadOnly(folder) ? undefined : currentMode,
          space.run.drive.isLocal,
        ),
      );
      const update = updates.get(path);
      if (update !== undefined) await confirmUpdate(space, update);
    } catch (error) {
      outcome.fail(folder, "cannot be given its mode and time", error);
      outcome.isCertain = false;
    }
  });
}

/** Some drives accept a mode or a time and keep their own. Listing that as a change would do so at every run. */
async function confirmUpdate({ outcome, pair }: Workspace, step: Step): Promise<boolean> {
  const now = await lookUp(joinPath(pair.destination, step.path));
  const isIgnored =
    now !== undefined &&
    (step.reason === "mode" ? now.mode === step.old?.mode : now.kind === "file" && !isNearTime(step.mtime, now.mtime));
  (isIgnored ? outcome.waived : outcome.made).add(step);
  return !isIgnored;
}
