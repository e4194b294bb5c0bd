import { type DotKernel } from "./native.js";
import { type Settings, type Timing } from "./race.js";
/**
 * A kernel, or a call from JavaScript: of the library's `dot`, of an empty native function, or of a plain loop.
 *
 * @inline
 */
type DotContender = DotKernel | "dot" | "empty" | "javascript";
/** One way to compute a dot product. The baseline is the scalar kernel. */
export type DotTiming = (Timing & {
    readonly kind: "measured";
    /** What is timed. */
    readonly kernel: DotContender;
    /** The length of each vector. */
    readonly size: number;
    /** Where the timing loop runs. A call from JavaScript includes the binding's cost. */
    readonly timedIn: "C++" | "JavaScript";
    /** The distance from the float64 product, as a share of it. The empty call has none. */
    readonly relativeError: number | null;
}) | {
    readonly kind: "unavailable";
    /** The kernel that cannot run here. */
    readonly kernel: DotKernel;
    /** The length of each vector. */
    readonly size: number;
    /** What it lacks. */
    readonly reason: string;
};
/**
 * The dot product of two vectors of the same length, which are not copied. It is 0 for empty ones.
 *
 * @param a - A vector.
 * @param b - Another.
 * @param kernel - The kernel to run, on one thread. By default the best that the processor and the operating system
 * support, on several threads for long vectors.
 * @throws A TypeError for anything but a Float32Array, or a detached one. A RangeError for unequal lengths, or a kernel
 * that is unavailable.
 */
export declare function dot(a: Float32Array, b: Float32Array, kernel?: DotKernel): number;
/** Times the named contenders, or all. */
export declare function raceDots(settings: Settings, only?: readonly DotContender[]): Promise<DotTiming[]>;
export {};
