import { type ExecutionStat, type MeasureOptions } from "./sampler.js";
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
export declare function measureTime(fn: () => PromiseLike<unknown>, options?: MeasureTimeOptions): Promise<ExecutionStat>;
export declare function measureTime(fn: () => unknown, options?: MeasureTimeOptions): ExecutionStat;
export declare function findSecondsSince(start: bigint): number;
