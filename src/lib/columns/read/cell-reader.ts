import { quoteForShell } from "mytool";
import { faultAt, locate, show, warn, type Place } from "../messages.js";
import type { CellValue } from "../options.js";
import type { Batch } from "../scan/batch.js";
import { NON_ASCII, STRAY_QUOTE } from "../scan/scan-records.js";
import type { Table } from "../sniff/open-table.js";
import { extractValue, readBoolean, readMoment, readNumber, type ColumnFormat } from "../values/column.js";
import { formatMoment, parseDate } from "../values/dates.js";
import { isCode, normaliseNumber, toExactValue } from "../values/numbers.js";

const NOUNS = { integer: "an integer", decimal: "a number", date: "a date", boolean: "true or false", text: "text" };

/** Reads any cell with every check. The row builder takes the usual spellings by a shorter way. */
export class CellReader {
  readonly #warned = new Set<string>();

  constructor(private readonly table: Table) {}

  /** Says a thing once for each `topic`, as a fault in one row is often in a million. */
  warnOnce(topic: string, place: Place, describe: () => string): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    warn(this.table.body.source.context, `${locate(place)}: ${describe()}`);
  }

  readText(batch: Batch, record: number, index: number): string {
    const cell = batch.firstCellOf(record) + index;
    const text = batch.textOf(cell);
    const flags = batch.flagsOf(cell);
    if (flags & NON_ASCII && this.table.options.errors !== "replace" && batch.isDamaged(cell, text)) {
      const problem = `${show(text)} has bytes that are not valid ${this.table.body.source.encoding.name}.`;
      const advice = "Name the encoding with --encoding, or use --errors replace.";
      throw faultAt(this.#place(batch, record, index), "BAD_ENCODING", `${problem} ${advice}`);
    }
    if (flags & STRAY_QUOTE) {
      this.warnOnce(
        "quote",
        this.#place(batch, record, index),
        () => `the quotes in ${show(text)} do not enclose it, so such cells are taken as they stand. See --quote.`,
      );
    }
    return text;
  }

  readValue(batch: Batch, record: number, index: number): CellValue {
    const column = this.table.columns[index]!;
    const whole = this.readText(batch, record, index);
    const text = extractValue(whole, column.pattern);
    if (text !== undefined && column.type === "text") return text;
    if (text?.trim() === "") return null;
    const value = text === undefined ? undefined : convert(text.trim(), column);
    if (typeof value === "string") {
      const kind = column.type === "date" ? "a JavaScript date" : "a JavaScript number";
      this.warnOnce(
        `exact ${index}`,
        this.#place(batch, record, index),
        () => `${show(whole)} has more digits than ${kind} holds, so such values are given as text.`,
      );
    }
    if (value !== undefined) return value;
    if (this.table.options.keepTextWhenBadType) return whole;
    const problem = text === undefined ? "does not match the column's --regex" : explain(text.trim(), column);
    const advice = `Use --keep-text-when-bad-type to keep such cells as text, or --types ${quoteForShell(`${column.name}=text`)} for the whole column.`;
    throw faultAt(this.#place(batch, record, index), "BAD_TYPE", `${show(whole)} ${problem}. ${advice}`);
  }

  #place(batch: Batch, record: number, index: number): Place {
    return { file: batch.file, line: batch.lineOf(record), column: this.table.columns[index]?.name ?? index + 1 };
  }
}

/** The value of a text, undefined if it has none, or a string if only that holds all of its digits. */
export function convert(text: string, column: ColumnFormat): CellValue | undefined {
  if (column.type === "boolean") return readBoolean(text);
  if (column.type === "date") {
    const moment = readMoment(text, column);
    return moment && (moment.finerDigits === "" ? new Date(moment.milliseconds) : formatMoment(moment));
  }
  const number = isCode(text) && !column.isImposed ? undefined : readNumber(text, column);
  const value = number === undefined ? undefined : (toExactValue(number) ?? number);
  const isRefused =
    column.isImposed && column.type === "integer" && typeof value !== "bigint" && !Number.isInteger(value);
  return isRefused ? undefined : value;
}

function explain(text: string, column: ColumnFormat): string {
  if (column.type === "date" && (parseDate(text, "dmy", true) ?? parseDate(text, "mdy", true))) {
    return "is not spelled as the column's other dates are, and may need --date-order dmy or mdy";
  }
  if (
    column.type !== "date" &&
    column.type !== "boolean" &&
    (normaliseNumber(text, ".") ?? normaliseNumber(text, ","))
  ) {
    if (isCode(text) && !column.isImposed) return "would lose its first character as a number";
    if (readNumber(text, column) === undefined)
      return "is not spelled as the column's other numbers are, and may need --decimal point or comma";
  }
  return `is not ${NOUNS[column.type]}`;
}
