// Reduces any number of rows to the few that a chart can draw. Each function gets finite numbers only.
import type { Aggregate, ChartSeries } from "../protocol.js";

type Numbers = Readonly<Float64Array>;

const MAX_BINS = 60;
const MAX_BARS = 40;
/** About one for each pixel of a wide chart. */
const LINE_SLICES = 1000;
/** Cells of about three pixels, so that the points which are left out lie under one that is drawn. */
const SCATTER_GRID = { columns: 280, rows: 160 };
const MAX_EXACT_POINTS = 5000;

function findRange(values: Numbers): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** Maps the range of the values to the whole numbers below `count`. Halving first keeps the widest range finite. */
function divideRange(values: Numbers, count: number): (value: number) => number {
  const [least, greatest] = findRange(values);
  const span = greatest / 2 - least / 2 || 1;
  return (value) => Math.min(count - 1, Math.floor(((value / 2 - least / 2) / span) * count));
}

/** Counts the values in bins of a round width. Each `x` is the lower edge of a bin, which belongs to it. */
export function binValues(values: Numbers): ChartSeries {
  if (values.length === 0) return { x: [], y: [] };
  const [least, greatest] = findRange(values);
  const binCount = Math.max(5, Math.min(MAX_BINS, Math.ceil(Math.sqrt(values.length))));
  const spread = greatest / binCount - least / binCount || Math.abs(least) / binCount || 1;
  // A bin is no narrower than one integer, nor than doubles can tell apart.
  const exact = Math.max(spread, values.every(Number.isInteger) ? 1 : 1e-300, Math.abs(least) * 1e-12);
  const power = Number(`1e${Math.floor(Math.log10(exact))}`);
  const binWidth = power * ([1, 2, 5].find((step) => step * power >= exact) ?? 10);
  const edgeOf = (bin: number): number => Number((bin * binWidth).toPrecision(15));
  // Division may land a value such as 0.3 beside its bin, so the edges as they are shown decide.
  const locate = (value: number, edge: (bin: number) => number): number => {
    const bin = Math.floor(value / binWidth);
    return value >= edge(bin + 1) ? bin + 1 : value < edge(bin) ? bin - 1 : bin;
  };
  const first = locate(least, edgeOf);
  const x = Array.from({ length: locate(greatest, edgeOf) - first + 1 }, (_, index) => edgeOf(first + index));
  const y = x.map(() => 0);
  const knownEdge = (bin: number): number => x[bin - first] ?? (bin < first ? -Infinity : Infinity);
  for (const value of values) {
    const index = locate(value, knownEdge) - first;
    y[index] = (y[index] ?? 0) + 1;
  }
  return { x, y, binWidth };
}

function pickPoints(xs: Numbers, ys: Numbers, indices: Iterable<number>): ChartSeries {
  const sorted = [...indices].sort((a, b) => (xs[a] ?? 0) - (xs[b] ?? 0) || a - b);
  return { x: sorted.map((index) => xs[index] ?? 0), y: sorted.map((index) => ys[index] ?? 0) };
}

/** Keeps the lowest and the highest point of each slice of the x axis, so that the line has every peak. */
export function thinLine(xs: Numbers, ys: Numbers): ChartSeries {
  if (xs.length <= MAX_EXACT_POINTS) return pickPoints(xs, ys, xs.keys());
  const sliceOf = divideRange(xs, LINE_SLICES);
  const [lowest, highest]: [number[], number[]] = [[], []];
  ys.forEach((y, index) => {
    const slice = sliceOf(xs[index] ?? 0);
    if (y < (ys[(lowest[slice] ??= index)] ?? 0)) lowest[slice] = index;
    if (y > (ys[(highest[slice] ??= index)] ?? 0)) highest[slice] = index;
  });
  const ends = findRange(xs).map((x) => xs.indexOf(x));
  return pickPoints(xs, ys, new Set([...Object.values(lowest), ...Object.values(highest), ...ends]));
}

/** Keeps one point in each cell of a grid, so that every outlier is drawn. */
export function thinScatter(xs: Numbers, ys: Numbers): ChartSeries {
  if (xs.length <= MAX_EXACT_POINTS) return pickPoints(xs, ys, xs.keys());
  const { columns, rows } = SCATTER_GRID;
  const [columnOf, rowOf] = [divideRange(xs, columns), divideRange(ys, rows)];
  const isTaken = new Uint8Array(columns * rows);
  const kept: number[] = [];
  xs.forEach((x, index) => {
    const cell = columnOf(x) * rows + rowOf(ys[index] ?? 0);
    if (isTaken[cell] === 0) kept.push(index);
    isTaken[cell] = 1;
  });
  return pickPoints(xs, ys, kept);
}

/** Gathers values under their labels, for a bar each. */
export class BarGroups {
  readonly #groups = new Map<string, { sum: number; count: number }>();

  get size(): number {
    return this.#groups.size;
  }

  add(label: string, value: number): void {
    const group = this.#groups.get(label);
    if (group === undefined) return void this.#groups.set(label, { sum: value, count: 1 });
    group.sum += value;
    group.count++;
  }

  /** The bars in the order of their first rows or, where there are too many, the tallest. */
  toSeries(aggregate: Aggregate): ChartSeries {
    const all = [...this.#groups].map(([label, { sum, count }]) => ({
      label,
      value: { sum, count, mean: sum / count }[aggregate],
    }));
    const bars = all.length > MAX_BARS ? all.sort((a, b) => b.value - a.value).slice(0, MAX_BARS) : all;
    return {
      x: bars.map((_, index) => index),
      y: bars.map(({ value }) => value),
      labels: bars.map(({ label }) => label),
      groupCount: all.length,
    };
  }
}
