// The words and numbers on and around a chart.
import type { ChartView } from "../../protocol.js";

const DAY = 86_400;

export function formatNumber(value: number, digits = 6): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return Number(value.toPrecision(digits)).toExponential();
  const precision = Math.max(digits, Math.ceil(Math.log10(size + 1)));
  // A number of four digits may be a year.
  return value.toLocaleString("en-US", { maximumSignificantDigits: precision, useGrouping: size >= 10_000 });
}

/** An ISO time in UTC, with as much of it as a step of that many seconds changes. */
export function formatTime(seconds: number, step: number): string {
  const [day = "", time = ""] = new Date(Math.round(seconds * 1000)).toISOString().split("T");
  if (step >= DAY) return day.slice(0, step >= 365 * DAY ? 4 : step >= 28 * DAY ? 7 : 10);
  return `${day} ${time.slice(0, step >= 60 ? 5 : step >= 1 ? 8 : 12)}`;
}

export function nameAxes({ columns, choice: { kind, x, y, aggregate }, series, count }: ChartView): {
  x: string;
  y: string;
} {
  const [xName = "row", yName = ""] = [x === null ? undefined : columns[x]?.name, columns[y]?.name];
  if (kind === "histogram") return { x: yName, y: "count" };
  if (kind === "bar" && aggregate === "count") return { x: xName, y: "count" };
  return { x: xName, y: kind === "bar" && series.groupCount !== count ? `${aggregate} of ${yName}` : yName };
}

/** What the chart shows, for those who cannot see it. */
export function describeChart(chart: ChartView): string {
  const { x, y } = nameAxes(chart);
  const { kind } = chart.choice;
  return kind === "histogram"
    ? `Histogram of ${x}`
    : `${kind.charAt(0).toUpperCase()}${kind.slice(1)} chart of ${y} by ${x}`;
}

/** How many values the chart holds, their mean, and all that it leaves out. */
export function summarizeChart({ choice: { kind }, series, count, skippedCount, mean }: ChartView): string {
  const [drawn, groupCount = 0] = [series.x.length, series.groupCount];
  const isThinned = (kind === "line" || kind === "scatter") && drawn < count;
  return [
    count === 0 ? "No values" : `${count.toLocaleString("en-US")} ${count === 1 ? "value" : "values"}`,
    count > 0 && `mean ${formatNumber(mean, 4)}`,
    skippedCount > 0 && `${skippedCount.toLocaleString("en-US")} more without a number`,
    groupCount > drawn && `the ${drawn} highest of ${groupCount.toLocaleString("en-US")} bars`,
    isThinned && (kind === "line" ? "drawn through their highs and lows" : "overlapping points drawn once"),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** The point or bar under the pointer. */
export function describePoint(chart: ChartView, index: number): string {
  const { columns, choice, series } = chart;
  const [x = 0, y = 0] = [series.x[index], series.y[index]];
  const names = nameAxes(chart);
  const value = `${names.y} ${formatNumber(y)}`;
  if (series.labels) return `${series.labels[index]}: ${value}`;
  if (series.binWidth !== undefined)
    return `${formatNumber(x, 13)} to ${formatNumber(x + series.binWidth, 13)}: ${value}`;
  const isTime = columns[choice.x ?? -1]?.type === "time";
  return `${names.x} ${isTime ? formatTime(x, x % DAY === 0 ? DAY : 1) : formatNumber(x)}: ${value}`;
}
