import type { Integer } from "mytool";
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
export declare const BATCH_SECONDS = 0.01;
export declare function checkMeasureOptions({ repeat, number }: MeasureOptions): void;
/**
 * Plans one measurement: until it is done, time `nextCalls` calls and `record` the seconds. It runs nothing itself, so
 * that C++, sync and async code are all measured by the same rules.
 */
export declare class Sampler {
    #private;
    readonly repeat: number;
    constructor({ repeat, number }: MeasureOptions);
    get isDone(): boolean;
    /** The samples so far, with the fraction of the one under way. */
    get taken(): number;
    get nextCalls(): number;
    record(seconds: number): void;
    summarise(perCall?: boolean): ExecutionStat;
}
