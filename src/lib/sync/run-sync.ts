import { CommandError, type Context } from "mytool";
import { applyPlan } from "./apply/apply.js";
import { delegatePlan } from "./apply/delegate.js";
import { KeptFolder } from "./apply/kept-folder.js";
import { lockDestination } from "./apply/lock.js";
import { Outcome } from "./apply/outcome.js";
import { Comparer } from "./plan/compare.js";
import { viewByScanning } from "./plan/destination.js";
import { examineDrive } from "./plan/drive.js";
import { findMassDeletion, limitDeletions } from "./plan/guard.js";
import type { Pair } from "./plan/pair.js";
import type { Plan, Problem, Step } from "./plan/plan.js";
import { makePlan } from "./plan/planner.js";
import type { Run } from "./plan/run.js";
import { SourceTree } from "./plan/source.js";
import { checkSelection, mentionKeptFolders } from "./report/warnings.js";
import { compileSelection } from "./select/selection.js";
import { History } from "./status/history.js";
import { StatusKeeper } from "./status/status-keeper.js";
import { StatusView } from "./status/status-view.js";
import type { SyncOptions } from "./sync-options.js";
import { describeError } from "./walk/errors.js";
import { identify } from "./walk/locations.js";
import { fs, quotePath, toSystem } from "./walk/paths.js";

interface SyncReport {
  readonly steps: readonly Step[];
  readonly problems: readonly Problem[];
}

/** Locks the destination, makes a plan, checks it and, unless this is a dry run, applies it. */
export async function runSync(pair: Pair, options: SyncOptions, context: Context | undefined): Promise<SyncReport> {
  const isDryRun = options.dryRun === true;
  const warn = (message: string): void => context?.warn(message);
  const selection = await compileSelection(pair, options, context);
  let unlock = pair.destinationExists && !isDryRun ? await lockDestination(pair.destination, warn) : undefined;
  const refusal = new AbortController();
  try {
    const sourceIdentity = identify(pair.source);
    const signal = context === undefined ? refusal.signal : AbortSignal.any([context.signal, refusal.signal]);
    const progress: Context["progress"] = (state) => context?.progress(state);
    const statusFile = options.check === true ? undefined : pair.statusFile;
    // Reading both trees at once passes over what looks the same, which these options all need to go through.
    const needsEveryFolder = statusFile !== undefined || options.checksum === true || options.hardLinks === true;
    const destination = pair.destinationExists && !needsEveryFolder ? pair.destination : undefined;
    let drive = examineDrive(pair.destination, pair.mounts);
    // The status file is read while the source is scanned. If it is refused, the scan is stopped.
    const [tree, keeper] = await Promise.all([
      SourceTree.scan(pair.source, selection, {
        oneFileSystem: options.oneFileSystem === true,
        destination,
        signal,
        progress,
      }),
      statusFile === undefined ? undefined : StatusKeeper.open(statusFile, pair, drive, options, context),
    ]);
    if (!pair.destinationExists && !isDryRun) {
      createDestination(pair);
      unlock = await lockDestination(pair.destination, warn);
      // Another run may have created it first, so it is scanned like any other.
      pair = { ...pair, destinationExists: true };
      drive = examineDrive(pair.destination, pair.mounts);
    }

    const sourceDrive = examineDrive(pair.source, pair.mounts);
    const history = new History(keeper?.folders ?? new Map(), tree, keeper?.isSameDrive === true, sourceDrive.isPosix);
    // Only setting a mode shows whether a FUSE drive keeps it, and a check sets nothing.
    const keepsModes = drive.keepsModes && !(options.check === true && drive.isFuse);
    const comparer = new Comparer(pair, { ...drive, keepsModes }, options, history, context?.signal);
    const isSourceInPlace = (): boolean => identify(pair.source) === sourceIdentity;
    const run = { pair, options, selection, tree, sourceDrive, drive, history, comparer, context, isSourceInPlace };
    if (context !== undefined) {
      checkSelection(run, context);
      await mentionKeptFolders(pair.destination, context);
    }

    const plan = await makePlan(run, keeper?.replacesScan ? new StatusView(run) : viewByScanning(pair, tree));
    if (options.check === true) return plan;
    if (options.maxDelete !== undefined) limitDeletions(plan, options.maxDelete);
    const apply = await approvePlan(run, plan);
    if (isDryRun) return { steps: plan.steps.filter((step) => !plan.withheld.has(step)), problems: plan.problems };

    context?.signal.throwIfAborted();
    await keeper?.begin(plan);
    const outcome = await apply();
    if (outcome.refusal !== undefined) warn(`The destination refused to set modes or times: ${outcome.refusal}.`);
    await keeper?.finish(run, plan, outcome).catch((error: unknown) => {
      // The changes were made, so the result is still returned.
      if (context === undefined || !(error instanceof CommandError)) throw error;
      context.fail(error.message);
    });
    context?.signal.throwIfAborted();
    const isMade = (step: Step): boolean => outcome.made.has(step);
    const steps = plan.steps.every(isMade) ? plan.steps : plan.steps.filter(isMade);
    return { steps, problems: [...plan.problems, ...outcome.problems] };
  } finally {
    refusal.abort();
    unlock?.();
  }
}

/** Refuses a mass deletion, and settles which files are kept. Returns the function that applies the plan. */
async function approvePlan(run: Run, plan: Plan): Promise<() => Promise<Outcome>> {
  const { options, context } = run;
  if (plan.steps.length === 0 && plan.folders.length === 0) return async () => new Outcome(plan);
  const kept = new KeptFolder(run, plan);
  const alarm = options.force === true ? undefined : await findMassDeletion(run, plan);
  if (alarm !== undefined) {
    if (options.dryRun === true) context?.warn(`${alarm} A real run is refused without --force.`);
    else if (!(await context?.confirm(`${alarm} Go on?`, { unattended: false }))) {
      throw new CommandError(`${alarm} Nothing was changed. If this is right, give --force.`, {
        code: "MASS_DELETION",
      });
    }
    kept.allowDeletions();
  }
  await kept.review(
    plan.steps,
    plan.problems.some(({ action }) => action !== "skip"),
  );
  const { operations } = options;
  return () => (operations ? delegatePlan(plan, run.pair, operations, context?.signal) : applyPlan(run, plan, kept));
}

/** It is as private as the source, but always writable by its owner: the lock is kept in it. */
function createDestination({ source, destination }: Pair): void {
  try {
    const mode = (fs.statSync(toSystem(source)).mode & 0o777) | 0o700;
    fs.mkdirSync(toSystem(process.getBuiltinModule("node:path").dirname(destination)), { recursive: true });
    fs.mkdirSync(toSystem(destination), { recursive: true, mode });
  } catch (cause) {
    const message = `The destination ${quotePath(destination)} cannot be created: ${describeError(cause)}.`;
    throw new CommandError(message, { code: "UNWRITABLE", cause });
  }
}
