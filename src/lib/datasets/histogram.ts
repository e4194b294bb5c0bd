import { setImmediate } from "node:timers/promises";
import type { Context, Display } from "mytool";
import { drawBar, wrapText } from "../common/terminal-text.js";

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

/** What a plot says about a data set that its values cannot tell. */
interface PlotDescription {
  readonly title: string;
  /** How many values there will be, if that is known. */
  readonly total?: number;
  /** Ends the sentence "To draw more values, ...". */
  readonly howToGetMore: string;
  readonly context: Context | undefined;
}

/** A `present` function gets the result but not the arguments, so the result carries its description under this key. */
const DESCRIPTION = Symbol("plot description");

const BATCH_SIZE = 65_536;
/** With a part of a bin at each end, the title and the shell's prompt, this many fit a terminal of 24 lines. */
const MAX_BINS = 19;
/** Fewer values than this show nothing of a distribution's shape. */
const FEW_VALUES = 10;

/** Prepares a data set for `plotHistogram`, and returns it. */
export function describePlot<Data extends object>(data: Data, description: PlotDescription): Data {
  return Object.defineProperty(data, DESCRIPTION, { value: description });
}

/** Draws a histogram with one line for each bin, in one pass and constant memory. */
export async function plotHistogram<Data extends object>(
  data: Data,
  listValues: (data: Data) => Iterable<number>,
  { width }: Display,
): Promise<string[]> {
  const { title, total, howToGetMore, context } = Reflect.get(data, DESCRIPTION) as PlotDescription;
  let histogram: Histogram | undefined;
  let [count, sum] = [0, 0];
  for (const batch of splitIntoBatches(listValues(data))) {
    histogram = addBatch(histogram ?? { width: chooseWidth(batch), counts: new Map() }, batch);
    count += batch.length;
    sum += batch.reduce((batchSum, value) => batchSum + value);
    context?.progress({ label: "Drawing", done: count, total, unit: total === undefined ? "values" : undefined });
    // Lets the event loop show the progress and handle Ctrl-C.
    await setImmediate();
  }
  const advice = wrapText(`To draw more values, ${howToGetMore}.`, width);
  if (histogram === undefined) return ["There are no values to plot.", ...advice];
  const summary = `${count.toLocaleString("en")} ${count === 1 ? "value" : "values"}, mean ${formatMean(sum / count, histogram.width)}`;
  return [
    ...wrapText(`${title}: ${summary}`, width),
    ...formatBins(histogram, width),
    ...(count < FEW_VALUES ? advice : []),
  ];
}

/** Four significant digits, or as many more as it takes to place the mean within its bin. */
function formatMean(mean: number, binWidth: number): string {
  const digits = Math.min(Math.max(4, Math.ceil(Math.log10(Math.abs(mean) / binWidth)) + 1), 15);
  return String(Number(mean.toPrecision(digits)));
}

function* splitIntoBatches(values: Iterable<number>): Iterable<number[]> {
  let batch: number[] = [];
  for (const value of values) {
    if (batch.push(value) < BATCH_SIZE) continue;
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

/** A round number, so that the bins' edges are short to read. */
function chooseWidth(values: readonly number[]): number {
  const [least, greatest] = findRange(values);
  const exact = Math.max((greatest - least || Math.abs(least) || 1) / MAX_BINS, Math.abs(least) * 1e-10, 1e-300);
  const power = 10 ** Math.floor(Math.log10(exact));
  return power * ([1, 2, 2.5, 4, 5].find((step) => step * power >= exact) ?? 10);
}

/** Counts a batch. If it widens the range past `MAX_BINS`, neighbouring bins are first merged in pairs. */
function addBatch({ width, counts }: Histogram, batch: readonly number[]): Histogram {
  const [first, last] = findRange(counts.keys());
  const [least, greatest] = findRange(batch);
  const span = Math.max((last + 1) * width, greatest) - Math.min(first * width, least);
  while (span / width > MAX_BINS) {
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

function countDecimals(value: number): number {
  const [digits = "", exponent] = Number(value.toPrecision(12)).toExponential().split("e");
  return Math.max(0, digits.replace(".", "").length - 1 - Number(exponent));
}

function formatBins({ width, counts }: Histogram, columns: number): string[] {
  const [first, last] = findRange(counts.keys());
  const [, tallest] = findRange(counts.values());
  const decimals = countDecimals(width);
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
