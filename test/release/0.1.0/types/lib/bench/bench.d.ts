import { type Context, type Integer } from "mytool";
import { type BranchingTiming } from "./branching.js";
import { type DotTiming } from "./dot.js";
import { type MeasureOptions } from "./sampler.js";
import { type SimdReport } from "./simd.js";
import { type SumTiming } from "./sum.js";
/** How much to measure, and on which random values. */
export interface RunOptions extends MeasureOptions {
    /**
     * Chooses the random values.
     * @defaultValue 1
     * @short S
     */
    readonly seed?: Integer;
}
/** The options of a benchmark on vectors. */
export interface SizeOptions extends RunOptions {
    /**
     * How many values a vector has.
     * @minimum 1
     * @maximum 100000000
     */
    readonly size?: Integer;
}
/** The options of the branching benchmark. */
export interface BranchingOptions extends RunOptions {
    /**
     * How many values: they are the whole numbers from 0. A processor learns a short sequence by heart.
     * @minimum 1
     * @maximum 16777216
     */
    readonly size?: Integer;
    /**
     * The least value that is counted.
     * @defaultValue half the size
     */
    readonly threshold?: number;
}
/** The options of the short report. */
export interface CheckSpeedOptions extends RunOptions {
    /**
     * The lengths of vector to try.
     * @minimum 1
     * @maximum 100000000
     */
    readonly dims?: readonly Integer[];
    /**
     * How many calls make one sample.
     * @minimum 1
     * @maximum 1000000000
     */
    readonly number?: Integer;
}
/** Shows what this processor does with branches, vector instructions and float precision. */
export declare class Bench {
    /**
     * Times ten ways to count the values at or above a threshold, on sorted and on shuffled values.
     *
     * @remarks
     * A, B, C and E branch, so they slow down when the processor cannot guess the outcome. The others compute it. Each
     * statement runs ten times for each value.
     *
     * @returns A row for each scenario and order, with times in seconds for one pass over the values.
     * @example
     * `mytool bench branching --repeat 5`
     */
    static branching({ size, threshold, ...options }?: BranchingOptions, context?: Context): Promise<BranchingTiming[]>;
    /**
     * Times the float32 dot product with each instruction set, and in plain JavaScript.
     *
     * @remarks
     * The kernels are timed inside C++. `dot` is the library's function, and `empty` is the same call with no work: its
     * time is the cost of going from JavaScript to C++.
     *
     * @returns A row for each way, with times in seconds per call.
     * @example
     * `mytool bench dot --size 1536`
     */
    static dot({ size, ...options }?: SizeOptions, context?: Context): Promise<DotTiming[]>;
    /**
     * Adds float32 values into a float and into a double, and shows the time and the error of each.
     *
     * @remarks
     * The values are uniform from 0 to 1, and the error is against their exact sum.
     *
     * @returns A row for each accumulator, with times in seconds per sum.
     * @example
     * `mytool bench sum --size 100000`
     */
    static sum({ size, ...options }?: SizeOptions, context?: Context): Promise<SumTiming[]>;
    /**
     * Lists the vector instructions that the processor has, the kernels that were compiled, and the one in use.
     *
     * @example
     * `mytool bench simd`
     */
    static simd(): SimdReport;
    /**
     * Gives a short report on this machine: the dot product as a scalar loop, at its best, and in JavaScript.
     *
     * @returns Three rows for each length, with times in seconds per call.
     * @example
     * `mytool bench check-speed --dims 1000 --dims 100000`
     */
    static checkSpeed({ dims, number, ...options }?: CheckSpeedOptions, context?: Context): Promise<DotTiming[]>;
}
