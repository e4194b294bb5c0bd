import { command, topic, UsageError, type Context, type Integer } from "mytool";
import { checkNumber } from "../common/check-number.js";
import { compareScenarios, type BranchingTiming } from "./branching.js";
import { compareDots, type DotTiming } from "./dot.js";
import { presentBranching, presentCheckSpeed, presentDots, presentSimd, presentSums } from "./present.js";
import type { RunSettings } from "./compare.js";
import { checkMeasureOptions, type MeasureOptions } from "./sampler.js";
import { describeSimd, type SimdReport } from "./simd.js";
import { compareSums, type SumTiming } from "./sum.js";

/** How much to measure, and on which random values. */
export interface RunOptions extends MeasureOptions {
  /**
   * Chooses the random values.
   * @defaultValue 1
   * @short S
   * @group Measuring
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
   * How many values: they are the whole numbers from 0. A processor can memorise the branches of a short sequence.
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
   * @group Measuring
   */
  readonly number?: Integer;
}

/** A vector of this size takes 400 MB. */
const MAX_VECTOR_SIZE = 100_000_000;
/** Past this, a float32 no longer holds every whole number. */
const MAX_BRANCHING_VALUES = 2 ** 24;
const LARGEST_FLOAT = 3.4028234663852886e38;

/** Benchmarks branches, vector instructions and float precision. */
@topic("bench")
export class Bench {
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
  @command({
    readOnly: true,
    keywords: ["benchmark", "performance", "CPU", "branch prediction"],
    present: presentBranching,
  })
  static async branching(
    { size = 262_144, threshold = size / 2, ...options }: BranchingOptions = {},
    context?: Context,
  ): Promise<BranchingTiming[]> {
    const settings = readSettings(size, MAX_BRANCHING_VALUES, options, context);
    checkNumber("threshold", threshold, { minimum: -LARGEST_FLOAT, maximum: LARGEST_FLOAT });
    return compareScenarios(threshold, settings);
  }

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
  @command({
    readOnly: true,
    keywords: ["benchmark", "performance", "SIMD", "AVX", "NEON", "vector"],
    present: presentDots,
  })
  static async dot({ size = 4096, ...options }: SizeOptions = {}, context?: Context): Promise<DotTiming[]> {
    return compareDots(readSettings(size, MAX_VECTOR_SIZE, options, context));
  }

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
  @command({ readOnly: true, keywords: ["benchmark", "performance", "precision", "rounding"], present: presentSums })
  static async sum({ size = 1_000_000, ...options }: SizeOptions = {}, context?: Context): Promise<SumTiming[]> {
    return compareSums(readSettings(size, MAX_VECTOR_SIZE, options, context));
  }

  /**
   * Lists the vector instructions that the processor has, the kernels that were compiled, and the one in use.
   *
   * @example
   * `mytool bench simd`
   */
  @command({ readOnly: true, keywords: ["CPU", "features", "AVX", "SSE", "NEON"], present: presentSimd })
  static simd(): SimdReport {
    return describeSimd();
  }

  /**
   * Gives a short report on this machine: the dot product as a scalar loop, at its best, and in JavaScript.
   *
   * @returns Three rows for each length, with times in seconds per call.
   * @example
   * `mytool bench check-speed --dims 1000 --dims 100000`
   */
  @command({ readOnly: true, keywords: ["benchmark", "performance", "CPU"], present: presentCheckSpeed })
  static async checkSpeed(
    { dims = [100_000], number = 50, ...options }: CheckSpeedOptions = {},
    context?: Context,
  ): Promise<DotTiming[]> {
    if (dims.length === 0) throw new UsageError("dims must have a length to try.");
    const runs = dims.map((size) => readSettings(size, MAX_VECTOR_SIZE, { ...options, number }, context));
    const rows: DotTiming[] = [];
    for (const settings of runs) rows.push(...(await compareDots(settings, ["scalar", "dot", "javascript"])));
    return rows;
  }
}

/** Checks the options, so that a wrong one is refused before any memory is allocated. */
function readSettings(
  size: number,
  maximum: number,
  { seed = 1, ...options }: RunOptions,
  context?: Context,
): RunSettings {
  checkNumber("size", size, { whole: true, minimum: 1, maximum });
  checkNumber("seed", seed, { whole: true });
  checkMeasureOptions(options);
  return { ...options, size, seed, context };
}
