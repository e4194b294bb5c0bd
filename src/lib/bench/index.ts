/**
 * Benchmarks of branching, dot products and sums, and the C++ kernels behind them.
 *
 * @module mytool/bench
 */
export { Bench, type BranchingOptions, type CheckSpeedOptions, type RunOptions, type SizeOptions } from "./bench.js";
export { measureScenario, type BranchingTiming, type ScenarioStat } from "./branching.js";
export { dot, type DotTiming } from "./dot.js";
export { measureTime, type MeasureTimeOptions } from "./measure-time.js";
export type { Accumulator, DotKernel, Scenario } from "./native.js";
export type { Timing } from "./compare.js";
export type { ExecutionStat, MeasureOptions } from "./sampler.js";
export type { SimdReport } from "./simd.js";
export { sum, type SumTiming } from "./sum.js";
export { WeightedDouble, WeightedFloat, type Weighted, type WeightedClass } from "./weighted.js";
