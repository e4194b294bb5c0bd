import { ByteSource } from "../input/byte-source.js";
import { TextSource } from "../input/text-source.js";
import { silentContext } from "../messages.js";
import { findLayout } from "../sniff/find-layout.js";
import { inferTypes } from "../sniff/infer-types.js";
import { nameColumns } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import type { Layout } from "../sniff/place-table.js";
import { findPlainMark, readBoolean, readMoment, readNumber, textColumn, type ColumnFormat } from "../values/column.js";
import { formatMoment } from "../values/dates.js";
import { isNullMarker } from "../values/null-markers.js";
import { CellReader } from "./cell-reader.js";
import { selectRecords } from "./select-records.js";

/** Some rows of delimited text, each with the number of the line on which it starts. */
export interface TextRows {
  readonly names: readonly string[];
  /** The cells as text. A row that is shorter or longer than the header stays so, and is reported once. */
  readonly rows: readonly (readonly string[])[];
  readonly lines: readonly number[];
}

/** For each column, the kind of value that the caller needs it to hold, if any. */
type ExpectedKinds = readonly ("number" | "date" | "boolean" | undefined)[];

const POINT = 46;
const PLAIN_NUMBER = /^[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?$/i;
const PLAIN_DATE = /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[-+]\d\d:\d\d)?)?$/;

/**
 * Reads delimited text whose first row is its header, in constant memory, for a caller that checks the cells itself.
 * The encoding and the dialect are detected. A header with no rows under it gives one batch that has none.
 *
 * @param name - What messages call the input.
 * @param expect - Says what the columns of some names must hold. Their cells are then respelled plainly: numbers with a
 * point, dates in ISO 8601, and a missing value as an empty cell. A cell that does not fit is left as it is. If it gives
 * undefined, the names lack a column, and a header is looked for under title lines.
 */
export async function* readTextRows(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  warn: (message: string) => void,
  expect?: (names: readonly string[]) => ExpectedKinds | undefined,
): AsyncIterable<TextRows> {
  let hear = warn;
  const context = { ...silentContext(), stdin: bytes, warn: (message: string) => hear(message) };
  const source = await TextSource.decode(ByteSource.ofStandardInput(name, context), undefined, context);
  try {
    let layout = await findLayout(source, { forceHeader: true, skipLines: 0 }, undefined);
    let kinds = expect?.(nameColumns(layout.names));
    if (expect !== undefined && kinds === undefined) {
      // What is said of the second layout only matters if it is taken.
      const warnings: string[] = [];
      hear = (message) => void warnings.push(message);
      const underTitles = await findLayout(source, { forceHeader: true }, undefined);
      kinds = expect(nameColumns(underTitles.names));
      if (kinds !== undefined) layout = underTitles;
      for (const message of kinds === undefined ? [] : warnings) warn(message);
    }
    hear = (message) => warn(`${message} To use such a flag, pipe the file in through: mytool columns read`);
    const columns = await findSpellings(layout, kinds ?? []);
    hear = warn;
    yield* readCells({ ...layout, options: {}, columns });
  } finally {
    source.bytes.close();
  }
}

/** A column is text unless a kind is expected of it and its values can be read in only one way. */
async function findSpellings({ body, names: given }: Layout, kinds: ExpectedKinds): Promise<ColumnFormat[]> {
  const names = nameColumns(given);
  if (kinds.every((kind) => kind === undefined)) return names.map(textColumn);
  const plans = names.map((name, index) => ({
    name,
    type: kinds[index] === "number" ? ("decimal" as const) : kinds[index],
    isUsed: kinds[index] !== undefined,
    leavesDoubtAsText: true,
    isKey: false,
    declaredType: undefined,
    dateFormat: undefined,
    pattern: undefined,
    quotesMeanText: false,
    quotesEveryComma: true,
  }));
  const columns = await inferTypes(body, plans, {});
  return columns.map((column, index) => (kinds[index] === undefined ? textColumn(column.name) : column));
}

async function* readCells(table: Table): AsyncIterable<TextRows> {
  const { columns } = table;
  const names = columns.map(({ name }) => name);
  const cells = new CellReader(table, false);
  let isEmpty = true;
  for await (const { batch, records } of selectRecords(table, cells)) {
    const rows: string[][] = [];
    const lines: number[] = [];
    for (const record of records) {
      // An empty line in a file of one column is no value for a parameter.
      if (record < 0) continue;
      const row = [];
      const width = cells.checkWidth(batch, record);
      for (let index = 0; index < width; index++) {
        const text = cells.readText(batch, record, index);
        const column = columns[index];
        row.push(column === undefined || column.type === "text" ? text : (respell(text.trim(), column) ?? text));
      }
      rows.push(row);
      lines.push(batch.lineOf(record));
    }
    isEmpty = false;
    yield { names, rows, lines };
  }
  if (isEmpty && names.length > 0) yield { names, rows: [], lines: [] };
}

/** A cell in its plain spelling, or undefined if it is not of its column's type. */
function respell(text: string, column: ColumnFormat): string | undefined {
  const isPlain =
    column.type === "date" ? PLAIN_DATE.test(text) : findPlainMark(column) === POINT && PLAIN_NUMBER.test(text);
  if (isPlain) return text;
  if (isNullMarker(text, column.markers)) return "";
  if (column.type === "boolean") return readBoolean(text)?.toString();
  if (column.type !== "date") return readNumber(text, column);
  const moment = readMoment(text, column);
  return moment && formatMoment(moment);
}
