import { requireAddon, type Accumulator } from "./native.js";
import { drawVector, timeInTurns, visitSlices, type RunSettings, type Timing } from "./compare.js";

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
export function sum(values: Float32Array, accumulator: Accumulator = "double"): number {
  return requireAddon().timeSum(values, accumulator, 1).result;
}

/** Every float32, and so every sum of them, is a whole multiple of this. */
const SMALLEST_FLOAT = 2 ** -149;

export async function compareSums(settings: RunSettings): Promise<SumTiming[]> {
  const native = requireAddon();
  const values = await drawVector(settings);
  const exact = await sumExactly(values, settings);
  const variants = (["float", "double"] as const).map((accumulator) => ({
    accumulator,
    bytes: values.byteLength,
    time: (calls: number) => native.timeSum(values, accumulator, calls),
  }));
  return (await timeInTurns(variants, settings)).map(({ variant: { accumulator }, result, timing }) => {
    const excess = Number(BigInt(result / SMALLEST_FLOAT) - exact);
    const errors = { error: excess * SMALLEST_FLOAT, relativeError: Math.abs(excess / Number(exact)) };
    return { accumulator, size: values.length, sum: result, ...errors, ...timing };
  });
}

/**
 * The sum of finite values, as a count of `SMALLEST_FLOAT`. Values that share an exponent have their 24 bits in the
 * same place, so a double adds up to 2^29 of them with no rounding.
 */
async function sumExactly(values: Float32Array, settings: RunSettings): Promise<bigint> {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  const totals = new Float64Array(256);
  await visitSlices("Adding", settings, (start, end) => {
    for (let index = start; index < end; index++) totals[(bits[index]! >>> 23) & 0xff]! += values[index]!;
  });
  return totals.reduce((total, part) => total + BigInt(part / SMALLEST_FLOAT), 0n);
}
