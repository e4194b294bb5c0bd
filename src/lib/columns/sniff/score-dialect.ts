import type { Dialect } from "../scan/batch.js";
import { QUOTED, STRAY_QUOTE } from "../scan/scan-records.js";
import { classify, isValue } from "../values/classify.js";
import { findMode, shareOf, type SampleCell, type SampleRow } from "./sample.js";

/** A file's first records, cut by one dialect. */
export interface Trial {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  /** Whether a quote was left open. */
  readonly isBroken: boolean;
}

/** How far each usual separator is trusted. A tab is hardly ever part of a cell; a comma often is. */
export const USUAL_SEPARATORS: ReadonlyMap<string, number> = new Map([
  [",", 1],
  [";", 1.02],
  ["\t", 1.2],
  ["|", 1],
]);
const UNUSUAL_TRUST = 0.72;
const COMPOUND_TRUST = 1.1;

/** How much a cell looks like one whole value, and not like several that were left joined or one that was cut. */
function scoreCell({ text, flags, look }: SampleCell): number {
  if (flags & STRAY_QUOTE) return 0.2;
  if (flags & QUOTED || isValue(look)) return 1;
  if (look === "empty") return 0.8;
  if (text.includes("\t")) return 0.15;
  if (/[,;|#:] ?["']\S|\S["'] ?[,;|#]|^[^"]*\D"$/.test(text)) return 0.3;
  if (/^[^([{]*[)\]}]|[([{][^)\]}]*$/.test(text.slice(0, 200))) return 0.45;
  if (/[;|]/.test(text)) return /[;|]\S/.test(text) ? 0.45 : 0.7;
  if (/,\S/.test(text)) return /^[\d.,-]+$/.test(text) ? 0.75 : 0.55;
  return text.includes(",") ? 0.75 : 0.9;
}

function scoreRow({ cells }: SampleRow): number {
  const scores = cells.slice(0, 200).map(scoreCell);
  return (scores.reduce((sum, score) => sum + score) / scores.length) * 0.6 + Math.min(...scores) * 0.4;
}

/** Whether some column holds numbers, dates or the like in nearly every row. */
function hasValueColumn(rows: readonly SampleRow[]): boolean {
  const body = rows.length > 1 ? rows.slice(1) : rows;
  const columns = body[0]?.cells.slice(0, 200) ?? [];
  return columns.some((_, column) => shareOf(body, ({ cells }) => isValue(cells[column]?.look ?? "empty")) >= 0.7);
}

const joinCells = ({ cells }: SampleRow, separator: string): string => cells.map(({ text }) => text).join(separator);

/** Whether the lines are better read as one column whose values happen to hold the separator. */
function isOneColumn(
  { dialect: { separator }, rows }: Trial,
  table: readonly SampleRow[],
  lines: readonly string[],
  regular: number,
): boolean {
  const titles = rows.length - table.length;
  const areValues =
    shareOf(table.slice(titles > 0 ? 0 : 1), (row) => isValue(classify(joinCells(row, separator)))) > 0.9;
  const isQuoted = shareOf(table, ({ cells }) => cells.some(({ flags }) => (flags & QUOTED) !== 0)) > 0.5;
  const split = shareOf(table, ({ cells }) => cells.length > 1);
  if (USUAL_SEPARATORS.has(separator)) {
    if (titles === 0)
      return (
        rows.length > 2 &&
        split < 0.5 &&
        table.filter(({ cells }) => cells.length > 1).length < 2 &&
        !isQuoted &&
        rows.length > 5
      );
    if (split < 0.6 || (table.length < 2 && titles > 1) || (titles > 3 && table.length < 3 && !isQuoted)) return true;
    if (separator !== "," || titles > 1 || isQuoted) return false;
    // A name above 1,5 and 2,5, or above Smith, John.
    const isProse = shareOf(lines.slice(1), (line) => !/,\S/.test(line)) > 0.9 && !hasValueColumn(table);
    return (
      isProse ||
      (shareOf(table, (row) => classify(joinCells(row, ",")) === "number") > 0.9 && !/\s/.test(lines[1] ?? ""))
    );
  }

  const width = table[0]?.cells.length ?? 0;
  const hasEmptyColumn = table[0]?.cells.some((_, column) => table.every(({ cells }) => !cells[column]?.text));
  if (areValues || (hasEmptyColumn && width < 4)) return true;
  const isNumeric = shareOf(table, ({ cells }) => shareOf(cells, ({ look }) => isValue(look)) > 0.6) > 0.6;
  if (table.length === 1) return !(titles === 0 && (isNumeric || /[\0-\x1f]/.test(separator)) && width > 2);
  // Text holds spaces and colons often enough, so under a title only a named table or one of numbers is believed.
  const isNamed = table[0]?.cells.every(({ look }) => look === "text") === true && hasValueColumn(table);
  if (titles > 0)
    return regular < 0.8 || !((isNumeric && (titles > 1 || width > 2 || separator[0] === " ")) || isNamed);
  if (separator[0] !== " ") return regular < 0.8;
  if (isQuoted && hasValueColumn(table)) return regular < 0.3;
  const isAligned = shareOf(lines, (line) => /\S {2,}\S/.test(line)) >= 0.5;
  return regular < 0.8 || !(isAligned || hasValueColumn(table) || isQuoted || (width > 2 && table.length > 2));
}

/**
 * How well a dialect explains a file: rows of one width, made of whole values. 0 means that it does not apply.
 *
 * @param lines - The same sample as plain lines.
 */
export function scoreDialect(trial: Trial, lines: readonly string[]): number {
  const { dialect, rows, isBroken } = trial;
  const first = rows.findIndex(({ cells }) => cells.length > 1);
  if (first < 0) return 0;
  const table = rows.slice(first);
  const width = findMode(table.map(({ cells }) => cells.length).filter((length) => length > 1));
  const regular = shareOf(table, ({ cells }) => cells.length === width);
  if (isOneColumn(trial, table, lines, regular)) return 0;

  const fitOf = ({ cells }: SampleRow): number => (cells.length === width ? 1 : cells.length > 1 ? 0.55 : 0.1);
  const mean = table.reduce((sum, row) => sum + fitOf(row) * scoreRow(row), 0) / table.length;
  const reach = 0.5 + (0.5 * table.length) / rows.length;
  const start = rows[0]?.cells.length === width ? 1 : first === 0 ? 0.85 : 0.7;
  const isCompound = dialect.separator.length > 1 && !dialect.isRun;
  const trust = USUAL_SEPARATORS.get(dialect.separator) ?? (isCompound ? COMPOUND_TRUST : UNUSUAL_TRUST);
  // Between readings that are otherwise as good, the one that finds more cells has explained more.
  const breadth = 1 - 0.1 / (width ?? 1);
  return mean * reach * start * trust * breadth * (isBroken ? 0.8 : 1);
}
