// Lays statistics out for a person: in one table if it fits the terminal, and otherwise in two.
import { displayWidth, type Display } from "mytool";
import type { CellValue } from "../options.js";
import { DAY } from "../values/dates.js";
import type { ColumnStats } from "./column-summary.js";

const BARS = "▁▂▃▄▅▆▇█";
const COUNTS = ["column", "type", "count", "nulls", "others", "distinct", "histogram"];
const VALUES = ["column", "minimum", "maximum", "mean", "deviation"];
/** The widths that texts are cut to, in turn, until a table fits. */
const CUTS = [40, 30, 24, 19, 16, 13, 10];

type Line = Readonly<Record<string, string>>;

/** An empty range is blank, so that a single value far from the rest can be seen. */
function drawHistogram(counts: readonly number[]): string {
  const most = Math.max(...counts);
  return counts.map((count) => (count === 0 ? " " : BARS[Math.round(((BARS.length - 1) * count) / most)])).join("");
}

/** Six significant digits, or the whole part and one more. */
function showFigure(number: number): string {
  const size = Math.abs(number);
  const rounded = Number(size >= 1e5 && size < 1e15 ? number.toFixed(1) : number.toPrecision(6));
  return size >= 1e15 || (size < 1e-4 && size > 0) ? rounded.toExponential() : String(rounded);
}

function showDate(date: Date, hasTime: boolean): string {
  return date.toISOString().replace(/T(.{8}).*/, hasTime ? " $1" : "");
}

/** Control characters are made visible here, and not by the table, so that the width of the result is known. */
function cutText(text: string, width: number): string {
  const visible = text.slice(0, 4 * width).replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, "\ufffd");
  if (displayWidth(visible) <= width && text.length <= 4 * width) return visible;
  const characters = [...visible];
  while (displayWidth(characters.join("")) >= width) characters.pop();
  return `${characters.join("")}…`;
}

function describe(column: ColumnStats, width: number): Line {
  const { name, type, minimum, maximum, mean, deviation, distinct } = column;
  const hasTime = [minimum, maximum].some(
    (value) => typeof value === "string" || (value instanceof Date && value.getTime() % DAY !== 0),
  );
  const cut = (text: string): string => (width === Infinity ? text : cutText(text, width));
  const showValue = (value: CellValue): string => {
    if (value instanceof Date) return showDate(value, hasTime && width >= 19);
    const text = String(value ?? "");
    if (type === "text" || text.length <= width) return cut(text);
    // A number or a date is rounded, since a part of one would mislead.
    return type === "date" ? showValue(new Date(text)) : showFigure(Number(text));
  };
  return {
    column: cut(name),
    type,
    count: String(column.count),
    nulls: String(column.nulls),
    others: String(column.others),
    minimum: showValue(minimum),
    maximum: showValue(maximum),
    mean: typeof mean === "number" ? showFigure(mean) : showValue(mean),
    deviation: deviation === null ? "" : showFigure(deviation) + (type === "date" ? " d" : ""),
    distinct: column.distinctIsEstimate ? `${distinct} est` : String(distinct),
    histogram: drawHistogram(column.histogram ?? []),
  };
}

export function presentStats(columns: readonly ColumnStats[], display: Display): string {
  if (columns.length === 0) return "";
  const omitted = [columns.some(({ others }) => others > 0) ? "" : "others", display.isTerminal ? "" : "histogram"];
  const draw = (width: number, headings?: readonly string[]): string =>
    display.table(
      columns.map((column) => {
        const cells = Object.entries(describe(column, width));
        return Object.fromEntries(
          cells.filter(([name]) => !omitted.includes(name) && (headings?.includes(name) ?? true)),
        );
      }),
    );
  const fits = (table: string): boolean => table.split("\n").every((line) => displayWidth(line) <= display.width);
  const drawToFit = (headings: readonly string[]): string => {
    let table = "";
    for (const width of CUTS) if (fits((table = draw(width, headings)))) break;
    return table;
  };
  const whole = draw(display.isTerminal ? CUTS[0]! : Infinity);
  const tables = !display.isTerminal || fits(whole) ? [whole] : [drawToFit(COUNTS), drawToFit(VALUES)];
  const hasEstimate = columns.some(({ distinctIsEstimate }) => distinctIsEstimate);
  return [...tables, ...(hasEstimate ? ['A distinct count with "est" is an estimate.'] : [])].join("\n\n");
}
