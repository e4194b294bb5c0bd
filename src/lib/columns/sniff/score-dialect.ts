import type { Dialect } from "../scan/batch.js";
import { QUOTED, STRAY_QUOTE } from "../scan/scan-records.js";
import { classify, isValue, type Look } from "../values/classify.js";
import { isCode } from "../values/numbers.js";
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
/** For a control character, or a symbol that comes many times in every line. */
const STRIKING_TRUST = 0.92;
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

/** The rows from the first that the separator splits, and what is known of them. */
interface Split {
  readonly separator: string;
  readonly table: readonly SampleRow[];
  /** How many rows come before. */
  readonly titles: number;
  readonly width: number;
  /** The share of the rows that have that width. */
  readonly regular: number;
  readonly isQuoted: boolean;
}

const classifyWhole = ({ cells }: SampleRow, separator: string): Look =>
  classify(cells.map(({ text }) => text).join(separator));

/** A usual separator is believed, unless the lines read better as one column of prose or of numbers such as 1,5. */
function believeUsual({ separator, table, titles, isQuoted }: Split, lines: readonly string[]): boolean {
  const splitRows = table.filter(({ cells }) => cells.length > 1).length;
  const isSpaced =
    shareOf(lines, (line) =>
      line
        .split(separator)
        .slice(1)
        .every((part) => /^ |^$/.test(part)),
    ) > 0.9;
  const isProse = isSpaced && (separator === "," || separator === ";") && !isQuoted && !hasValueColumn(table);
  if (titles === 0)
    return (
      isQuoted ||
      !((splitRows < 2 && table.length > 5) || (isProse && splitRows < 0.6 * table.length && table.length > 3))
    );
  if (
    splitRows < 0.6 * table.length ||
    (table.length < 2 && titles > 1) ||
    (titles > 3 && table.length < 3 && !isQuoted)
  )
    return false;
  if (isProse && (titles === 1 || splitRows < table.length)) return false;
  return (
    separator !== "," ||
    titles > 1 ||
    isQuoted ||
    isSpaced ||
    shareOf(table, (row) => classifyWhole(row, ",") === "number") <= 0.9
  );
}

/** Text holds spaces and colons often enough, so any other separator has to make a regular table. */
function believeUnusual(
  { separator, table, titles, width, regular, isQuoted }: Split,
  lines: readonly string[],
): boolean {
  const [first] = table as [SampleRow];
  const hasEmptyColumn = first.cells.some((_, column) => table.every(({ cells }) => !cells[column]?.text));
  const areValues = shareOf(table.slice(titles > 0 ? 0 : 1), (row) => isValue(classifyWhole(row, separator))) > 0.9;
  if (areValues || (hasEmptyColumn && width < 4)) return false;
  const isMeasure = ({ look, text }: SampleCell): boolean => isValue(look) && !isCode(text);
  const isNumeric = shareOf(table, ({ cells }) => shareOf(cells, isMeasure) > 0.7) > 0.6;
  if (table.length === 1) return titles === 0 && (isNumeric || /[\0-\x1f]/.test(separator)) && width > 2;
  const hasValues = hasValueColumn(table);
  if (titles > 0) {
    const isNamed = hasValues && first.cells.every(({ look }) => look === "text");
    return regular >= 0.8 && (isNamed || (isNumeric && (titles > 1 || width > 2 || separator[0] === " ")));
  }
  if (separator[0] !== " ") return regular >= 0.8;
  if (isQuoted && hasValues) return regular >= 0.3;
  const isAligned = shareOf(lines, (line) => /\S {2,}\S/.test(line)) >= 0.5;
  const areWords = width > 2 && table.length > 2 && regular === 1 && new Set(lines).size > 0.9 * lines.length;
  return regular >= 0.8 && (isAligned || isQuoted || areWords || (hasValues && first.cells.length === width));
}

/**
 * How well a dialect explains a file: rows of one width, made of whole values. 0 means that it does not apply.
 *
 * @param lines - The same sample as plain lines.
 */
export function scoreDialect({ dialect, rows, isBroken }: Trial, lines: readonly string[]): number {
  const first = rows.findIndex(({ cells }) => cells.length > 1);
  if (first < 0) return 0;
  const table = rows.slice(first);
  const width = findMode(table.map(({ cells }) => cells.length).filter((length) => length > 1)) ?? 1;
  const regular = shareOf(table, ({ cells }) => cells.length === width);
  const isQuoted = shareOf(table, ({ cells }) => cells.some(({ flags }) => (flags & QUOTED) !== 0)) > 0.5;
  const isUsual = USUAL_SEPARATORS.has(dialect.separator);
  const split = { separator: dialect.separator, table, titles: first, width, regular, isQuoted };
  if (!(isUsual ? believeUsual : believeUnusual)(split, lines)) return 0;

  const fitOf = ({ cells }: SampleRow): number => (cells.length === width ? 1 : cells.length > 1 ? 0.55 : 0.1);
  const mean = table.reduce((sum, row) => sum + fitOf(row) * scoreRow(row), 0) / table.length;
  if (!isUsual && mean < 0.5 && !isQuoted) return 0;
  const reach = 0.5 + (0.5 * table.length) / rows.length;
  const start = rows[0]?.cells.length === width ? 1 : first === 0 ? 0.85 : 0.7;
  const isCompound = dialect.separator.length > 1 && !dialect.isRun;
  const isStriking = dialect.separator[0] !== " " && (width > 4 || /[\0-\x1f]/.test(dialect.separator));
  const trust =
    USUAL_SEPARATORS.get(dialect.separator) ??
    (isCompound ? COMPOUND_TRUST : isStriking ? STRIKING_TRUST : UNUSUAL_TRUST);
  // Between readings that are otherwise as good, the one that finds more cells has explained more.
  const breadth = 1 - 0.1 / width;
  return mean * reach * start * trust * breadth * (isBroken ? 0.8 : 1);
}
