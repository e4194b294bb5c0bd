// Brings the rows of a table, or the records of `store`, to the Parquet writer.
import type { Context } from "mytool";
import { UTF8 } from "../input/codec.js";
import { show, warn } from "../messages.js";
import { CellReader, convert } from "../read/cell-reader.js";
import { selectRecords } from "../read/select-records.js";
import { Batch } from "../scan/batch.js";
import { CSV } from "../scan/dialect.js";
import { QUOTED } from "../scan/scan-records.js";
import { nameExtraCell } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import { allowsShortcut, extractValue, findPlainMark, isNumeric, readMoment, readNumber } from "../values/column.js";
import { parseDate, readPlainDate, type Moment } from "../values/dates.js";
import type { RecordInput } from "../write/records.js";
import { writeRows } from "../write/store-records.js";
import type { Survey } from "../write/survey.js";
import type { Blocks } from "../write/write-output.js";
import { CONVERTED_STYLE } from "./csv-text.js";
import type { OutputColumn } from "./parquet-schema.js";
import { encodeParquet, type TextRow } from "./parquet-writer.js";

const POINT = 46;
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const dateBytes = Buffer.alloc(32);

/** Reads the usual spellings of ISO 8601 many times faster than `parseDate`. */
function readPlainMoment(text: string): Moment | undefined {
  if (text.length > dateBytes.length) return undefined;
  for (let at = 0; at < text.length; at++) dateBytes[at] = Math.min(text.charCodeAt(at), 255);
  const milliseconds = readPlainDate(dateBytes, 0, text.length);
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, finerDigits: "" };
}

/** Reads numbers and dates that a program wrote. */
const PLAIN_READERS: Pick<OutputColumn, "readNumber" | "readMoment"> = {
  readNumber: (text) => text.replace("E", "e"),
  readMoment: (text) => readPlainMoment(text) ?? parseDate(text, "dmy", false),
};

/** The cell of a converted input, in which a bare empty cell is null. */
function readDeclaredCell(batch: Batch, record: number, index: number): string | null {
  const text = batch.textAt(record, index);
  return text === "" && (batch.flagsOf(batch.firstCellOf(record) + index) & QUOTED) === 0 ? null : text;
}

/** A column of a table, with what gives the text of each of its cells, or null. */
type TableColumn = OutputColumn & { read(batch: Batch, record: number): string | null };

function describeColumn({ columns, body, options }: Table, index: number, cells: CellReader): TableColumn {
  const column = columns[index]!;
  const { name, type, pattern, isImposed } = column;
  // A Parquet column that no option reinterprets is copied as it is, which also keeps NaN apart from null.
  const isAsDeclared = !isImposed && pattern === undefined && !column.markers.areNamed && !options.dateFormat;
  const stored = isAsDeclared ? body.source.converted?.columns?.[index]?.stored : undefined;
  const hasPoint = findPlainMark(column) === POINT;
  const isPlain = (text: string): boolean =>
    type === "date" ? readPlainMoment(text) !== undefined : isNumeric(column) && hasPoint && PLAIN_NUMBER.test(text);
  // Under --no-keep-text-when-bad-type or an imposed type, every cell must be checked.
  const skipsChecks = allowsShortcut(column) && !isImposed && options.keepTextWhenBadType !== false;
  return {
    name,
    type,
    stored,
    read(batch, record) {
      if (stored !== undefined) return readDeclaredCell(batch, record, index);
      const plain = skipsChecks ? batch.plainTextOf(batch.firstCellOf(record) + index) : undefined;
      if (plain !== undefined && plain !== "" && (type === "text" || isPlain(plain))) return plain;
      const value = cells.readValue(batch, record, index);
      if (value === null || type === "text") return value as string | null;
      const text = batch.textAt(record, index);
      return extractValue(text, pattern) ?? text;
    },
    readNumber(cell) {
      if (isPlain(cell)) return cell;
      const value = convert(cell.trim(), column);
      return value === undefined ? undefined : (readNumber(cell.trim(), column) ?? String(value));
    },
    readMoment: (cell) => (column.dateFormat ? undefined : readPlainMoment(cell)) ?? readMoment(cell.trim(), column),
  };
}

/** Writes the rows that a table's options select, with the named columns in their order, or with all. */
export function writeParquet(table: Table, names: readonly string[] | undefined, context: Context | undefined): Blocks {
  const cells = new CellReader(table, false);
  const allNames = table.columns.map(({ name }) => name);
  const indexes = names?.map((name) => allNames.indexOf(name)) ?? [...allNames.keys()];
  const columns = indexes.map((index) => describeColumn(table, index, cells));

  /** Unless columns were chosen, cells past the last column are kept, as `read` keeps them. */
  function addExtraColumns(width: number): void {
    for (let index = columns.length; index < width; index++) {
      const read = (batch: Batch, record: number): string | null => cells.readText(batch, record, index) || null;
      columns.push({ ...PLAIN_READERS, name: nameExtraCell(index, allNames), type: "text", read });
      indexes.push(index);
    }
  }

  async function* readCells(): AsyncGenerator<TextRow[], void, undefined> {
    for await (const { batch, records } of selectRecords(table, cells)) {
      yield Array.from(records, (record) => {
        const width = record < 0 ? 0 : batch.widthOf(record);
        if (names === undefined && width > columns.length) addExtraColumns(cells.checkWidth(batch, record));
        return columns.map((column, at) => (indexes[at]! < width ? column.read(batch, record) : null));
      });
    }
  }
  return encodeParquet(columns, readCells(), undefined, context);
}

export function writeRecordsAsParquet(
  records: RecordInput,
  survey: Survey,
  folder: string | undefined,
  context: Context | undefined,
): Blocks {
  const columns = survey.columns.map(({ name, type, isMixed }): OutputColumn => {
    if (isMixed) warn(context, `The column ${show(name)} is written as text, because its values are of several types.`);
    return { ...PLAIN_READERS, name, type: isMixed ? "text" : type };
  });
  // The rows are taken from the CSV that the native loop writes, which is far quicker than from each record.
  async function* readCells(): AsyncGenerator<TextRow[], void, undefined> {
    const batch = new Batch("", CSV, false);
    let headerRows = 1;
    for await (const block of writeRows(records, survey, CONVERTED_STYLE, "Finding the types")) {
      for (let start = 0; start < block.length; start = batch.startOf(batch.count)) {
        batch.scan(block, start, block.length, UTF8, 1);
        const rows = Array.from({ length: batch.count }, (_, record) =>
          columns.map((_, index) => readDeclaredCell(batch, record, index)),
        );
        yield rows.slice(headerRows);
        headerRows = 0;
      }
    }
  }
  return encodeParquet(columns, readCells(), folder, context);
}
