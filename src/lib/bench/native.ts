import { CommandError } from "mytool";
import { explainMissingAddon, loadAddon } from "../common/addon.js";

/** A way to count the values at or above a threshold. */
export type Scenario = "A" | "B" | "C" | "D" | "E" | "F" | "G" | "H" | "I" | "J";

/** A C++ implementation of the dot product. */
export type DotKernel = "scalar" | "unrolled16" | "sse" | "avx2" | "avx512" | "neon";

/** The C++ type of a running sum: 32 or 64 bits. */
export type Accumulator = "float" | "double";

/** The time of some calls together, and what the last one returned. */
export interface Timed {
  readonly seconds: number;
  readonly result: number;
}

/** What `native/bench` exports. Each checks its arguments, but `dot` takes any typed array's bytes as floats. */
interface Native {
  readonly dot: (a: Float32Array, b: Float32Array) => number;
  readonly emptyCall: (a: Float32Array, b: Float32Array) => number;
  dotByKernel(a: Float32Array, b: Float32Array, kernel: DotKernel): number;
  timeDot(a: Float32Array, b: Float32Array, kernel: DotKernel, calls: number): Timed;
  timeScenario(scenario: Scenario, values: Float32Array, threshold: number, calls: number): Timed;
  timeSum(values: Float32Array, accumulator: Accumulator, calls: number): Timed;
  describe(): {
    readonly compiler: string;
    readonly features: readonly { name: string; inProcessor: boolean; enabledBySystem: boolean }[];
    /** `whyUnavailable` is empty for a kernel that can run. */
    readonly kernels: readonly { kernel: DotKernel; compiled: boolean; whyUnavailable: string }[];
    readonly used: DotKernel;
    readonly threads: number;
    readonly threadsFrom: number;
  };
  readonly WeightedDouble: unknown;
  readonly WeightedFloat: unknown;
}

export const addon = loadAddon<Native>("bench");

export function requireAddon(): Native {
  if (addon === undefined) throw new CommandError(explainMissingAddon("bench"), { code: "ADDON_MISSING" });
  return addon;
}
