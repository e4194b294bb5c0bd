import { locate, show } from "../messages.js";
import { classify, isValue } from "../values/classify.js";
import { Batch, MAX_RECORD_BYTES } from "./batch.js";
import type { Body } from "./read-batches.js";
import { CR, LF, RecordKind, Stop, STRAY_QUOTE } from "./scan-records.js";

/** What a table's rows are like. It tells a row that a stray quote has taken in from a line of a long cell. */
export interface RowShape {
  readonly width: number;
  /** The columns that hold a number, a date or the like in nearly every row. */
  readonly valueColumns: readonly number[];
  /** Whether the last cell that is named is empty in some of the rows. */
  readonly mayEndEmpty: boolean;
}

/** How many of a record's lines are compared with the table's rows. */
const LINES_TO_COMPARE = 20;

export function describeStrayQuote(text: string): string {
  return (
    `the quotes in ${show(text)} do not pair up, so they are read as plain characters. ` +
    "Other such cells are not reported; --strict-quotes refuses them."
  );
}

/**
 * Fills a batch with a body's records. Beyond what `Batch.scan` does, it marks comments, and it keeps a stray quote
 * from taking in the rows that follow it.
 */
export class RecordScanner {
  readonly batch: Batch;
  /** Holds one line at a time while a record is judged. */
  #probe: Batch | undefined;
  /** The most records that the next scan takes. It drops after a batch was cut short, as scanning on was wasted. */
  #limit: number;

  /** @param warns - Whether to report stray quotes. A look ahead does not, since the reading will. */
  constructor(
    private readonly body: Body,
    private readonly capacity: number,
    private readonly warns: boolean,
  ) {
    this.batch = new Batch(body.source.name, body.dialect, body.strip && body.linePattern === undefined, capacity);
    this.#limit = capacity;
  }

  /**
   * Takes records from a range that ends with a line end. It takes none if more bytes are needed.
   *
   * @param pending - How many bytes wait from `start` on, including those after `end`.
   */
  scan(bytes: Buffer, start: number, end: number, line: number, pending: number, isLast: boolean): Batch {
    const { batch, body } = this;
    batch.scan(bytes, start, end, body.source.encoding.codec, line, { limit: this.#limit });
    this.#limit = Math.min(this.capacity, 2 * this.#limit);
    if (body.source.converted !== undefined) return this.#markConverted(body.source.converted.columns !== undefined);
    if (batch.count === 0) this.#recover(end, pending, isLast);
    else if (batch.lineOf(batch.count) - line > batch.count) this.#checkLongRecords(end);
    for (let record = 0; body.comment !== undefined && record < batch.count; record++) {
      if (this.#isComment(record)) batch.setKind(record, RecordKind.comment);
    }
    const fault = batch.findFault(pending, isLast);
    if (fault !== undefined) throw fault;
    return batch;
  }

  /** Converted text has no stray quote. Where the columns are declared, even a record of nulls is a row. */
  #markConverted(isDeclared: boolean): Batch {
    const { batch } = this;
    const { comment } = this.body;
    batch.numberByRecord();
    for (let record = 0; record < batch.count; record++) {
      if (isDeclared) batch.setKind(record, RecordKind.row);
      else if (comment !== undefined && batch.textAt(record, 0).startsWith(comment))
        batch.setKind(record, RecordKind.comment);
    }
    return batch;
  }

  #isComment(record: number): boolean {
    const { comment } = this.body;
    if (comment === undefined) return false;
    const { bytes } = this.batch;
    const start = this.batch.startOf(record);
    if (comment.charCodeAt(0) < 0x80 && bytes[start] !== comment.charCodeAt(0)) return false;
    const prefix = this.batch.codec.encode(comment);
    return bytes.subarray(start, start + prefix.length).equals(prefix);
  }

  /** Reads the first record another way, if it has a quote that never closes or closes inside a later line's cell. */
  #recover(end: number, pending: number, isLast: boolean): void {
    const { batch, body } = this;
    const { stop } = batch;
    if (stop !== Stop.badQuote && stop !== Stop.openQuote) return;
    if (this.#isComment(0)) return batch.rescanFirst(end, { oneLineFrom: 0 });
    if (body.strictQuotes) return;
    const faultyCell = batch.firstCellOf(1);
    if (stop === Stop.openQuote && !isLast) {
      if (pending <= MAX_RECORD_BYTES) return;
      // What is past the limit and does not look like rows is one cell that is too long.
      if (body.shape !== undefined && !this.#readLines(0, end).every((line) => line.hasWidth)) return;
    }
    if (stop === Stop.openQuote || !this.#readWithInnerQuotes(end)) batch.rescanFirst(end, { oneLineFrom: faultyCell });
    this.#reportStrayQuote();
  }

  /** Tries the first record as one whose cell of several lines holds quotes that its writer did not double. */
  #readWithInnerQuotes(end: number): boolean {
    const { batch, body } = this;
    if (body.shape === undefined) return false;
    batch.rescanFirst(end, { allowsInnerQuotes: true });
    if (batch.count === 0 || batch.widthOf(0) !== body.shape.width) return false;
    const [, ...laterLines] = this.#readLines(0, batch.startOf(1));
    return !laterLines.some((line) => line.hasWidth);
  }

  /** Two stray quotes can pair up. The batch then ends before their record, or holds only its first line. */
  #checkLongRecords(end: number): void {
    const { batch } = this;
    for (let record = 0; record < batch.count; record++) {
      if (batch.lineOf(record + 1) - batch.lineOf(record) === 1) continue;
      const isComment = this.#isComment(record);
      if (!isComment && !this.#hasTakenInRows(record)) continue;
      this.#limit = record + 1;
      if (record > 0) return batch.truncate(record);
      batch.rescanFirst(end, { oneLineFrom: 0 });
      return isComment ? undefined : this.#reportStrayQuote();
    }
  }

  /** Whether a record's lines are plainly rows. If they only might be, the quotes are believed, with a warning. */
  #hasTakenInRows(record: number): boolean {
    const { batch } = this;
    const { shape, strictQuotes, source } = this.body;
    if (shape === undefined || strictQuotes || shape.width < 2 || !this.#hasEnoughSeparators(record, shape))
      return false;
    const lines = this.#readLines(record, batch.startOf(record + 1));
    const rows = lines.filter((line) => line.hasWidth && line.hasValues).length;
    const hasEvidence = shape.width > 2 && shape.valueColumns.length > 0;
    if (lines.length > 1 && rows === lines.length && (hasEvidence || batch.widthOf(record) !== shape.width))
      return true;
    // Two lines of prose may well have one separator each.
    const isSuspect = rows >= (shape.width > 2 || shape.valueColumns.length > 0 ? 2 : 3) && rows > 0.75 * lines.length;
    if (isSuspect && this.warns) {
      source.warnOnce(
        "rows in a cell",
        `${locate({ file: source.name, line: batch.lineOf(record) })}: a quoted cell runs to line ` +
          `${batch.lineOf(record + 1) - 1}, and holds what look like whole rows. If they are, use --quote none.`,
      );
    }
    return false;
  }

  /** A quick test that nearly every cell of several lines fails: its last line has too few separators for a row. */
  #hasEnoughSeparators(record: number, { width }: RowShape): boolean {
    const { bytes, codec, dialect } = this.batch;
    const code = dialect.separator.charCodeAt(0);
    const separator = code < 0x80 ? code : codec.encode(dialect.separator)[0];
    let at = this.batch.startOf(record + 1) - 1;
    while (bytes[at] === LF || bytes[at] === CR) at--;
    let count = 0;
    for (; bytes[at] !== LF && bytes[at] !== CR; at--) if (bytes[at] === separator) count++;
    return count >= width - 1;
  }

  /** Reads the first lines of a record each by itself, and compares those that are not empty with the table's rows. */
  #readLines(record: number, end: number): { readonly hasWidth: boolean; readonly hasValues: boolean }[] {
    const { bytes, codec, dialect } = this.batch;
    const { width, valueColumns } = this.body.shape!;
    const probe = (this.#probe ??= new Batch("", dialect, true, LINES_TO_COMPARE));
    probe.scan(bytes, this.batch.startOf(record), end, codec, 1, { oneLineFrom: 0 });
    const lines = [];
    for (let line = 0; line < probe.count; line++) {
      if (probe.isBlank(line)) continue;
      const hasWidth = probe.widthOf(line) === width;
      const looks = hasWidth
        ? valueColumns.map((column) => classify(probe.textAt(line, column).replaceAll('"', "")))
        : [];
      lines.push({ hasWidth, hasValues: looks.filter(isValue).length * 2 >= valueColumns.length });
    }
    return lines;
  }

  #reportStrayQuote(): void {
    const { batch } = this;
    if (!this.warns || batch.count === 0) return;
    for (let cell = 0; cell < batch.widthOf(0); cell++) {
      if ((batch.flagsOf(cell) & STRAY_QUOTE) === 0) continue;
      const position = locate({ file: batch.file, line: batch.lineOf(0), column: cell + 1 });
      return this.body.source.warnOnce("stray quote", `${position}: ${describeStrayQuote(batch.textOf(cell))}`);
    }
  }
}
