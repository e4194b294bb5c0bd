import type { Display } from "mytool";
import { drawBar } from "../common/bar.js";
import type { BranchingTiming } from "./branching.js";
import type { DotTiming } from "./dot.js";
import type { Timing } from "./race.js";
import { describeSimd, type SimdReport } from "./simd.js";
import type { SumTiming } from "./sum.js";

export function presentBranching(rows: readonly BranchingTiming[], display: Display): string {
  const pairs = rows.flatMap((sorted, index) => (index % 2 === 0 ? [{ sorted, shuffled: rows[index + 1]! }] : []));
  const table = pairs.map(({ sorted, shuffled }) => ({
    statement: `${sorted.scenario} ${sorted.statement}`,
    count: sorted.count,
    sorted: formatTime(sorted),
    "GB/s": formatSpeed(sorted),
    shuffled: formatTime(shuffled),
    // The space tells it from the other column of that name.
    "GB/s ": formatSpeed(shuffled),
    slower: formatRatio(shuffled.median / sorted.median),
  }));
  const slowest = Math.max(...rows.map(({ ratio }) => ratio));
  const barWidth = Math.max(4, Math.min(Math.floor((display.width - 22) / 2), 50));
  const draw = ({ ratio }: Timing): string =>
    `${formatRatio(ratio).padStart(6)} ${drawBar(ratio / slowest, barWidth).padEnd(barWidth)}`;
  return joinSections(
    `${rows[0]?.size} values, threshold ${rows[0]?.threshold}. Median time of a pass.`,
    display.table(table),
    [
      "Ratio to the time of A on sorted values:",
      `   ${"sorted".padEnd(barWidth + 9)}shuffled`,
      ...pairs.map(({ sorted, shuffled }) => `${sorted.scenario}  ${draw(sorted)}  ${draw(shuffled)}`.trimEnd()),
    ].join("\n"),
    explainUnstable(rows),
  );
}

export function presentDots(rows: readonly DotTiming[], display: Display): string {
  const measured = rows.filter((row) => row.kind === "measured");
  return joinSections(
    `Dot product of ${rows[0]?.size} float32 values. Median time, and ratio to scalar.`,
    tabulate(measured, display, (row) => ({
      kernel: row.kernel,
      "timed in": row.timedIn,
      error: row.relativeError === null ? "" : formatError(row.relativeError),
    })),
    rows
      .flatMap((row) => (row.kind === "unavailable" ? [`${row.kernel} is unavailable: ${row.reason}.`] : []))
      .join("\n"),
    explainUnstable(measured),
  );
}

export function presentCheckSpeed(rows: readonly DotTiming[], display: Display): string {
  const { processor, architecture, used, threads } = describeSimd();
  const measured = rows.filter((row) => row.kind === "measured");
  return joinSections(
    `${processor} (${architecture}), Node ${process.version}. dot uses ${used}, on ${countThreads(threads)} at most.\n` +
      "Median time of a float32 dot product, and its ratio to scalar.",
    tabulate(measured, display, ({ size, kernel }) => ({ size, kernel })),
    explainUnstable(measured),
  );
}

export function presentSums(rows: readonly SumTiming[], display: Display): string {
  return joinSections(
    `Sum of ${rows[0]?.size} float32 values. Error, median time, and ratio to float.`,
    tabulate(rows, display, ({ accumulator, error, relativeError }) => ({
      accumulator,
      error: formatError(error),
      relative: formatError(relativeError),
    })),
    explainUnstable(rows),
  );
}

export function presentSimd(report: SimdReport): object {
  return {
    processor: `${report.processor} (${report.architecture})`,
    "it has": report.features.join(" ") || "no known vector instructions",
    ...(report.disabled.length > 0 && { "not enabled by the system": report.disabled.join(" ") }),
    compiled: `${report.compiled.join(" ")} (${report.compiler})`,
    available: report.available.join(" "),
    used: report.used + (report.threads > 1 ? `, on ${report.threads} threads from ${report.threadsFrom} values` : ""),
  };
}

/** A table of each row's own cells and its timing, with a bar in the width that is left. */
function tabulate<Row extends Timing>(rows: readonly Row[], display: Display, describe: (row: Row) => object): string {
  const cells = rows.map((row) => ({
    ...describe(row),
    time: formatTime(row),
    "GB/s": formatSpeed(row),
    ratio: formatRatio(row.ratio),
  }));
  const lines = display.table(cells).trimEnd().split("\n");
  const headers = lines.splice(0, lines.length - rows.length);
  const tableWidth = Math.max(...lines.map((line) => line.length));
  const barWidth = Math.max(4, Math.min(display.width - tableWidth - 3, 50));
  const slowest = Math.max(...rows.map(({ ratio }) => ratio));
  const bars = rows.map(
    ({ ratio }, index) => `${lines[index]?.padEnd(tableWidth)}  ${drawBar(ratio / slowest, barWidth)}`,
  );
  return [...headers, ...bars].join("\n");
}

function formatTime({ median, unstable }: Timing): string {
  const rounded = Number(median.toPrecision(3));
  const [scale, unit] =
    rounded >= 1 ? [1, "s"] : rounded >= 1e-3 ? [1e3, "ms"] : rounded >= 1e-6 ? [1e6, "µs"] : [1e9, "ns"];
  return `${unstable ? "~" : ""}${formatFigure(rounded * scale)} ${unit}`.padStart(8);
}

function formatError(error: number): string {
  return error === 0 ? "0" : error.toExponential(1);
}

function formatSpeed({ gigabytesPerSecond }: Timing): string {
  return gigabytesPerSecond === 0 ? "" : formatFigure(gigabytesPerSecond);
}

function formatRatio(ratio: number): string {
  return `${ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2)}×`;
}

function formatFigure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

function countThreads(count: number): string {
  return count === 1 ? "1 thread" : `${count} threads`;
}

function explainUnstable(rows: readonly Timing[]): string {
  if (!rows.some((row) => row.unstable)) return "";
  return (
    "~ marks an unstable time: its samples vary by over 10%, or are too few or short.\n" +
    "Close other programs, or raise --repeat or --number."
  );
}

function joinSections(...sections: string[]): string {
  return sections
    .map((section) => section.trimEnd())
    .filter((section) => section !== "")
    .join("\n\n");
}
