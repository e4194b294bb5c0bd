import { isFloat32Array } from "node:util/types";
import { createSource } from "../common/random-source.js";
import { findSecondsSince } from "./measure-time.js";
import { requireAddon, type DotKernel, type Timed } from "./native.js";
import { drawVector, timeInTurns, type Variant, type RunSettings, type Timing } from "./compare.js";

/**
 * A kernel, or a call from JavaScript: of the library's `dot`, of an empty native function, or of a plain loop.
 *
 * @inline
 */
type DotVariant = DotKernel | "dot" | "empty" | "javascript";

/** One way to compute a dot product. The baseline is the scalar kernel. */
export type DotTiming =
  | (Timing & {
      readonly kind: "measured";
      /** What is timed. */
      readonly kernel: DotVariant;
      /** The length of each vector. */
      readonly size: number;
      /** Where the timing loop runs. A call from JavaScript includes the binding's cost. */
      readonly timedIn: "C++" | "JavaScript";
      /** The distance from the float64 product, as a share of it. The empty call has none. */
      readonly relativeError: number | null;
    })
  | {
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
export function dot(a: Float32Array, b: Float32Array, kernel?: DotKernel): number {
  const native = requireAddon();
  if (!isFloat32Array(a)) throw new TypeError("a must be a Float32Array.");
  if (!isFloat32Array(b)) throw new TypeError("b must be a Float32Array.");
  return kernel === undefined ? native.dot(a, b) : native.dotByKernel(a, b, kernel);
}

/** Times the named variants, or all. */
export async function compareDots(settings: RunSettings, only?: readonly DotVariant[]): Promise<DotTiming[]> {
  const native = requireAddon();
  const { size } = settings;
  const draw = createSource(settings.seed);
  const [a, b] = [await drawVector(settings, draw), await drawVector(settings, draw)];
  const isWanted = ({ kernel }: { kernel: DotVariant }): boolean => only?.includes(kernel) ?? true;
  const kernels = native.describe().kernels.filter(isWanted);
  const bytes = a.byteLength + b.byteLength;
  const variants: (Variant & { kernel: DotVariant; timedIn: "C++" | "JavaScript" })[] = [
    ...kernels
      .filter(({ whyUnavailable }) => whyUnavailable === "")
      .map(({ kernel }) => ({
        kernel,
        timedIn: "C++" as const,
        bytes,
        time: native.timeDot.bind(native, a, b, kernel),
      })),
    { kernel: "dot", timedIn: "JavaScript", bytes, time: (calls) => timeCalls(dot, a, b, calls) },
    { kernel: "empty", timedIn: "JavaScript", bytes: 0, time: (calls) => timeCalls(native.emptyCall, a, b, calls) },
    { kernel: "javascript", timedIn: "JavaScript", bytes, time: (calls) => timeCalls(dotInJavaScript, a, b, calls) },
  ];
  const measurements = await timeInTurns(variants.filter(isWanted), settings);
  const reference = dotInJavaScript(a, b);
  return [
    ...measurements.map(({ variant: { kernel, timedIn }, result, timing }): DotTiming => {
      const relativeError = kernel === "empty" ? null : Math.abs(result - reference) / reference;
      return { kind: "measured", kernel, size, timedIn, relativeError, ...timing };
    }),
    ...kernels
      .filter(({ whyUnavailable }) => whyUnavailable !== "")
      .map(({ kernel, whyUnavailable }): DotTiming => ({ kind: "unavailable", kernel, size, reason: whyUnavailable })),
  ];
}

function dotInJavaScript(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index]! * b[index]!;
  return total;
}

function timeCalls(compute: typeof dotInJavaScript, a: Float32Array, b: Float32Array, calls: number): Timed {
  let result = NaN;
  const start = process.hrtime.bigint();
  for (let call = 0; call < calls; call++) result = compute(a, b);
  return { seconds: findSecondsSince(start), result };
}
