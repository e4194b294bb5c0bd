import { CommandError, type Context } from "mytool";
import { applyPlan } from "./apply/apply.js";
import { delegatePlan } from "./apply/delegate.js";
import { lockDestination } from "./apply/lock.js";
import { Comparer, DEFAULT_HASH_SIZE } from "./plan/compare.js";
import { viewByScanning } from "./plan/destination.js";
import { examineDrive } from "./plan/drive.js";
import { findAlarm } from "./plan/guard.js";
import type { Pair } from "./plan/pair.js";
import type { Problem, Step } from "./plan/plan.js";
import { makePlan } from "./plan/planner.js";
import { SourceTree } from "./plan/source.js";
import { compileSelection } from "./select/selection.js";
import { StatusKeeper } from "./status/status-keeper.js";
import { StatusView } from "./status/status-view.js";
import type { SyncOptions } from "./sync-options.js";
import { describeError } from "./walk/errors.js";
import { fs, quotePath, toSystem } from "./walk/paths.js";
import { identify } from "./walk/locations.js";

interface SyncReport {
  readonly steps: readonly Step[];
  readonly problems: readonly Problem[];
}

/** Locks the destination, makes a plan, checks it and, unless this is a dry run, applies it. */
export async function runSync(pair: Pair, options: SyncOptions, context: Context | undefined): Promise<SyncReport> {
  const isDryRun = options.dryRun === true;
  const warn = (message: string): void => context?.warn(message);
  const selection = await compileSelection(pair, options);
  let unlock = pair.destinationExists && !isDryRun ? await lockDestination(pair.destination, warn) : undefined;
  try {
    const { statusFile } = pair;
    const keeper = statusFile === undefined ? undefined : await StatusKeeper.open(statusFile, pair, options, context);
    const sourceIdentity = identify(pair.source);
    const tree = await SourceTree.scan(pair.source, selection, context);
    if (!pair.destinationExists && !isDryRun) {
      createDestination(pair);
      unlock = await lockDestination(pair.destination, warn);
      // Another run may have created it first, so it is scanned like any other.
      pair = { ...pair, destinationExists: true };
    }

    const drive = examineDrive(pair);
    const view = keeper?.trusted ? new StatusView(keeper.trusted, pair, tree, selection) : viewByScanning(pair);
    const comparer = new Comparer(pair, drive, options, context?.signal);
    const plan = await makePlan({ pair, tree, view, selection, comparer }, context);

    const alarm = options.force === true ? undefined : findAlarm(plan, tree.isEmpty(), view.recordedFiles);
    if (isDryRun) {
      if (alarm !== undefined) warn(`${alarm} A real run is refused without --force.`);
      return plan;
    }
    if (alarm !== undefined && !(await context?.confirm(`${alarm} Go on?`, { unattended: false }))) {
      throw new CommandError(`${alarm} Nothing was changed. If this is right, give --force.`, {
        code: "MASS_DELETION",
      });
    }

    context?.signal.throwIfAborted();
    await keeper?.begin(plan);
    const hashSize = options.hashSize ?? DEFAULT_HASH_SIZE;
    const isSourceInPlace = (): boolean => identify(pair.source) === sourceIdentity;
    const outcome = await (options.operations === undefined
      ? applyPlan(plan, { pair, drive, hashSize, isSourceInPlace }, context)
      : delegatePlan(plan, pair, options.operations, context?.signal));
    if (outcome.refusal !== undefined) warn(`The destination refused to set modes or times: ${outcome.refusal}.`);
    await keeper?.finish(plan, outcome, tree).catch((error: unknown) => {
      // What was done is still worth telling.
      if (context === undefined || !(error instanceof CommandError)) throw error;
      context.fail(error.message);
    });
    context?.signal.throwIfAborted();
    const isMade = (step: Step): boolean => outcome.made.has(step);
    const steps = plan.steps.every(isMade) ? plan.steps : plan.steps.filter(isMade);
    return { steps, problems: [...plan.problems, ...outcome.problems] };
  } finally {
    unlock?.();
  }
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
