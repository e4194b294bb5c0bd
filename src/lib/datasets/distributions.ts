import { randomGamma, randomNormal } from "d3-random";
import { command, topic, UsageError, type Context, type Display, type Integer } from "mytool";
import { checkNumber } from "../common/check-number.js";
import { createSource, type SeedOptions } from "../common/random-source.js";
import { describePlot, plotHistogram, type PlotFlags } from "./histogram.js";

/** One item of an array's first dimension: a number, or an array with the remaining dimensions. */
export type Sample = number | Sample[];

/** The first dimension streams, but each of its items is built in memory. */
const MAX_ROW_VALUES = 1_000_000;
const MAX_DIMENSIONS = 32;

@topic("datasets")
export class Distributions {
  /**
   * Draws numbers from a gamma distribution.
   *
   * @remarks
   * Their mean is shape × scale, and their variance is shape × scale².
   *
   * @param shape - The shape k.
   * @param scale - The scale θ.
   * @param size - How many numbers to draw.
   * @param options - The seed.
   * @param context - Shows the progress of a plot.
   * @returns The numbers, drawn as they are read.
   * @example
   * `mytool datasets gamma 6 0.25 10000 --seed 1 --plot`
   */
  @command({
    readOnly: true,
    keywords: ["random", "sample", "histogram", "plot", "statistics"],
    positional: ["shape", "scale", "size"],
    parameters: {
      shape: { exclusiveMinimum: 0 },
      scale: { exclusiveMinimum: 0 },
      size: { minimum: 0 },
    },
    present: presentSamples,
  })
  static gamma(
    shape: number,
    scale: number = 1,
    size: Integer = 1,
    options: SeedOptions = {},
    context?: Context,
  ): IterableIterator<number> {
    checkNumber("shape", shape, { above: 0, maximum: 1e12 });
    checkNumber("scale", scale, { above: 0, maximum: 1e100 });
    checkNumber("size", size, { whole: true, minimum: 0 });
    return describePlot(repeatDraw(size, randomGamma.source(createSource(options.seed))(shape, scale)), {
      title: `Gamma distribution, shape ${shape}, scale ${scale}`,
      total: size,
      howToGetMore: "add --size 10000",
      context,
    });
  }

  /**
   * Draws an array of uniform numbers, from 0 up to but not including 1.
   *
   * @param dimensions - The length of each dimension: `3 2` gives three rows of two numbers.
   * @param options - The seed.
   * @param context - Shows the progress of a plot.
   * @returns The items of the first dimension, drawn as they are read.
   * @example
   * `mytool datasets rand 3 2 --seed 1`
   */
  @command({
    readOnly: true,
    keywords: ["random", "sample", "histogram", "plot", "matrix"],
    positional: ["dimensions"],
    parameters: { dimensions: { minimum: 0 } },
    present: presentSamples,
  })
  static rand(
    dimensions: readonly Integer[] = [1],
    options: SeedOptions = {},
    context?: Context,
  ): IterableIterator<Sample> {
    return drawArray("Uniform distribution", dimensions, createSource(options.seed), context);
  }

  /**
   * Draws an array of normal numbers, with mean 0 and deviation 1.
   *
   * @param dimensions - The length of each dimension: `3 2` gives three rows of two numbers.
   * @param options - The seed.
   * @param context - Shows the progress of a plot.
   * @returns The items of the first dimension, drawn as they are read.
   * @example
   * `mytool datasets randn 10000 --seed 1 --plot`
   */
  @command({
    readOnly: true,
    keywords: ["random", "sample", "histogram", "plot", "matrix", "Gaussian"],
    positional: ["dimensions"],
    parameters: { dimensions: { minimum: 0 } },
    present: presentSamples,
  })
  static randn(
    dimensions: readonly Integer[] = [1],
    options: SeedOptions = {},
    context?: Context,
  ): IterableIterator<Sample> {
    return drawArray("Normal distribution", dimensions, randomNormal.source(createSource(options.seed))(), context);
  }
}

/** @function */
export const gamma = Distributions.gamma;
/** @function */
export const rand = Distributions.rand;
/** @function */
export const randn = Distributions.randn;

function drawArray(
  title: string,
  dimensions: readonly number[],
  draw: () => number,
  context?: Context,
): IterableIterator<Sample> {
  if (!Array.isArray(dimensions as unknown) || dimensions.length > MAX_DIMENSIONS) {
    throw new UsageError(`dimensions must be a list of at most ${MAX_DIMENSIONS} lengths, such as [3, 2].`);
  }
  for (const length of dimensions) checkNumber("A dimension", length, { whole: true, minimum: 0 });
  const [count = 1, ...inner] = dimensions;
  // A length of 0 counts as 1, since the empty arrays take memory too.
  if (inner.reduce((product, length) => product * Math.max(length, 1), 1) > MAX_ROW_VALUES) {
    throw new UsageError(
      `A row of ${inner.join(" × ")} numbers is past the limit of ${MAX_ROW_VALUES}. ` +
        "Put the long dimension first: that one has no limit.",
    );
  }
  const drawRow = inner.reduceRight<() => Sample>((drawItem, length) => () => Array.from({ length }, drawItem), draw);
  const total = inner.reduce((product, length) => product * length, count);
  return describePlot(repeatDraw(count, drawRow), {
    title,
    total,
    howToGetMore: "give a length, such as 10000",
    context,
  });
}

function* repeatDraw<Value>(count: number, draw: () => Value): IterableIterator<Value> {
  for (let index = 0; index < count; index++) yield draw();
}

function presentSamples(samples: Iterable<Sample>, display: Display, { plot = false }: PlotFlags = {}): unknown {
  return plot ? plotHistogram(samples, flatten, display) : formatLines(samples);
}

function* flatten(samples: Iterable<Sample>): Iterable<number> {
  for (const sample of samples) {
    if (typeof sample === "number") yield sample;
    else yield* flatten(sample);
  }
}

/** The last dimension runs along a line, and an empty line follows each matrix of a stack. */
function* formatLines(samples: Iterable<Sample>): Iterable<string | number> {
  for (const sample of samples) {
    if (typeof sample === "number") yield sample;
    else if (!Array.isArray(sample[0])) yield sample.join("\t");
    else {
      yield* formatLines(sample);
      yield "";
    }
  }
}
