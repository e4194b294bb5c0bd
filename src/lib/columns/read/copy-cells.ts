// Writes chosen cells of a table's records with the bytes that they have in the file.
import { findAddon, type Addon } from "../addon.js";
import { Batch, findLastLineEnd, LARGE_BATCH_RECORDS } from "../scan/batch.js";
import { CSV, enclose, needsQuotes, type Dialect } from "../scan/dialect.js";
import { CELL_FIELDS, CR, LF, QUOTED, STRAY_QUOTE } from "../scan/scan-records.js";
import type { Table } from "../sniff/open-table.js";
import type { Blocks } from "../write/write-output.js";
import { CellReader } from "./cell-reader.js";
import { fillBlocks, type RecordWriter } from "./fill-blocks.js";
import { selectRecords } from "./select-records.js";

/** Which cells of each record to write. */
export interface Projection {
  readonly indexes: readonly number[];
  /** Whether cells past the last column follow them. */
  readonly keepsExtraCells: boolean;
}

const isPadding = (byte: number | undefined): boolean => byte === 32 || byte === 9;

/** Writes a table's header and its selected records with only some of their cells. */
export class CellCopier {
  readonly #cells: CellReader;
  readonly #dialect: Dialect;
  /** Whether each record is written whole. */
  readonly #isWhole: boolean;

  /** @param addon - Copies the usual records. `#writeRecord` is its twin, and copies any. */
  constructor(
    private readonly table: Table,
    private readonly projection: Projection,
    private readonly addon: Addon | null = findAddon() ?? null,
  ) {
    const { indexes, keepsExtraCells } = projection;
    this.#cells = new CellReader(table, false);
    this.#isWhole =
      keepsExtraCells && indexes.length === table.columns.length && indexes.every((index, place) => index === place);
    // Cells that a pattern has cut out of a line are written as CSV.
    this.#dialect = table.body.linePattern === undefined ? table.body.dialect : CSV;
  }

  /** The `sep=` line and the header, with a new name wherever `changes` gives one. */
  async writeHeader(): Promise<Buffer> {
    const { header, body, columns, options, separatorLine = "" } = this.table;
    const { source, lineEnd } = body;
    const { indexes } = this.projection;
    const writeName = (index: number): Buffer => this.#writeText(columns[index]!.name);
    if (body.linePattern !== undefined)
      return this.#isWhole ? Buffer.alloc(0) : this.#join(indexes.map(writeName), lineEnd);
    const top = Buffer.from(separatorLine, "latin1");
    if (header === undefined) return top;
    let line = (await source.peek(header.end)).bytes.subarray(header.start);
    if (findLastLineEnd(line, line.length, true) < line.length) line = Buffer.concat([line, Buffer.from(lineEnd)]);
    const newNames = Object.values(options.changes ?? {});
    if (this.#isWhole && newNames.length === 0) return Buffer.concat([top, line]);

    const batch = new Batch(source.name, body.dialect, body.strip, 1);
    batch.scan(line, 0, line.length, source.encoding.codec, 1);
    if (batch.count === 0) batch.rescanFirst(line.length, { oneLineFrom: batch.firstCellOf(1) });
    const names = indexes.map((index) =>
      newNames.includes(columns[index]!.name) ? writeName(index) : this.#copyCell(batch, 0, index + header.firstCell),
    );
    return Buffer.concat([top, this.#join(names, findLineEnd(batch, 0))]);
  }

  writeRecords(): Blocks {
    const { table, addon } = this;
    const { separator, isRun } = this.#dialect;
    const { indexes } = this.projection;
    const isUsual = this.#isWhole || (table.body.linePattern === undefined && !isRun && /^[\0-\x7f]$/.test(separator));
    const plan = Int32Array.from(this.#isWhole ? [] : indexes);
    // The native loop leaves a record to its twin if it has more cells than this.
    const widest = this.projection.keepsExtraCells && !this.#isWhole ? table.columns.length : 2 ** 30;
    const writeUsual: RecordWriter["writeUsual"] =
      addon === null || !isUsual
        ? undefined
        : ({ bytes, records, cells }, chosen, out, cursor) =>
            addon.copyCells(bytes, records, cells, chosen, out, cursor, plan, separator.charCodeAt(0) || 0, widest);
    const writeAny: RecordWriter["writeAny"] = (batch, record) => this.#writeRecord(batch, record);
    return fillBlocks(table, selectRecords(table, this.#cells, LARGE_BATCH_RECORDS), { writeUsual, writeAny });
  }

  #writeRecord(batch: Batch, record: number): Buffer {
    const { columns, body } = this.table;
    const { indexes, keepsExtraCells } = this.projection;
    if (record < 0) return Buffer.from(body.lineEnd);
    const width = batch.widthOf(record);
    for (let index = 0; index < width; index++) {
      if (batch.flagsOf(batch.firstCellOf(record) + index) & STRAY_QUOTE)
        this.#cells.noteStrayQuote(batch, record, index);
    }
    if (this.#isWhole) return batch.bytes.subarray(batch.startOf(record), batch.startOf(record + 1));
    const cells = indexes.map((index) => this.#copyCell(batch, record, index));
    for (let index = columns.length; keepsExtraCells && index < width; index++)
      cells.push(this.#copyCell(batch, record, index));
    // The separator that ends each line of some files is not in the header that is written.
    while (cells.length > indexes.length && cells.at(-1)!.length === 0) cells.pop();
    return this.#join(cells, findLineEnd(batch, record));
  }

  /** A cell with its quotes and the spaces around it, or no bytes if the record is too short. */
  #copyCell(batch: Batch, record: number, index: number): Buffer {
    if (index < 0 || index >= batch.widthOf(record)) return this.#writeText("");
    const { bytes, cells } = batch;
    const cell = batch.firstCellOf(record) + index;
    const flags = batch.flagsOf(cell);
    // Beside other cells, a stray quote might find a partner.
    if (flags & STRAY_QUOTE || this.table.body.linePattern !== undefined) return this.#writeText(batch.textOf(cell));
    const quotes = flags & QUOTED ? 1 : 0;
    let [start, end] = [cells[cell * CELL_FIELDS]! - quotes, cells[cell * CELL_FIELDS + 1]! + quotes];
    if (!/[ \t]/.test(this.#dialect.separator.replace(/^[ \t]$/, "")) && !this.#dialect.isRun) {
      const separator = this.#dialect.separator.charCodeAt(0);
      while (start > batch.startOf(record) && isPadding(bytes[start - 1]) && bytes[start - 1] !== separator) start--;
      while (isPadding(bytes[end]) && bytes[end] !== separator) end++;
    }
    return bytes.subarray(start, end);
  }

  #writeText(text: string): Buffer {
    const dialect = this.#dialect;
    const isBare = dialect.quote === "" || !needsQuotes(text, dialect);
    return this.table.body.source.encoding.codec.encode(isBare ? text : enclose(text, dialect));
  }

  #join(cells: readonly Buffer[], lineEnd: string): Buffer {
    const { codec } = this.table.body.source.encoding;
    const { separator, quote } = this.#dialect;
    // An empty line would be read as no row at all.
    if (cells.length === 1 && cells[0]!.length === 0) return Buffer.from(quote + quote + lineEnd);
    const between = codec.encode(separator || ",");
    return Buffer.concat([...cells.flatMap((cell, index) => (index ? [between, cell] : [cell])), Buffer.from(lineEnd)]);
  }
}

function findLineEnd(batch: Batch, record: number): string {
  const end = batch.startOf(record + 1);
  return batch.bytes[end - 1] !== LF ? "\r" : batch.bytes[end - 2] === CR ? "\r\n" : "\n";
}
