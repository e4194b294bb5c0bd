import type { CellValue, Row } from "../options.js";
import type { Batch } from "../scan/batch.js";
import { CELL_FIELDS, ESCAPED, QUOTED } from "../scan/scan-records.js";
import { nameExtraCell } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import { allowsShortcut, findPlainMark, isNumeric, type ColumnFormat } from "../values/column.js";
import { readPlainDate } from "../values/dates.js";
import { readPlainNumber, readPrintedDouble } from "../values/numbers.js";
import { CellReader } from "./cell-reader.js";

const POINT = 46;
const [TEXT, NUMBER, DATE, OTHER] = [0, 1, 2, 3];

function chooseShortcut(column: ColumnFormat): number {
  if (!allowsShortcut(column)) return OTHER;
  return column.type === "text" ? TEXT : isNumeric(column) ? NUMBER : column.type === "date" ? DATE : OTHER;
}

/** Makes typed rows of records. */
export class RowBuilder {
  readonly #columns: readonly ColumnFormat[];
  readonly #names: readonly string[];
  /** Copying it gives every row one shape, and makes a column named `__proto__` a property like any other. */
  readonly #emptyRow: Row;
  readonly #shortcuts: Uint8Array;
  readonly #marks: Int16Array;

  constructor(
    table: Table,
    readonly cells = new CellReader(table),
  ) {
    const { columns } = table;
    this.#columns = columns;
    this.#names = columns.map(({ name }) => name);
    this.#emptyRow = JSON.parse(JSON.stringify(Object.fromEntries(columns.map(({ name }) => [name, null])))) as Row;
    this.#shortcuts = Uint8Array.from(columns, chooseShortcut);
    this.#marks = Int16Array.from(columns, (column) =>
      column.isImposed && column.type === "integer" ? -1 : findPlainMark(column),
    );
  }

  /** @param record - Its index, or -1 for an empty line in a file of one column. */
  build(batch: Batch, record: number): Row {
    if (record < 0) return { ...this.#emptyRow };
    const { bytes, cells } = batch;
    const names = this.#names;
    const row = { ...this.#emptyRow };
    const width = batch.widthOf(record);
    const count = Math.min(width, names.length);
    for (let index = 0, at = batch.firstCellOf(record) * CELL_FIELDS; index < count; index++, at += CELL_FIELDS) {
      const start = cells[at]!;
      const end = cells[at + 1]!;
      const flags = cells[at + 2]! & ~QUOTED;
      const shortcut = this.#shortcuts[index];
      let value: CellValue | undefined;
      if (start === end) value = this.#readEmpty(index, cells[at + 2]!);
      else if (shortcut === TEXT) {
        const text = batch.sliceLatin1(start, end);
        value = flags === 0 ? text : flags === ESCAPED ? batch.unescape(text) : undefined;
      } else if (shortcut === NUMBER) {
        const number = readPlainNumber(bytes, start, end, this.#marks[index]!);
        if (!Number.isNaN(number)) value = number;
        else if (end - start > 15 && this.#marks[index] === POINT)
          value = readPrintedDouble(batch.sliceLatin1(start, end));
      } else if (shortcut === DATE) {
        const milliseconds = readPlainDate(bytes, start, end);
        if (!Number.isNaN(milliseconds)) value = new Date(milliseconds);
      }
      row[names[index]!] = value === undefined ? this.cells.readValue(batch, record, index) : value;
    }
    for (let index = names.length; index < width; index++) {
      const text = this.cells.readText(batch, record, index);
      if (text !== "") row[nameExtraCell(index, names)] = text;
    }
    return row;
  }

  #readEmpty(index: number, flags: number): CellValue {
    const { type, isBareEmptyNull } = this.#columns[index]!;
    return type === "text" && (!isBareEmptyNull || flags & QUOTED) ? "" : null;
  }
}
