import type { CommandError } from "mytool";
import { findAddon } from "../addon.js";
import { isDamaged, UTF8, type Codec } from "../input/codec.js";
import { faultAt } from "../messages.js";
import { CELL_FIELDS, CR, ESCAPED, LF, NON_ASCII, RECORD_FIELDS, scanRecords, Stop } from "./scan-records.js";

export const MAX_RECORD_BYTES = 64_000_000;
export const MAX_COLUMNS = 100_000;
/** Few enough that a batch stays in the processor's cache, and its rows die young. */
export const BATCH_RECORDS = 512;

/** How a file marks its cells. */
export interface Dialect {
  /** Empty for a file of one column, whose lines are never split. */
  readonly separator: string;
  /** Whether the separator is any run of spaces at least as long as `separator`. */
  readonly isRun: boolean;
  /** Empty for none. */
  readonly quote: string;
  /** Whether a backslash escapes a quote inside quotes. */
  readonly backslash: boolean;
}

/** Some whole records of a file, as ranges of its bytes. Each scan replaces them. */
export class Batch {
  bytes: Buffer = Buffer.alloc(0);
  codec: Codec = UTF8;
  count = 0;
  /** The number of the first record's line in the file. */
  firstLine = 1;
  readonly records = new Int32Array((BATCH_RECORDS + 2) * RECORD_FIELDS);
  cells = new Int32Array(BATCH_RECORDS * 8 * CELL_FIELDS);

  constructor(
    readonly file: string,
    readonly dialect: Dialect,
    private readonly strip: boolean,
  ) {}

  /** Takes as many records as fit from a range that ends with a line end. */
  scan(bytes: Buffer, start: number, end: number, codec: Codec, firstLine: number): void {
    Object.assign(this, { bytes, codec, firstLine });
    const { dialect, strip, records, cells } = this;
    const separator = codec.encode(dialect.separator);
    const quote = dialect.quote === "" ? -1 : dialect.quote.charCodeAt(0);
    const isUsual =
      separator.length <= 1 &&
      dialect.quote !== "'" &&
      !dialect.isRun &&
      !dialect.backslash &&
      codec.leads === undefined;
    this.count =
      (isUsual ? findAddon() : undefined)?.scanRecords(
        bytes,
        start,
        end,
        separator[0] ?? -1,
        quote,
        strip,
        records,
        cells,
      ) ?? scanRecords(bytes, start, end, { ...dialect, separator, quote, strip, leads: codec.leads }, records, cells);
    if (this.stop === Stop.full && this.count < 32 && cells.length < MAX_COLUMNS * CELL_FIELDS) {
      this.cells = new Int32Array(MAX_COLUMNS * CELL_FIELDS);
      this.scan(bytes, start, end, codec, firstLine);
    }
  }

  get stop(): number {
    return this.records[this.count * RECORD_FIELDS + 3]!;
  }

  /** `count` is a record too, for this and the next two: the first that was not taken. */
  startOf(record: number): number {
    return this.records[record * RECORD_FIELDS]!;
  }

  firstCellOf(record: number): number {
    return this.records[record * RECORD_FIELDS + 1]!;
  }

  lineOf(record: number): number {
    return this.firstLine + this.records[record * RECORD_FIELDS + 2]!;
  }

  widthOf(record: number): number {
    return this.firstCellOf(record + 1) - this.firstCellOf(record);
  }

  /** Whether a record holds nothing but separators and spaces. */
  isBlank(record: number): boolean {
    return this.records[record * RECORD_FIELDS + 3] === 1;
  }

  flagsOf(cell: number): number {
    return this.cells[cell * CELL_FIELDS + 2]!;
  }

  /** A cell's text. Bytes that are not valid become U+FFFD. */
  textOf(cell: number): string {
    const start = this.cells[cell * CELL_FIELDS]!;
    const end = this.cells[cell * CELL_FIELDS + 1]!;
    const flags = this.flagsOf(cell);
    const text =
      flags & NON_ASCII ? this.codec.decode(this.bytes, start, end) : this.bytes.toString("latin1", start, end);
    return flags & ESCAPED ? this.unescape(text) : text;
  }

  unescape(text: string): string {
    const { quote, backslash } = this.dialect;
    return backslash ? text.replace(/\\(["\\])|"(")/g, "$1$2") : text.replaceAll(quote + quote, quote);
  }

  /** The text in a record's column, which is empty if the record is too short. */
  textAt(record: number, column: number): string {
    return column < this.widthOf(record) ? this.textOf(this.firstCellOf(record) + column) : "";
  }

  isDamaged(cell: number, text: string): boolean {
    return isDamaged(
      text,
      this.codec,
      this.bytes,
      this.cells[cell * CELL_FIELDS]!,
      this.cells[cell * CELL_FIELDS + 1]!,
    );
  }

  /** Why a scan took no record, unless more bytes may help. `pending` counts the bytes that wait. */
  findFault(pending: number, isLast: boolean): CommandError | undefined {
    if (this.count > 0) return undefined;
    const place = { file: this.file, line: this.lineOf(1), column: this.firstCellOf(1) + 1 };
    const limit = `the limit of ${MAX_RECORD_BYTES / 1e6} MB for a record`;
    const advice = "If quotes are plain characters in this file, use --quote none.";
    if (this.stop === Stop.full) {
      const problem = `the record is past the limit of ${MAX_COLUMNS.toLocaleString("en")} columns.`;
      return faultAt(place, "TOO_MANY_COLUMNS", problem);
    }
    if (this.stop === Stop.badQuote) {
      const problem = "the quote that opens here runs on to a later line, and ends in the middle of a cell.";
      return faultAt(place, "UNCLOSED_QUOTE", `${problem} It may be unclosed. ${advice}`);
    }
    if (this.stop === Stop.openQuote && (isLast || pending > MAX_RECORD_BYTES)) {
      const problem = `unclosed quote: it is still open at ${isLast ? "the end of the file" : limit}.`;
      return faultAt(place, isLast ? "UNCLOSED_QUOTE" : "RECORD_TOO_LONG", `${problem} ${advice}`);
    }
    return pending > MAX_RECORD_BYTES ? faultAt(place, "RECORD_TOO_LONG", `the line is past ${limit}.`) : undefined;
  }
}

/** Where the last whole line ends. A CR at the very end may be half of a CRLF, unless nothing follows. */
export function findLastLineEnd(bytes: Buffer, length: number, isLast: boolean): number {
  const afterLf = bytes.subarray(0, length).lastIndexOf(LF) + 1;
  return afterLf + bytes.subarray(afterLf, Math.max(afterLf, isLast ? length : length - 1)).lastIndexOf(CR) + 1;
}
