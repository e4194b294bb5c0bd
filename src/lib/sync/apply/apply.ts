import type { Context } from "mytool";
import type { Drive } from "../plan/drive.js";
import type { Pair } from "../plan/pair.js";
import type { Plan, Step } from "../plan/plan.js";
import { findGranule } from "../plan/times.js";
import { findParent } from "../walk/paths.js";
import { copyAll } from "./copy-phase.js";
import { deleteExtras } from "./delete-phase.js";
import { findWholeFlush, flushFolders } from "./flush.js";
import { closeFolders, createFolders, openFolders, updateFiles } from "./folder-phase.js";
import type { Outcome } from "./outcome.js";
import { Workspace } from "./workspace.js";

/** Past this many new files, flushing the whole drive once is quicker than flushing each. */
const MANY_FILES = 2000;
/** Linux stamps files from a clock that may tick as seldom as this. */
const CLOCK_TICK_MS = 10;
const COARSE_DRIVE_TICK_MS = 4000;

interface ApplySettings {
  readonly pair: Pair;
  readonly drive: Drive;
  /** Up to this size, a doubt about a file's time is settled by its content. */
  readonly hashSize: number;
  /** Whether the source is still what was scanned. */
  readonly isSourceInPlace: () => boolean;
}

/** Applies a plan. A failure is noted and the rest goes on. After an abort, it tidies up and returns. */
export async function applyPlan(plan: Plan, settings: ApplySettings, context?: Context): Promise<Outcome> {
  const { pair, drive } = settings;
  const space = new Workspace(pair, plan, context);
  const { outcome } = space;
  const select = (action: Step["action"]): Step[] => plan.steps.filter((step) => step.action === action);
  const [copies, deletions] = [select("copy"), select("delete")];
  const extras = deletions.filter(({ reason }) => reason === "extra");

  // A moved file must be on the disk before its old copy goes, and any file before the status file says that it is.
  const mustFlush = extras.length > 0 || pair.statusFile !== undefined;
  const isLarge = copies.reduce((count, { old }) => count + (old === undefined ? 1 : 0), 0) > MANY_FILES;
  const flushWhole = mustFlush && isLarge && drive.flushesAsWhole ? findWholeFlush() : undefined;
  const flushAfter = async (steps: readonly Step[], flush = flushFolders): Promise<void> => {
    const folders = new Set<string>();
    for (const step of steps) if (outcome.made.has(step)) folders.add(findParent(step.path));
    try {
      await flush([...folders].map((folder) => space.locate(folder)));
    } catch (error) {
      outcome.fail({ path: "" }, "cannot be flushed to the disk", error);
      outcome.isCertain = false;
    }
  };

  await openFolders(space);
  try {
    for (const step of deletions) if (step.reason === "temporary") await space.delete(step);
    await createFolders(space, select("create"));
    await waitOutFreshEdits(copies, settings);
    const reachable = space.blocked.size === 0 ? copies : copies.filter((step) => space.isReachable(step));
    await copyAll(space, reachable, mustFlush && flushWhole === undefined);
    await updateFiles(
      space,
      select("update").filter(({ kind }) => kind !== "folder"),
    );
    if (mustFlush) {
      context?.progress({ label: "Flushing" });
      await flushAfter(plan.steps, flushWhole);
    }
    if (extras.length > 0 && !settings.isSourceInPlace()) {
      outcome.fail({ path: "" }, "is no longer the source that was scanned, so nothing is deleted");
    } else if (outcome.isCertain) await deleteExtras(space, extras);
    if (pair.statusFile !== undefined) await flushAfter(extras);
  } finally {
    await closeFolders(
      space,
      plan.steps.filter(({ kind }) => kind === "folder"),
    );
  }
  return outcome;
}

/**
 * An edit within the same tick of the clock as the one before it leaves a file's time as it was, and a copy made between
 * the two would look right for ever. So a file is not copied until its time is a tick old.
 */
async function waitOutFreshEdits(copies: readonly Step[], { drive, hashSize }: ApplySettings): Promise<void> {
  const now = Date.now();
  let delay = 0;
  for (const { size, mtime } of copies) {
    const isRoundedByDrive = drive.hasCoarseTimes && size > hashSize;
    const tick = isRoundedByDrive ? COARSE_DRIVE_TICK_MS : (findGranule(mtime) ?? CLOCK_TICK_MS);
    if (mtime <= now + CLOCK_TICK_MS) delay = Math.max(delay, mtime + tick - now);
  }
  if (delay > 0) await new Promise((resolve) => setTimeout(resolve, Math.ceil(delay)));
}
