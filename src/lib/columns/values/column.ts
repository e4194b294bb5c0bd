import type { Column } from "../options.js";
import { needsDateOrder, parseDate, type DateOrder, type Moment } from "./dates.js";
import { normaliseNumber, type DecimalMark } from "./numbers.js";

/** A column, with all that is known of how its values are spelled. */
export interface ColumnFormat extends Column {
  /** Whether the user gave the type. */
  readonly isImposed: boolean;
  /** The decimal mark that the column shows or the user gave. */
  readonly mark: DecimalMark | undefined;
  /** The mark that the rest of the file suggests, for a value such as `1,234` in a column that shows none. */
  readonly likelyMark: DecimalMark | undefined;
  readonly order: DateOrder | undefined;
  readonly allowShortYear: boolean;
  /** What a cell must match. Its first group, if it has one, is the value. */
  readonly pattern: RegExp | undefined;
  /** Whether the sample had no value. */
  readonly isEmpty: boolean;
  /** Why the values are left as text although they are numbers or dates. */
  readonly doubt?: string;
}

export function isNumeric({ type }: Column): boolean {
  return type === "integer" || type === "decimal";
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

/** A cell as a normalised number, or undefined if it is none or could be two. */
export function readNumber(text: string, { mark, likelyMark }: ColumnFormat): string | undefined {
  if (mark !== undefined) return normaliseNumber(text, mark);
  const [withPoint, withComma] = [normaliseNumber(text, "."), normaliseNumber(text, ",")];
  if (withPoint === undefined || withComma === undefined) return withPoint ?? withComma;
  if (likelyMark === ",") return withComma;
  return likelyMark === "." || !text.includes(",") ? withPoint : undefined;
}

/** A cell as a moment, or undefined if it is none or could be two. */
export function readMoment(text: string, { order, allowShortYear }: ColumnFormat): Moment | undefined {
  if (order !== undefined || !needsDateOrder(text)) return parseDate(text, order ?? "dmy", allowShortYear);
  const [dayFirst, monthFirst] = [parseDate(text, "dmy", allowShortYear), parseDate(text, "mdy", allowShortYear)];
  if (dayFirst === undefined || monthFirst === undefined) return dayFirst ?? monthFirst;
  return dayFirst.milliseconds === monthFirst.milliseconds ? dayFirst : undefined;
}

export function readBoolean(text: string): boolean | undefined {
  return /^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined;
}
