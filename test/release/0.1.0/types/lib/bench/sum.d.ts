import { type Accumulator } from "./native.js";
import { type Settings, type Timing } from "./race.js";
/** One accumulator's time and error. The baseline is the float. */
export interface SumTiming extends Timing {
    /** The type of the running sum. */
    readonly accumulator: Accumulator;
    /** How many values there are. */
    readonly size: number;
    /** What it comes to. */
    readonly sum: number;
    /** That sum minus the exact one. */
    readonly error: number;
    /** The size of the error, as a share of the exact sum. */
    readonly relativeError: number;
}
/**
 * Adds values in order, in C++.
 *
 * @param values - The values. They are not copied.
 * @param accumulator - The type of the running sum.
 */
export declare function sum(values: Float32Array, accumulator?: Accumulator): number;
export declare function raceSums(settings: Settings): Promise<SumTiming[]>;
