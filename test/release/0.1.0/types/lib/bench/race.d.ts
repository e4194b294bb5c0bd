import type { Context } from "mytool";
import type { Timed } from "./native.js";
import { type ExecutionStat, type MeasureOptions } from "./sampler.js";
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
export declare function race<Entry extends Contender>(contenders: readonly Entry[], settings: Settings): Promise<Finisher<Entry>[]>;
/** Visits the indices below the size, a slice at a time, with progress and Ctrl-C between slices. */
export declare function visitSlices(label: string, settings: Settings, visit: (start: number, end: number) => void): Promise<void>;
/** Uniform values from 0 to 1. */
export declare function drawVector(settings: Settings, draw?: () => number): Promise<Float32Array>;
