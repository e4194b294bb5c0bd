import { setImmediate } from "node:timers/promises";
import type { Context, Progress } from "mytool";
import { createSource } from "../common/random-source.js";
import type { Timed } from "./native.js";
import { BATCH_SECONDS, Sampler, type ExecutionStat, type MeasureOptions } from "./sampler.js";

/** A measurement among others. */
export interface Timing extends ExecutionStat {
  /** The input read in a second, at the median time. */
  readonly gigabytesPerSecond: number;
  /** The median time over the baseline's: less is faster. */
  readonly ratio: number;
}

export interface Contender {
  /** The bytes that one call reads. */
  readonly bytes: number;
  time(calls: number): Timed;
}

export interface Finisher<Entry> {
  readonly contender: Entry;
  readonly result: number;
  readonly timing: Timing;
}

/** What a command measures with. */
export interface Settings extends MeasureOptions {
  readonly size: number;
  readonly seed: number;
  readonly context: Context | undefined;
}

/** Measures contenders in turns, so that a drift in the machine's speed falls on all alike. The first is the baseline. */
export async function race<Entry extends Contender>(
  contenders: readonly Entry[],
  settings: Settings,
): Promise<Finisher<Entry>[]> {
  const lanes = contenders.map((contender) => ({ contender, sampler: new Sampler(settings), result: NaN }));
  const total = lanes.reduce((wanted, { sampler }) => wanted + sampler.repeat, 0);
  while (lanes.some(({ sampler }) => !sampler.isDone)) {
    for (const lane of lanes) {
      for (let spent = 0; spent < BATCH_SECONDS / 2 && !lane.sampler.isDone;) {
        const { seconds, result } = lane.contender.time(lane.sampler.nextCalls);
        lane.sampler.record(seconds);
        lane.result = result;
        spent += seconds;
      }
      const done = lanes.reduce((taken, { sampler }) => taken + sampler.taken, 0);
      await reportProgress({ label: "Timing", done, total, unit: "samples" }, settings);
    }
  }
  const baseline = lanes[0]?.sampler.summarise().median ?? NaN;
  return lanes.map(({ contender, sampler, result }) => {
    const stat = sampler.summarise();
    const timing = { ...stat, gigabytesPerSecond: contender.bytes / stat.median / 1e9, ratio: stat.median / baseline };
    return { contender, result, timing };
  });
}

/** Shows progress, lets signals through, and throws once the user has asked to stop. */
async function reportProgress(progress: Progress, { context }: Settings): Promise<void> {
  context?.progress(progress);
  await setImmediate();
  context?.signal.throwIfAborted();
}

const SLICE = 1 << 20;

/** Visits the indices below the size, a slice at a time, with progress and Ctrl-C between slices. */
export async function visitSlices(
  label: string,
  settings: Settings,
  visit: (start: number, end: number) => void,
): Promise<void> {
  for (let start = 0; start < settings.size; start += SLICE) {
    await reportProgress({ label, done: start, total: settings.size }, settings);
    visit(start, Math.min(start + SLICE, settings.size));
  }
}

/** Uniform values from 0 to 1. */
export async function drawVector(settings: Settings, draw = createSource(settings.seed)): Promise<Float32Array> {
  const values = new Float32Array(settings.size);
  await visitSlices("Drawing", settings, (start, end) => {
    for (let index = start; index < end; index++) values[index] = draw();
  });
  return values;
}
