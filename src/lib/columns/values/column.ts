import type { Column } from "../options.js";
import type { DateFormat } from "./date-format.js";
import { expandCompactDate, needsDateOrder, parseDate, type DateOrder, type Moment } from "./dates.js";
import { readMonth, readTime, splitAmount, type Measure } from "./measures.js";
import { USUAL_MARKERS, type NullMarkers } from "./null-markers.js";
import { moveSignFirst, narrowDigits, normaliseNumber, type DecimalMark } from "./numbers.js";

/** A column, with all that is known of how its values are spelled. */
export interface ColumnFormat extends Column {
  /** Whether the user gave the type. */
  readonly isImposed: boolean;
  /** The decimal mark that the column shows or the user gave. */
  readonly mark?: DecimalMark;
  /** The mark that the rest of the file suggests, for a value such as `1,234` in a column that shows none. */
  readonly likelyMark?: DecimalMark;
  readonly order?: DateOrder;
  readonly allowShortYear: boolean;
  /** The user's spelling of dates, which is tried before the usual ones. */
  readonly dateFormat?: DateFormat;
  /** What a cell must match. Its first group, if it has one, is the value. */
  readonly pattern?: RegExp;
  readonly markers: NullMarkers;
  /** For a text column, what its cells compare as. */
  readonly measure?: Measure;
  /** Whether the amounts in the sample have several currencies. */
  readonly hasMixedUnits?: boolean;
  /** Whether an empty cell of a text column is null unless it is quoted, as in a file that declares its types. */
  readonly isBareEmptyNull?: boolean;
  /** Whether the sample had no value. */
  readonly isEmpty: boolean;
  /** Why the values are left as text although they are numbers or dates. */
  readonly doubt?: string;
}

/** A column whose cells are taken as they are written. */
export function textColumn(name: string): ColumnFormat {
  return { name, type: "text", isImposed: true, allowShortYear: false, markers: USUAL_MARKERS, isEmpty: false };
}

export function isNumeric({ type }: Column): boolean {
  return type === "integer" || type === "decimal";
}

/** Whether a column's cells are ordered by their values, and not as text. */
export function comparesByValue({ type, measure }: ColumnFormat): boolean {
  return type !== "text" || measure !== undefined;
}

/** Whether a cell such as `12.5` or `2024-05-25` means what it seems to, so that it can be read straight from bytes. */
export function allowsShortcut({ type, pattern, dateFormat, markers }: ColumnFormat): boolean {
  if (pattern !== undefined || dateFormat !== undefined) return false;
  return type === "text" || !markers.areNamed || ![...markers.texts].some((text) => /\d/.test(text));
}

/** The byte that is the decimal mark in a column's plain numbers. */
export function findPlainMark({ mark, likelyMark }: ColumnFormat): number {
  return (mark ?? likelyMark ?? ".").charCodeAt(0);
}

/** The part of a cell that is its value, or undefined if it does not match the column's pattern. */
export function extractValue(text: string, pattern: RegExp | undefined): string | undefined {
  if (pattern === undefined || text === "") return text;
  const match = pattern.exec(text);
  return match === null ? undefined : match.length > 1 ? (match[1] ?? "") : text;
}

/**
 * A cell as a normalised number, or undefined if it is none or could be two. A currency or a percent sign is left out
 * if the type is imposed, or if the column holds amounts.
 */
export function readNumber(cell: string, column: ColumnFormat): string | undefined {
  const { mark, likelyMark } = column;
  const amount = column.isImposed || column.measure === "amount" ? splitAmount(cell) : undefined;
  const text = amount?.number ?? moveSignFirst(narrowDigits(cell), column.isImposed);
  if (mark !== undefined) return normaliseNumber(text, mark);
  const [withPoint, withComma] = [normaliseNumber(text, "."), normaliseNumber(text, ",")];
  if (withPoint === undefined || withComma === undefined) return withPoint ?? withComma;
  if (likelyMark === ",") return withComma;
  return likelyMark === "." || !text.includes(",") ? withPoint : undefined;
}

/** A cell of a column that has a `measure`, as a normalised number: an amount, or a count of seconds or months. */
export function readMeasure(text: string, column: ColumnFormat): string | undefined {
  if (column.measure === "amount") return readNumber(text, column);
  return column.measure === "time" ? readTime(text) : readMonth(text);
}

/** A cell as a moment, or undefined if it is none or could be two. */
export function readMoment(cell: string, column: ColumnFormat): Moment | undefined {
  const { order, allowShortYear } = column;
  const formatted = column.dateFormat?.(cell);
  if (formatted !== undefined) return formatted;
  const text = column.isImposed ? expandCompactDate(cell) : cell;
  if (order !== undefined || !needsDateOrder(text)) return parseDate(text, order ?? "dmy", allowShortYear);
  const [dayFirst, monthFirst] = [parseDate(text, "dmy", allowShortYear), parseDate(text, "mdy", allowShortYear)];
  if (dayFirst === undefined || monthFirst === undefined) return dayFirst ?? monthFirst;
  return dayFirst.milliseconds === monthFirst.milliseconds ? dayFirst : undefined;
}

export function readBoolean(text: string): boolean | undefined {
  return /^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined;
}
