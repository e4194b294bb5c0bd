import { show } from "../messages.js";
import type { CellValue, Row } from "../options.js";
import type { Batch } from "../scan/batch.js";
import { CELL_FIELDS, ESCAPED, QUOTED } from "../scan/scan-records.js";
import { nameExtraCell } from "../sniff/name-columns.js";
import { describeWidth, enforceWidth, type Table } from "../sniff/open-table.js";
import { findPlainMark, isNumeric, type ColumnFormat } from "../values/column.js";
import { readPlainDate } from "../values/dates.js";
import { readPlainNumber, readPrintedDouble } from "../values/numbers.js";
import { CellReader } from "./cell-reader.js";

const POINT = 46;
const [TEXT, NUMBER, DATE, OTHER] = [0, 1, 2, 3];

function chooseShortcut(column: ColumnFormat): number {
  if (column.pattern !== undefined) return OTHER;
  return column.type === "text" ? TEXT : isNumeric(column) ? NUMBER : column.type === "date" ? DATE : OTHER;
}

/** Makes typed rows of records. */
export class RowBuilder {
  readonly cells: CellReader;
  readonly #names: readonly string[];
  /** Copying it gives every row one shape, and makes a column named `__proto__` a property like any other. */
  readonly #emptyRow: Row;
  readonly #shortcuts: Uint8Array;
  readonly #marks: Int16Array;
  /** The batch's bytes as Latin-1. A slice of it is far cheaper than decoding each ASCII cell. */
  #text = "";
  #textStart = 0;

  constructor(private readonly table: Table) {
    const { columns } = table;
    this.cells = new CellReader(table);
    this.#names = columns.map(({ name }) => name);
    this.#emptyRow = JSON.parse(JSON.stringify(Object.fromEntries(columns.map(({ name }) => [name, null])))) as Row;
    this.#shortcuts = Uint8Array.from(columns, chooseShortcut);
    this.#marks = Int16Array.from(columns, (column) =>
      column.isImposed && column.type === "integer" ? -1 : findPlainMark(column),
    );
  }

  /** Must come before `build` for each batch. */
  prepare(batch: Batch): void {
    this.#textStart = batch.startOf(0);
    this.#text = batch.bytes.toString("latin1", this.#textStart, batch.startOf(batch.count));
  }

  buildEmpty(): Row {
    return { ...this.#emptyRow };
  }

  build(batch: Batch, record: number): Row {
    const { bytes, cells } = batch;
    const names = this.#names;
    const row = { ...this.#emptyRow };
    const width = batch.widthOf(record);
    if (width !== names.length || width !== this.table.width) this.#handleWidth(batch, record, row);
    const count = Math.min(width, names.length);
    for (let index = 0, at = batch.firstCellOf(record) * CELL_FIELDS; index < count; index++, at += CELL_FIELDS) {
      const start = cells[at]!;
      const end = cells[at + 1]!;
      const flags = cells[at + 2]! & ~QUOTED;
      const shortcut = this.#shortcuts[index];
      let value: CellValue | undefined;
      if (shortcut === TEXT) {
        const text = this.#slice(start, end);
        value = flags === 0 ? text : flags === ESCAPED ? batch.unescape(text) : undefined;
      } else if (shortcut === NUMBER) {
        const number = readPlainNumber(bytes, start, end, this.#marks[index]!);
        if (!Number.isNaN(number)) value = number;
        else if (end - start > 15 && this.#marks[index] === POINT) value = readPrintedDouble(this.#slice(start, end));
      } else if (shortcut === DATE) {
        const milliseconds = readPlainDate(bytes, start, end);
        if (!Number.isNaN(milliseconds)) value = new Date(milliseconds);
      }
      row[names[index]!] =
        value ?? (start === end && shortcut !== OTHER ? null : this.cells.readValue(batch, record, index));
    }
    return row;
  }

  #slice(start: number, end: number): string {
    return this.#text.slice(start - this.#textStart, end - this.#textStart);
  }

  #handleWidth(batch: Batch, record: number, row: Row): void {
    const { table, cells } = this;
    enforceWidth(table, batch, record);
    const place = { file: batch.file, line: batch.lineOf(record) };
    const advice = "Other such rows are not reported; --strict-separator refuses them.";
    if (batch.widthOf(record) < this.#names.length) {
      cells.warnOnce(
        "short",
        place,
        () =>
          `${describeWidth(table, batch.widthOf(record), this.#names.length)}. The missing cells are null. ${advice}`,
      );
    }
    for (let index = this.#names.length; index < batch.widthOf(record); index++) {
      const text = cells.readText(batch, record, index);
      if (text === "") continue;
      const name = nameExtraCell(index, this.#names);
      row[name] = text;
      const outcome = (): string => `The extra cell ${show(text)} is kept as ${show(name)}`;
      cells.warnOnce(
        "long",
        place,
        () => `${describeWidth(table, batch.widthOf(record), this.#names.length)}. ${outcome()}. ${advice}`,
      );
    }
  }
}
