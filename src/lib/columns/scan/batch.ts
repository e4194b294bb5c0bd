import type { CommandError } from "mytool";
import { findAddon } from "../addon.js";
import { isDamaged, UTF8, type Codec } from "../input/codec.js";
import { faultAt } from "../messages.js";
import type { Dialect } from "./dialect.js";
import {
  CELL_FIELDS,
  CR,
  ESCAPED,
  LF,
  NON_ASCII,
  QUOTED,
  RECORD_FIELDS,
  RecordKind,
  scanRecords,
  Stop,
  type Recovery,
} from "./scan-records.js";

export const MAX_RECORD_BYTES = 64_000_000;
export const MAX_COLUMNS = 100_000;
/** Few enough that a batch stays in the processor's cache, and its rows die young. */
export const BATCH_RECORDS = 512;
/** For loops that make no objects of the records, so that the fixed cost of a batch matters more. */
export const LARGE_BATCH_RECORDS = 4096;

/** A batch starts with room for this many cells. It grows to hold rows of the usual width, and then a few of any width. */
const FIRST_CELLS = 256;
const USUAL_WIDTH = 8;
const FEW_RECORDS = 32;

/** Some whole records of a file, as ranges of its bytes. Each scan replaces them. */
export class Batch {
  bytes: Buffer = Buffer.alloc(0);
  codec: Codec = UTF8;
  count = 0;
  /** The number of the first record's line in the file. */
  firstLine = 1;
  readonly records: Int32Array;
  cells: Int32Array;
  /** The separator in the encoding that `codec` had at the last scan. */
  #separator: Buffer | undefined;
  /** The records' bytes as Latin-1, once they are needed. A slice of it is far cheaper than decoding a cell. */
  #text: string | undefined;

  constructor(
    readonly file: string,
    readonly dialect: Dialect,
    private readonly strip: boolean,
    private readonly capacity = BATCH_RECORDS,
  ) {
    this.records = new Int32Array((capacity + 2) * RECORD_FIELDS);
    this.cells = new Int32Array(FIRST_CELLS * CELL_FIELDS);
  }

  /** Takes as many records as fit, and no more than `limit`, from a range that ends with a line end. */
  scan(
    bytes: Buffer,
    start: number,
    end: number,
    codec: Codec,
    firstLine: number,
    options: Recovery & { readonly limit?: number } = {},
  ): void {
    const { dialect, strip, cells } = this;
    const { limit = Infinity, oneLineFrom, allowsInnerQuotes } = options;
    if (codec !== this.codec) this.#separator = undefined;
    const separator = (this.#separator ??= codec.encode(dialect.separator));
    this.#text = undefined;
    this.bytes = bytes;
    this.codec = codec;
    this.firstLine = firstLine;
    const records = this.records.subarray(0, (limit + 2) * RECORD_FIELDS);
    const quote = dialect.quote === "" ? -1 : dialect.quote.charCodeAt(0);
    const isUsual =
      separator.length <= 1 &&
      dialect.quote !== "'" &&
      !dialect.isRun &&
      !dialect.backslash &&
      codec.leads === undefined &&
      oneLineFrom === undefined &&
      !allowsInnerQuotes;
    const addon = isUsual ? findAddon() : undefined;
    if (addon !== undefined) {
      this.count = addon.scanRecords(bytes, start, end, separator[0] ?? -1, quote, strip, records, cells);
    } else {
      const { isRun, backslash } = dialect;
      const syntax = { separator, isRun, quote, backslash, strip, leads: codec.leads, oneLineFrom, allowsInnerQuotes };
      this.count = scanRecords(bytes, start, end, syntax, records, cells);
    }
    if (this.stop === Stop.full && this.#growCells(records.length / RECORD_FIELDS - 2))
      this.scan(bytes, start, end, codec, firstLine, options);
  }

  /** Makes room for more cells, if the last scan took too few of the records that were wanted. */
  #growCells(wanted: number): boolean {
    const isWide = this.count < Math.min(wanted, FEW_RECORDS);
    const usual = this.capacity * USUAL_WIDTH * CELL_FIELDS;
    const length = this.cells.length >= usual && isWide ? MAX_COLUMNS * CELL_FIELDS : usual;
    if (this.count >= wanted || length <= this.cells.length) return false;
    this.cells = new Int32Array(length);
    return true;
  }

  /** Replaces the records with the first one, read in another way. */
  rescanFirst(end: number, recovery: Recovery): void {
    this.scan(this.bytes, this.startOf(0), end, this.codec, this.firstLine, { ...recovery, limit: 1 });
  }

  /** Keeps only the first records. */
  truncate(count: number): void {
    this.count = count;
    this.records[count * RECORD_FIELDS + 3] = Stop.full;
  }

  /** Counts each record as one line, however many line breaks its cells hold. */
  numberByRecord(): void {
    for (let record = 0; record <= this.count; record++) this.records[record * RECORD_FIELDS + 2] = record;
  }

  setKind(record: number, kind: number): void {
    this.records[record * RECORD_FIELDS + 3] = kind;
  }

  get stop(): number {
    return this.records[this.count * RECORD_FIELDS + 3]!;
  }

  /** This method and the next two also take `count`, which stands for the first record that was not taken. */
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

  /** Whether a record holds nothing but separators and spaces, or is a comment. */
  isBlank(record: number): boolean {
    return this.records[record * RECORD_FIELDS + 3] !== RecordKind.row;
  }

  isComment(record: number): boolean {
    return this.records[record * RECORD_FIELDS + 3] === RecordKind.comment;
  }

  flagsOf(cell: number): number {
    return this.cells[cell * CELL_FIELDS + 2]!;
  }

  isEmptyCell(cell: number): boolean {
    return this.cells[cell * CELL_FIELDS] === this.cells[cell * CELL_FIELDS + 1];
  }

  /** A range of the records' bytes, each as one character. */
  sliceLatin1(start: number, end: number): string {
    const first = this.records[0]!;
    return (this.#text ??= this.bytes.toString("latin1", first, this.startOf(this.count))).slice(
      start - first,
      end - first,
    );
  }

  /** A cell's text by the quickest way, if it is ASCII and has no quote to undo. */
  plainTextOf(cell: number): string | undefined {
    const { cells } = this;
    const at = cell * CELL_FIELDS;
    return (cells[at + 2]! & ~QUOTED) === 0 ? this.sliceLatin1(cells[at]!, cells[at + 1]!) : undefined;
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
    const position = { file: this.file, line: this.lineOf(1), column: this.firstCellOf(1) + 1 };
    const limit = `the limit of ${MAX_RECORD_BYTES / 1e6} MB for a record`;
    const advice = "If quotes are plain characters in this file, use --quote none.";
    if (this.stop === Stop.full) {
      const problem = `the record is past the limit of ${MAX_COLUMNS.toLocaleString("en")} columns.`;
      return faultAt(position, "TOO_MANY_COLUMNS", problem);
    }
    if (this.stop === Stop.badQuote) {
      const problem = "the quote that opens here runs on to a later line, and ends in the middle of a cell.";
      return faultAt(position, "UNCLOSED_QUOTE", `${problem} It may be unclosed. ${advice}`);
    }
    if (this.stop === Stop.openQuote && (isLast || pending > MAX_RECORD_BYTES)) {
      const problem = `unclosed quote: it is still open at ${isLast ? "the end of the file" : limit}.`;
      return faultAt(position, isLast ? "UNCLOSED_QUOTE" : "RECORD_TOO_LONG", `${problem} ${advice}`);
    }
    return pending > MAX_RECORD_BYTES ? faultAt(position, "RECORD_TOO_LONG", `the line is past ${limit}.`) : undefined;
  }
}

/** Where the last whole line ends. A CR at the very end may be half of a CRLF, unless nothing follows. */
export function findLastLineEnd(bytes: Buffer, length: number, isLast: boolean): number {
  const afterLf = bytes.subarray(0, length).lastIndexOf(LF) + 1;
  return afterLf + bytes.subarray(afterLf, Math.max(afterLf, isLast ? length : length - 1)).lastIndexOf(CR) + 1;
}
