import { setImmediate } from "node:timers/promises";
import type { Display } from "mytool";
import { drawBar } from "../common/bar.js";

/** How a data set is shown. */
export interface PlotFlags {
  /** Draws a histogram in place of the values. */
  readonly plot?: boolean;
}

/** Bin `index` holds the values from `index * width` up to `(index + 1) * width`. */
interface Histogram {
  readonly width: number;
  readonly counts: Map<number, number>;
}

const BATCH = 65_536;
const AIMED_BINS = 24;
const MOST_BINS = 40;

/** Draws a histogram, a line a bin, in one pass and constant memory. */
export async function plotHistogram(values: Iterable<number>, display: Display): Promise<string[]> {
  let histogram: Histogram | undefined;
  for (const batch of splitIntoBatches(values)) {
    histogram = addBatch(histogram ?? { width: chooseWidth(batch), counts: new Map() }, batch);
    // Lets Ctrl-C through.
    await setImmediate();
  }
  return histogram === undefined ? ["There are no values to plot."] : formatBins(histogram, display.width);
}

function* splitIntoBatches(values: Iterable<number>): Iterable<number[]> {
  let batch: number[] = [];
  for (const value of values) {
    if (batch.push(value) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

function findRange(values: Iterable<number>): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

/** 1, 2 or 5 times a power of ten, so that the edges read well. */
function chooseWidth(values: readonly number[]): number {
  const [least, greatest] = findRange(values);
  const exact = Math.max((greatest - least || Math.abs(least) || 1) / AIMED_BINS, Math.abs(least) * 1e-10, 1e-300);
  const power = 10 ** Math.floor(Math.log10(exact));
  return power * ([1, 2, 5].find((step) => step * power >= exact) ?? 10);
}

/** Counts a batch, first joining neighbouring bins for as long as it would spread over too many. */
function addBatch({ width, counts }: Histogram, batch: readonly number[]): Histogram {
  const [first, last] = findRange(counts.keys());
  const [least, greatest] = findRange(batch);
  const span = Math.max((last + 1) * width, greatest) - Math.min(first * width, least);
  while (span / width > MOST_BINS) {
    const joined = new Map<number, number>();
    for (const [index, count] of counts) increase(joined, Math.floor(index / 2), count);
    [width, counts] = [width * 2, joined];
  }
  for (const value of batch) increase(counts, Math.floor(value / width), 1);
  return { width, counts };
}

function increase(counts: Map<number, number>, index: number, amount: number): void {
  counts.set(index, (counts.get(index) ?? 0) + amount);
}

function formatBins({ width, counts }: Histogram, columns: number): string[] {
  const [first, last] = findRange(counts.keys());
  const [, tallest] = findRange(counts.values());
  const decimals = Math.max(0, Math.ceil(-Math.log10(width) - 1e-9));
  const edges = Array.from({ length: last - first + 2 }, (_, step) => Number(((first + step) * width).toPrecision(12)));
  const labels = edges.map((edge) => (decimals > 6 ? String(edge) : edge.toFixed(decimals)));
  const labelWidth = Math.max(...labels.map((label) => label.length));
  return labels.slice(1).map((upper, step) => {
    const count = counts.get(first + step) ?? 0;
    const range = [labels[step] ?? "", upper].map((label) => label.padStart(labelWidth)).join(" to ");
    const start = `${range}  ${String(count).padStart(String(tallest).length)}  `;
    return (start + drawBar(count / tallest, Math.max(columns - start.length - 1, 8))).trimEnd();
  });
}
