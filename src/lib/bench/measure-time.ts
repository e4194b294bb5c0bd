import { Sampler, type ExecutionStat, type MeasureOptions } from "./sampler.js";

/** How much to measure, and in what unit. */
export interface MeasureTimeOptions extends MeasureOptions {
  /**
   * Gives the times per call. When false, they are per sample of `number` calls.
   * @defaultValue true
   */
  readonly divByNumber?: boolean;
}

/**
 * Measures a JavaScript function, after calling it for about 20 ms to warm it up.
 *
 * @param fn - What to time. Have it return what it computes, so that the compiler cannot drop the work.
 * @param options - How much to measure.
 * @returns The times, or a promise of them when `fn` returns a promise. Each call is then awaited before the next.
 */
export function measureTime(fn: () => PromiseLike<unknown>, options?: MeasureTimeOptions): Promise<ExecutionStat>;
export function measureTime(fn: () => unknown, options?: MeasureTimeOptions): ExecutionStat;
export function measureTime(
  fn: () => unknown,
  { divByNumber = true, ...options }: MeasureTimeOptions = {},
): ExecutionStat | Promise<ExecutionStat> {
  if (typeof fn !== "function") throw new TypeError("measureTime needs a function to call.");
  const sampler = new Sampler(options);
  const first = fn();
  if (typeof (first as Partial<PromiseLike<unknown>> | undefined)?.then === "function") {
    return Promise.resolve(first).then(async () => {
      while (!sampler.isDone) sampler.record(await timeAsyncCalls(fn, sampler.nextCalls));
      return sampler.summarise(divByNumber);
    });
  }
  preventInlining();
  while (!sampler.isDone) sampler.record(timeCalls(fn, sampler.nextCalls));
  return sampler.summarise(divByNumber);
}

/**
 * V8 inlines a call that has only ever had one target. It could then drop work whose result is unused, and the first
 * function measured would look faster than the rest.
 */
function preventInlining(): void {
  // V8 records call targets only after a function has run several times.
  for (let round = 0; round < 20; round++) for (const decoy of [() => 0, () => 1]) timeCalls(decoy, 10);
}

function timeCalls(fn: () => unknown, calls: number): number {
  const start = process.hrtime.bigint();
  for (let call = 0; call < calls; call++) fn();
  return findSecondsSince(start);
}

async function timeAsyncCalls(fn: () => unknown, calls: number): Promise<number> {
  const start = process.hrtime.bigint();
  for (let call = 0; call < calls; call++) await fn();
  return findSecondsSince(start);
}

export function findSecondsSince(start: bigint): number {
  return Number(process.hrtime.bigint() - start) / 1e9;
}
