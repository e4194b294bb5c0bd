// Lays each benchmark out for a person: a heading, a table that fits 80 columns, any notes, and a conclusion.
import { displayWidth, type Display } from "mytool";
import { drawBar, wrapText } from "../common/terminal-text.js";
import type { BranchingTiming } from "./branching.js";
import type { Timing } from "./compare.js";
import { concludeBranching, concludeDots, concludeSums, countValues, type MeasuredDot } from "./conclusions.js";
import type { DotTiming } from "./dot.js";
import { findRatio, formatRatio, isNoisy, readNetTime } from "./ratio.js";
import { MIN_SAMPLES_FOR_RANGE } from "./sampler.js";
import { describeSimd, type SimdReport } from "./simd.js";
import type { SumTiming } from "./sum.js";

const MAX_BAR_WIDTH = 50;
/** From this width, the branching table has room for its two columns of GB/s as well as its bars. */
const WIDE_TERMINAL = 96;

interface Report {
  readonly heading: string;
  readonly table: string;
  readonly notes: readonly string[];
  readonly conclusion: string;
}

export function presentBranching(rows: readonly BranchingTiming[], display: Display): string {
  const pairs = rows.flatMap((sorted, index) => (index % 2 === 0 ? [{ sorted, shuffled: rows[index + 1]! }] : []));
  const isWide = display.width >= WIDE_TERMINAL;
  const cells = pairs.map(({ sorted, shuffled }) => ({
    statement: `${sorted.scenario} ${sorted.statement}`,
    sorted: formatTime(sorted),
    ...(isWide && { "GB/s": formatSpeed(sorted) }),
    shuffled: formatTime(shuffled),
    // The trailing space makes this a different key from the other column's.
    ...(isWide && { "GB/s ": formatSpeed(shuffled) }),
    slower: formatRatio(findRatio(shuffled, sorted)).padStart(6),
  }));
  const shareOf = scaleToSlowest(rows);
  const draw = (index: number, width: number): string => {
    const { sorted, shuffled } = pairs[index]!;
    const solid = "█".repeat(Math.max(1, Math.round(shareOf(sorted) * width)));
    // An extra time that may be only noise is not drawn.
    const isKnown = findRatio(shuffled, sorted).kind !== "unknown";
    return isKnown ? solid.padEnd(Math.round(shareOf(shuffled) * width), "░") : solid;
  };
  const { size, count, threshold } = rows[0]!;
  return formatReport(display, {
    heading:
      `Time to count the ${count.toLocaleString("en")} of ${countValues(size)} at or above ${threshold}.\n` +
      "█ is the time on sorted values, and ░ what shuffling adds.",
    table: appendBars(cells, display, draw),
    notes: explainNoise(
      rows,
      cells.map(({ slower }) => slower),
    ),
    conclusion: concludeBranching(pairs),
  });
}

export function presentDots(rows: readonly DotTiming[], display: Display): string {
  const measured = rows.filter((row) => row.kind === "measured");
  const { threads, threadsFrom } = describeSimd();
  const { size } = rows[0]!;
  const { table, notes } = tabulate(measured, display, findScalar(measured), (row) => ({
    kernel: row.kernel,
    "timed in": row.timedIn,
    error: row.relativeError === null ? "" : formatError(row.relativeError),
  }));
  return formatReport(display, {
    heading: `Time of a float32 dot product of ${countValues(size)}, and its ratio to scalar.`,
    table,
    notes: [
      ...rows.flatMap((row) => (row.kind === "unavailable" ? [`${row.kernel} is unavailable: ${row.reason}.`] : [])),
      ...(size >= threadsFrom && threads > 1 ? [`At this size dot uses ${threads} threads, and the others one.`] : []),
      ...notes,
    ],
    conclusion: concludeDots(measured),
  });
}

export function presentCheckSpeed(rows: readonly DotTiming[], display: Display): string {
  const report = describeSimd();
  const measured = rows.filter((row) => row.kind === "measured");
  return formatReport(display, {
    heading:
      `${report.processor} (${report.architecture}), Node ${process.version}.\ndot uses ${describeKernel(report)}.\n` +
      "Time of a float32 dot product, and its ratio to scalar.",
    ...tabulate(measured, display, findScalar(measured), ({ size, kernel }) => ({ size, kernel })),
    conclusion: concludeDots(measured),
  });
}

export function presentSums(rows: readonly SumTiming[], display: Display): string {
  const [float, double] = rows as [SumTiming, SumTiming];
  const describe = ({ accumulator, error, relativeError }: SumTiming): object => ({
    accumulator,
    error: formatError(error),
    relative: formatError(relativeError),
  });
  return formatReport(display, {
    heading: `Error and time of a float32 sum of ${countValues(float.size)}, and its ratio to float.`,
    ...tabulate(rows, display, () => float, describe),
    conclusion: concludeSums(float, double),
  });
}

export function presentSimd(report: SimdReport, { width }: Display): string {
  const fields = {
    processor: `${report.processor} (${report.architecture})`,
    "it has": report.features.join(" ") || "no known vector instructions",
    ...(report.disabled.length > 0 && { disabled: `${report.disabled.join(" ")} (by the operating system)` }),
    compiled: `${report.compiled.join(" ")} (${report.compiler})`,
    available: report.available.join(" "),
    used: describeKernel(report),
  };
  const indent = "processor: ".length;
  const lines = Object.entries(fields).flatMap(([name, text]) =>
    wrapText(text, width - indent).map((line, index) => (index === 0 ? `${name}:` : "").padEnd(indent) + line),
  );
  return [...lines, "", ...wrapText(`On this processor, dot runs the ${report.used} kernel.`, width)].join("\n");
}

function describeKernel({ used, threads, threadsFrom }: SimdReport): string {
  return used + (threads > 1 ? `, on ${threads} threads from ${countValues(threadsFrom)}` : "");
}

/** A row's baseline is the last scalar row up to it, since each size starts with one. */
function findScalar(rows: readonly MeasuredDot[]): (row: MeasuredDot) => Timing {
  return (row) => rows.slice(0, rows.indexOf(row) + 1).findLast(({ kernel }) => kernel === "scalar")!;
}

/** A table of each row's own cells, its time and its ratio to its baseline. */
function tabulate<Row extends Timing>(
  rows: readonly Row[],
  display: Display,
  findBaseline: (row: Row) => Timing,
  describe: (row: Row) => object,
): Pick<Report, "table" | "notes"> {
  const cells = rows.map((row) => ({
    ...describe(row),
    time: formatTime(row),
    "GB/s": formatSpeed(row),
    ratio: formatRatio(
      row === findBaseline(row) ? { kind: "about", value: 1 } : findRatio(row, findBaseline(row)),
    ).padStart(6),
  }));
  const ratioWidth = Math.max(...cells.map(({ ratio }) => ratio.length));
  for (const cell of cells) cell.ratio = cell.ratio.padStart(ratioWidth);
  const draw = (index: number, width: number): string => {
    const row = rows[index]!;
    return drawBar(scaleToSlowest(rows.filter((other) => findBaseline(other) === findBaseline(row)))(row), width);
  };
  return {
    table: appendBars(cells, display, draw),
    notes: explainNoise(
      rows,
      cells.map(({ ratio }) => ratio),
    ),
  };
}

function scaleToSlowest(rows: readonly Timing[]): (row: Timing) => number {
  const slowest = Math.max(...rows.map((row) => readNetTime(row).netTime));
  return (row) => readNetTime(row).netTime / slowest;
}

/** Lays out a table, with a bar after each row if there is room for one. */
function appendBars(
  cells: readonly object[],
  display: Display,
  draw: (index: number, width: number) => string,
): string {
  const lines = display.table(cells).trimEnd().split("\n");
  const headers = lines.splice(0, lines.length - cells.length);
  const tableWidth = Math.max(...lines.map(displayWidth));
  const barWidth = Math.min(display.width - tableWidth - 3, MAX_BAR_WIDTH);
  const append = (line: string, index: number): string => `${line.padEnd(tableWidth)}  ${draw(index, barWidth)}`;
  return [...headers, ...(barWidth < 4 ? lines : lines.map(append))].join("\n");
}

function formatTime(timing: Timing): string {
  const rounded = Number(readNetTime(timing).netTime.toPrecision(3));
  const [scale, unit] =
    rounded >= 1 ? [1, "s"] : rounded >= 1e-3 ? [1e3, "ms"] : rounded >= 1e-6 ? [1e6, "µs"] : [1e9, "ns"];
  return `${isNoisy(timing) ? "~" : ""}${formatFigure(rounded * scale)} ${unit}`.padStart(8);
}

function formatError(error: number): string {
  return error === 0 ? "0" : error.toExponential(1);
}

function formatSpeed(timing: Timing): string {
  const speed = (timing.gigabytesPerSecond * timing.median) / readNetTime(timing).netTime;
  return speed === 0 ? "" : formatFigure(speed);
}

function formatFigure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** Explains the marks that the table has, and no others. */
function explainNoise(rows: readonly Timing[], ratios: readonly string[]): string[] {
  if (rows[0]!.repeat < MIN_SAMPLES_FOR_RANGE)
    return [`A ratio needs --repeat ${MIN_SAMPLES_FOR_RANGE} or more. ~ marks an unstable time.`];
  const marks = [
    ...(rows.some(isNoisy) ? ["~ marks an unstable time."] : []),
    ...(ratios.some((ratio) => /[<>]/.test(ratio)) ? ["> and < give a bound that holds despite the noise."] : []),
    ...(ratios.some((ratio) => ratio.endsWith("?")) ? ["A ratio that the noise hides is a question mark."] : []),
  ];
  return marks.length === 0
    ? []
    : [[...marks, "For steadier figures, close other programs or raise --number."].join(" ")];
}

function formatReport({ width }: Display, { heading, table, notes, conclusion }: Report): string {
  const wrap = (text: string): string => wrapText(text, width).join("\n");
  return [wrap(heading), table, wrap(notes.join("\n")), wrap(conclusion)].filter(Boolean).join("\n\n");
}
