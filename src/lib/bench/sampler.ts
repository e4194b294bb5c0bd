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
  /** The middle sample, which a passing disturbance moves least. */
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
   */
  readonly repeat?: Integer;
  /**
   * How many calls make one sample. Without it, as many as take about 10 ms.
   * @minimum 1
   * @maximum 1000000000
   */
  readonly number?: Integer;
}

/** Long enough to dwarf the clock's own cost, and short enough for Ctrl-C to feel immediate. */
export const BATCH_SECONDS = 0.01;
const WARM_UP_SECONDS = 0.02;
const MOST_CALLS = 1e9;

export function checkMeasureOptions({ repeat, number }: MeasureOptions): void {
  if (repeat !== undefined) checkNumber("repeat", repeat, { whole: true, minimum: 1, maximum: 10_000 });
  if (number !== undefined) checkNumber("number", number, { whole: true, minimum: 1, maximum: MOST_CALLS });
}

/**
 * Plans one measurement: until it is done, time `nextCalls` calls and `record` the seconds. It runs nothing itself, so
 * that C++, sync and async code are all measured by the same rules.
 */
export class Sampler {
  readonly repeat: number;
  readonly #givenNumber: number | undefined;
  readonly #samples: number[] = [];
  /** The calls that take about `BATCH_SECONDS`. A longer sample is the sum of several batches. */
  #batch = 1;
  #warmUp: { batches: number; seconds: number } | undefined = { batches: 0, seconds: 0 };
  #partial = { calls: 0, seconds: 0 };

  constructor({ repeat = 10, number }: MeasureOptions) {
    checkMeasureOptions({ repeat, number });
    this.repeat = repeat;
    this.#givenNumber = number;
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
    return this.#warmUp ? this.#batch : Math.min(this.#batch, this.#number - this.#partial.calls);
  }

  record(seconds: number): void {
    if (this.#warmUp) {
      const warmUp = { batches: this.#warmUp.batches + 1, seconds: this.#warmUp.seconds + seconds };
      // The first call is cold, so however long it takes, it settles nothing.
      const isSettled = warmUp.batches > 1 && warmUp.seconds >= WARM_UP_SECONDS && seconds >= BATCH_SECONDS / 2;
      this.#warmUp = isSettled ? undefined : warmUp;
      this.#batch = Math.min(Math.ceil(this.#batch * Math.min(BATCH_SECONDS / seconds, 10)), MOST_CALLS);
      return;
    }
    this.#partial = { calls: this.#partial.calls + this.nextCalls, seconds: this.#partial.seconds + seconds };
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
    const median = (at((times.length - 1) >> 1) + at(times.length >> 1)) / 2;
    return {
      number: this.#number,
      repeat: this.repeat,
      average,
      deviation,
      minimum: at(0),
      maximum: at(times.length - 1),
      median,
      unstable: deviation > 0.1 * average || times.length < 2 || median * divisor < 1e-6,
    };
  }
}
