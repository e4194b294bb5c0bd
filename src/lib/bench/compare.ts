import { setImmediate } from "node:timers/promises";
import type { Context, Progress } from "mytool";
import { createSource } from "../common/random-source.js";
import type { Timed } from "./native.js";
import { BATCH_SECONDS, Sampler, type ExecutionStat, type MeasureOptions, type NetTime } from "./sampler.js";

/** One of several measurements that are compared. The `bench` commands always give its net times. */
export interface Timing extends ExecutionStat, Partial<NetTime> {
  /** The input read in a second, at the median time. */
  readonly gigabytesPerSecond: number;
  /** The median time over the baseline's: less is faster. */
  readonly ratio: number;
}

/** One of the ways to do a job. */
export interface Variant {
  /** The bytes that one call reads. */
  readonly bytes: number;
  time(calls: number): Timed;
}

export interface Measurement<Entry> {
  readonly variant: Entry;
  readonly result: number;
  readonly timing: Timing;
}

/** A command's options, checked and with their defaults. */
export interface RunSettings extends MeasureOptions {
  readonly size: number;
  readonly seed: number;
  readonly context: Context | undefined;
}

/** Turns last about a millisecond, since on a busy machine the speed of a core changes many times a second. */
const TURNS_PER_BATCH = 10;

/** Times variants in turns, so that a change in the machine's speed affects all alike. The first is the baseline. */
export async function timeInTurns<Entry extends Variant>(
  variants: readonly Entry[],
  settings: RunSettings,
): Promise<Measurement<Entry>[]> {
  const states = variants.map((variant) => ({ variant, sampler: new Sampler(settings, TURNS_PER_BATCH), result: NaN }));
  const total = states.reduce((wanted, { sampler }) => wanted + sampler.repeat, 0);
  const hasCpuClock = isCpuClockPrecise();
  while (states.some(({ sampler }) => !sampler.isDone)) {
    for (const state of states) {
      for (let spent = 0; spent < BATCH_SECONDS / TURNS_PER_BATCH / 2 && !state.sampler.isDone;) {
        const cpuStart = readCpuSeconds();
        const { seconds, result } = state.variant.time(state.sampler.nextCalls);
        const cpuSeconds = readCpuSeconds() - cpuStart;
        // Processor time leaves out the waits. It adds up all threads, so for threaded code the wall clock is less.
        state.sampler.record(
          seconds,
          hasCpuClock && seconds > MIN_WAIT_SECONDS ? Math.min(seconds, cpuSeconds) : seconds,
        );
        state.result = result;
        spent += seconds;
      }
      const done = states.reduce((taken, { sampler }) => taken + sampler.taken, 0);
      await reportProgress({ label: "Timing", done, total, unit: "samples" }, settings);
    }
  }
  const baseline = states[0]?.sampler.summarise().median ?? NaN;
  return states.map(({ variant, sampler, result }) => {
    const stat = sampler.summarise();
    const timing = { ...stat, gigabytesPerSecond: variant.bytes / stat.median / 1e9, ratio: stat.median / baseline };
    return { variant, result, timing: { ...timing, ...sampler.summariseNet() } };
  });
}

/** A batch that is shorter than this did not wait for another program's turn on the processor. */
const MIN_WAIT_SECONDS = 2e-4;

function readCpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Some systems count processor time in ticks of several milliseconds, which is as long as a whole batch. */
function isCpuClockPrecise(): boolean {
  const deadline = performance.now() + 50;
  for (let last = readCpuSeconds(); performance.now() < deadline;) {
    const now = readCpuSeconds();
    if (now > last && now - last < MIN_WAIT_SECONDS / 4) return true;
    last = now;
  }
  return false;
}

/** Shows progress, lets the event loop handle Ctrl-C, and throws once the user has asked to stop. */
async function reportProgress(progress: Progress, { context }: RunSettings): Promise<void> {
  context?.progress(progress);
  await setImmediate();
  context?.signal.throwIfAborted();
}

const SLICE_SIZE = 1 << 20;

/** Visits the indices below the size, a slice at a time, with progress and Ctrl-C between slices. */
export async function visitSlices(
  label: string,
  settings: RunSettings,
  visit: (start: number, end: number) => void,
): Promise<void> {
  for (let start = 0; start < settings.size; start += SLICE_SIZE) {
    await reportProgress({ label, done: start, total: settings.size }, settings);
    visit(start, Math.min(start + SLICE_SIZE, settings.size));
  }
}

/** Uniform values from 0 to 1. */
export async function drawVector(settings: RunSettings, draw = createSource(settings.seed)): Promise<Float32Array> {
  const values = new Float32Array(settings.size);
  await visitSlices("Drawing", settings, (start, end) => {
    for (let index = start; index < end; index++) values[index] = draw();
  });
  return values;
}
