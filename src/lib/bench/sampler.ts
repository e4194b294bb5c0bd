import type { Integer } from "mytool";
import { checkNumber } from "../common/check-number.js";

/** How long something takes. Times are in seconds per call. */
export interface ExecutionStat {
  /** The calls in one sample. */
  readonly number: number;
  /** The count of samples. */
  readonly repeat: number;
  /** The mean of the samples. */
  readonly average: number;
  /** Their standard deviation. */
  readonly deviation: number;
  /** The fastest sample. */
  readonly minimum: number;
  /** The slowest sample. */
  readonly maximum: number;
  /** The middle sample, which a brief disturbance affects least. */
  readonly median: number;
  /** The deviation is over 10% of the average, or there is only one sample, or a sample lasts under a microsecond. */
  readonly unstable: boolean;
}

/** How much to measure. */
export interface MeasureOptions {
  /**
   * How many samples to take.
   * @defaultValue 10
   * @minimum 1
   * @maximum 10000
   * @group Measuring
   */
  readonly repeat?: Integer;
  /**
   * How many calls make one sample. Without it, as many as take about 10 ms.
   * @minimum 1
   * @maximum 1000000000
   * @group Measuring
   */
  readonly number?: Integer;
}

/** The time per call, less any time spent waiting for a processor, and the range of its noise. */
export interface NetTime {
  /** The median time per call, less the time that other programs held the processor. Tables show this one. */
  readonly netTime: number;
  /** The lower quartile of the net times. It is null if the samples are too few or too short to judge their noise. */
  readonly netLow: number | null;
  /** The upper quartile of the net times, or null likewise. */
  readonly netHigh: number | null;
}

/** Long enough to dwarf the clock's own cost, and short enough for Ctrl-C to feel immediate. */
export const BATCH_SECONDS = 0.01;
const WARM_UP_SECONDS = 0.02;
const MAX_CALLS = 1e9;
/** A shorter sample measures mostly the clock. */
const MIN_SAMPLE_SECONDS = 1e-6;
/** The quartiles of fewer samples say little about their noise. */
export const MIN_SAMPLES_FOR_RANGE = 5;

export function checkMeasureOptions({ repeat, number }: MeasureOptions): void {
  if (repeat !== undefined) checkNumber("repeat", repeat, { whole: true, minimum: 1, maximum: 10_000 });
  if (number !== undefined) checkNumber("number", number, { whole: true, minimum: 1, maximum: MAX_CALLS });
}

/**
 * Plans one measurement: until it is done, time `nextCalls` calls and `record` the seconds. It runs nothing itself, so
 * that C++, sync and async code are all measured by the same rules.
 */
export class Sampler {
  readonly repeat: number;
  readonly #givenNumber: number | undefined;
  readonly #batchDivisor: number;
  readonly #samples: number[] = [];
  /**
   * The net times, in as many groups as there are samples. Batches are dealt to the groups in rotation, so each group
   * spans the whole run, and a slow spell of the machine does not fall on one of them alone.
   */
  readonly #netGroups: { calls: number; seconds: number }[] = [];
  #batchCount = 0;
  /** The calls that take about `BATCH_SECONDS`. A longer sample is the sum of several batches. */
  #batch = 1;
  #warmUp: { batches: number; seconds: number } | undefined = { batches: 0, seconds: 0 };
  #partial = { calls: 0, seconds: 0 };

  /** @param batchDivisor - Makes batches this many times shorter, for a caller that alternates between measurements. */
  constructor({ repeat = 10, number }: MeasureOptions, batchDivisor = 1) {
    checkMeasureOptions({ repeat, number });
    this.repeat = repeat;
    this.#givenNumber = number;
    this.#batchDivisor = batchDivisor;
  }

  get #number(): number {
    return this.#givenNumber ?? this.#batch;
  }

  get isDone(): boolean {
    return this.#samples.length === this.repeat;
  }

  /** The samples so far, with the fraction of the one under way. */
  get taken(): number {
    return this.#samples.length + this.#partial.calls / this.#number;
  }

  get nextCalls(): number {
    if (this.#warmUp) return this.#batch;
    return Math.min(Math.ceil(this.#batch / this.#batchDivisor), this.#number - this.#partial.calls);
  }

  /** Takes the time of `nextCalls` calls: on the wall clock, and less any wait for a processor. */
  record(seconds: number, netSeconds = seconds): void {
    if (this.#warmUp) {
      const warmUp = { batches: this.#warmUp.batches + 1, seconds: this.#warmUp.seconds + seconds };
      // The first call runs on cold caches, so it never ends the warm-up, however long it takes.
      const isSettled = warmUp.batches > 1 && warmUp.seconds >= WARM_UP_SECONDS && seconds >= BATCH_SECONDS / 2;
      this.#warmUp = isSettled ? undefined : warmUp;
      this.#batch = Math.min(Math.ceil(this.#batch * Math.min(BATCH_SECONDS / seconds, 10)), MAX_CALLS);
      return;
    }
    const calls = this.nextCalls;
    const group = (this.#netGroups[this.#batchCount++ % this.repeat] ??= { calls: 0, seconds: 0 });
    group.calls += calls;
    group.seconds += netSeconds;
    this.#partial = { calls: this.#partial.calls + calls, seconds: this.#partial.seconds + seconds };
    if (this.#partial.calls < this.#number) return;
    this.#samples.push(this.#partial.seconds);
    this.#partial = { calls: 0, seconds: 0 };
  }

  summarise(perCall = true): ExecutionStat {
    const divisor = perCall ? this.#number : 1;
    const times = this.#samples.map((seconds) => seconds / divisor).sort((a, b) => a - b);
    const at = (index: number): number => times[index] ?? NaN;
    const average = times.reduce((total, time) => total + time) / times.length;
    const deviation = Math.sqrt(times.reduce((total, time) => total + (time - average) ** 2, 0) / times.length);
    const median = findMedian(times);
    return {
      number: this.#number,
      repeat: this.repeat,
      average,
      deviation,
      minimum: at(0),
      maximum: at(times.length - 1),
      median,
      unstable: deviation > 0.1 * average || times.length < 2 || median * divisor < MIN_SAMPLE_SECONDS,
    };
  }

  summariseNet(): NetTime {
    const times = this.#netGroups.map(({ calls, seconds }) => seconds / calls).sort((a, b) => a - b);
    const netTime = findMedian(times);
    if (times.length < MIN_SAMPLES_FOR_RANGE || netTime * this.#number < MIN_SAMPLE_SECONDS)
      return { netTime, netLow: null, netHigh: null };
    // Rounded outwards, so that the range holds the true median about nine times in ten, however few the samples.
    const outliers = Math.floor((times.length - 2) / 4);
    return { netTime, netLow: times[outliers]!, netHigh: times.at(-1 - outliers)! };
  }
}

function findMedian(sorted: readonly number[]): number {
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
