import { DEFAULT_HASH_SIZE } from "../plan/compare.js";
import type { Plan, Step } from "../plan/plan.js";
import type { Run } from "../plan/run.js";
import { CLOCK_TICK_MS, findGranule } from "../plan/times.js";
import { findParent } from "../walk/paths.js";
import { copyAll } from "./copy-phase.js";
import { deleteExtras } from "./delete-phase.js";
import { findWholeFlush, flushFolders, mayFlushTogether } from "./flush.js";
import { closeFolders, createFolders, openFolders, updateFiles } from "./folder-phase.js";
import type { KeptFolder } from "./kept-folder.js";
import type { Outcome } from "./outcome.js";
import { linkFiles, renameFiles } from "./shortcut-phase.js";
import { Workspace } from "./workspace.js";

/** Past this many new files, they are flushed all at once at the end, and not batch by batch. */
const MANY_FILES = 2000;
/** Twice FAT's step, since a driver may round a time up or down. */
const COARSE_DRIVE_TICK_MS = 4000;

/** Applies a plan. A failure is recorded and the rest goes on. After an abort, it tidies up and returns. */
export async function applyPlan(run: Run, plan: Plan, kept: KeptFolder): Promise<Outcome> {
  const { pair, drive, context } = run;
  const space = new Workspace(run, plan, kept);
  const { outcome } = space;
  const select = (action: Step["action"]): Step[] => plan.steps.filter((step) => step.action === action);
  const [copies, deletions] = [select("copy"), select("delete")];
  const extras = deletions.filter(({ reason }) => reason === "extra");

  // A moved file must be on the disk before its old copy goes, and any file before the status file says that it is.
  const mustFlush = extras.length > 0 || plan.obstacles.size > 0 || pair.statusFile !== undefined;
  const newFiles = copies.reduce((count, { old, shortcut }) => count + (old || shortcut ? 0 : 1), 0);
  const flushWhole = mustFlush && newFiles > MANY_FILES && !drive.isFuse ? findWholeFlush() : undefined;
  const flushAfter = async (steps: readonly Step[], chosen?: typeof flushFolders): Promise<void> => {
    const folders = new Set<string>();
    for (const step of steps) if (outcome.made.has(step)) folders.add(findParent(step.path));
    const flush = chosen ?? (mayFlushTogether(drive, folders.size) ? findWholeFlush() : undefined) ?? flushFolders;
    try {
      await flush([...folders].map((folder) => space.locate(folder)));
    } catch (error) {
      outcome.fail({ path: "" }, "cannot be flushed to the disk", error);
      outcome.isCertain = false;
    }
  };
  const copyRemaining = async (steps: readonly Step[]): Promise<void> => {
    const isRemaining = (step: Step): boolean => step.shortcut === undefined && space.isReachable(step);
    const remaining = steps.every(isRemaining) ? steps : steps.filter(isRemaining);
    await waitOutFreshEdits(remaining, run);
    await copyAll(space, remaining, mustFlush && flushWhole === undefined);
  };

  await openFolders(space);
  try {
    for (const step of deletions) if (step.reason === "temporary") await space.delete(step);
    await createFolders(space, select("create"));
    await renameFiles(
      space,
      copies.filter(({ shortcut }) => shortcut?.kind === "renamed"),
    );
    const links = copies.filter(({ shortcut }) => shortcut?.kind === "linked");
    const laterLinks = links.filter(({ shortcut }) => shortcut?.kind === "linked" && shortcut.after !== undefined);
    await linkFiles(
      space,
      links.filter(({ shortcut }) => shortcut?.kind === "linked" && shortcut.after === undefined),
    );
    await copyRemaining(copies);
    await updateFiles(
      space,
      select("update").filter(({ kind }) => kind !== "folder"),
    );
    await linkFiles(space, laterLinks);
    await copyRemaining(laterLinks);
    if (mustFlush) {
      context?.progress({ label: "Flushing" });
      await flushAfter(plan.steps, flushWhole);
    }
    if (extras.length > 0 && !run.isSourceInPlace()) {
      outcome.fail({ path: "" }, "is no longer the source that was scanned, so nothing is deleted");
    } else if (outcome.isCertain) await deleteExtras(space, extras);
    if (pair.statusFile !== undefined) await flushAfter(extras);
  } finally {
    await closeFolders(
      space,
      plan.steps.filter(({ kind }) => kind === "folder"),
    );
    await kept.close();
  }
  return outcome;
}

/**
 * An edit within the same tick of the clock as the one before it leaves a file's time as it was, and a copy made
 * between the two would look right for ever. So a file is not copied until its time is a tick old.
 */
async function waitOutFreshEdits(copies: readonly Step[], { drive, options }: Run): Promise<void> {
  const now = Date.now();
  let delay = 0;
  for (const { size, mtime } of copies) {
    const isRoundedByDrive = drive.hasCoarseTimes && size > (options.hashSize ?? DEFAULT_HASH_SIZE);
    const tick = isRoundedByDrive ? COARSE_DRIVE_TICK_MS : Math.max(findGranule(mtime) ?? 0, CLOCK_TICK_MS);
    if (mtime <= now + CLOCK_TICK_MS) delay = Math.max(delay, mtime + tick - now);
  }
  if (delay > 0) await new Promise((resolve) => setTimeout(resolve, Math.ceil(delay)));
}
