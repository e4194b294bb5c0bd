// Finds what can be charted in a sample of rows, and the chart that suits it.
import { toCell } from "../../../util/cells.js";
import type { ChartChoice, ChartColumn, ChartKind } from "../protocol.js";
import { isEmpty, toNumber, toSeconds } from "./cells.js";

/** A column of the chart. It may lie inside a cell, as `stats.mean` does. */
export interface ProfiledColumn extends ChartColumn {
  readonly path: readonly string[];
  /** Whether its values never go down, as those of a date or a counter do. */
  readonly isRising: boolean;
  /** Whether a value tells nothing of the next, so that a line through many of them would be a blur. */
  readonly isNoise: boolean;
  readonly distinctCount: number;
}

const MAX_CHART_COLUMNS = 100;
const MAX_DEPTH = 3;
/** A column with a few markers such as `NA` is still one of numbers. */
const MIN_SHARE_OF_TYPE = 0.8;
/** Up to this many rows, a bar for each is easy to read. */
const FEW_ROWS = 40;
/** Up to this many rows, a line can be followed however much it jumps. */
const MAX_ROWS_OF_NOISY_LINE = 2000;
const MIN_CORRELATION = 0.2;
/** Among many columns, one with such a name is most likely the result. */
const HEADLINE = /^(median|mean|value|amount|total)$/i;
const IDENTIFIER = /(^|[\W_])(id|index|row|no)$|^#$/i;

export function readPath(item: unknown, path: readonly string[]): unknown {
  let value = item;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Readonly<Record<string, unknown>>)[key];
  }
  return value;
}

/** @param header - The table's columns. It gives their order, which an object loses for keys such as `2024`. */
export function profileColumns(
  sample: readonly unknown[],
  header: readonly string[] = [],
  hasDecimalComma = false,
): ProfiledColumn[] {
  const found = new Map<string, { readonly name: string; readonly path: string[]; readonly cells: unknown[] }>();
  const collect = (value: unknown, path: string[], name: string): void => {
    if (typeof value === "object" && value !== null) {
      if (path.length === MAX_DEPTH) return;
      for (const key of Object.keys(value).slice(0, MAX_CHART_COLUMNS)) {
        const part = Array.isArray(value) ? String(Number(key) + 1) : key;
        collect(
          Reflect.get(value, key),
          [...path, key],
          path.length > 0 ? `${name}.${part}` : Array.isArray(value) ? `column ${part}` : part,
        );
      }
    } else if (!isEmpty(value)) {
      const key = path.join("\0");
      if (!found.has(key) && found.size < MAX_CHART_COLUMNS) found.set(key, { name, path, cells: [] });
      found.get(key)?.cells.push(value);
    }
  };
  for (const item of sample) collect(item, [], "value");

  const columns = [...found.values()].map(({ name, path, cells }): ProfiledColumn => {
    const numbers = cells.map((cell) => toNumber(cell, hasDecimalComma)).filter(Number.isFinite);
    const isNumber = numbers.length >= cells.length * MIN_SHARE_OF_TYPE;
    const values = isNumber ? numbers : cells.map(toSeconds).filter(Number.isFinite);
    const type = isNumber ? "number" : values.length >= cells.length * MIN_SHARE_OF_TYPE ? "time" : "text";
    const distinctCount = new Set(cells.map(toCell)).size;
    const neverFalls = values.every((value, index) => index === 0 || value >= (values[index - 1] ?? value));
    const isRising = type !== "text" && distinctCount > 1 && neverFalls;
    return { name, path, type, distinctCount, isRising, isNoise: correlateNeighbours(values) < MIN_CORRELATION };
  });
  const rank = ({ path }: ProfiledColumn): number => header.indexOf(path[0] ?? "");
  return columns.sort((a, b) => rank(a) - rank(b));
}

/** The autocorrelation at lag 1: near 0 for independent draws, and near 1 for a smooth series. */
function correlateNeighbours(values: readonly number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const sumProducts = (lag: number): number =>
    values.reduce((sum, value, index) => sum + (value - mean) * ((values[index + lag] ?? mean) - mean), 0);
  return sumProducts(1) / sumProducts(0);
}

/**
 * Completes what the user has chosen. A column that does not suit the kind of chart is replaced.
 *
 * @returns Undefined where no column has numbers.
 */
export function chooseChart(
  columns: readonly ProfiledColumn[],
  rowCount: number,
  wanted: Partial<ChartChoice> = {},
): ChartChoice | undefined {
  const where = (test: (column: ProfiledColumn) => boolean): number[] =>
    columns.flatMap((column, index) => (test(column) ? index : []));
  const numbers = where(({ type }) => type === "number");
  if (numbers.length === 0) return undefined;
  const labels = where(({ type, distinctCount }) => type === "text" && distinctCount <= FEW_ROWS).sort(
    (a, b) => (columns[b]?.distinctCount ?? 0) - (columns[a]?.distinctCount ?? 0),
  );
  const [time] = [
    ...where(({ type, isRising }) => type === "time" && isRising),
    ...where(({ type }) => type === "time"),
  ];
  const counter = numbers.length > 1 && columns[numbers[0] ?? 0]?.isRising ? numbers[0] : undefined;
  const axis = time ?? counter;
  // The columns that measure something come first: those that vary, and that neither count nor name the rows.
  const isMeasure = (index: number): boolean =>
    index !== axis && (columns[index]?.distinctCount ?? 0) > 1 && !IDENTIFIER.test(columns[index]?.name ?? "");
  const isHeadline = (index: number): boolean => HEADLINE.test(columns[index]?.name ?? "");
  const measures = numbers.filter(isMeasure).sort((a, b) => Number(isHeadline(b)) - Number(isHeadline(a)));
  const ranked = [...measures, ...numbers.filter((index) => !isMeasure(index) && index !== axis), ...numbers];

  const chooseKind = (): ChartKind => {
    if (rowCount <= FEW_ROWS && labels.length > 0 && !columns[time ?? -1]?.isRising) return "bar";
    const isBlur = rowCount > MAX_ROWS_OF_NOISY_LINE && columns[ranked[0] ?? 0]?.isNoise;
    if (axis !== undefined && (columns[axis]?.isRising || columns[axis]?.distinctCount === rowCount) && !isBlur)
      return "line";
    if (measures.length > 1) return "scatter";
    return rowCount <= FEW_ROWS / 2 ? "bar" : "histogram";
  };
  const kind = wanted.kind ?? chooseKind();
  const pairs = kind === "scatter" && measures.length > 1;
  const y = numbers.find((index) => index === wanted.y) ?? ranked[pairs && !isHeadline(ranked[0] ?? 0) ? 1 : 0] ?? 0;
  const defaults: Record<ChartKind, number | undefined> = {
    histogram: undefined,
    bar: labels[0] ?? (rowCount <= FEW_ROWS ? axis : where(({ type }) => type === "text")[0]),
    line: axis,
    scatter: pairs ? measures.find((index) => index !== y) : axis,
  };
  const type = typeof wanted.x === "number" ? columns[wanted.x]?.type : undefined;
  const suits = kind !== "histogram" && (wanted.x === null || (type && (kind === "bar" || type !== "text")));
  return { kind, x: (suits ? wanted.x : defaults[kind]) ?? null, y, aggregate: wanted.aggregate ?? "mean" };
}
