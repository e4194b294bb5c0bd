// Brings the rows of a table, or the records of `store`, to the Parquet writer.
import type { Context } from "mytool";
import { UTF8 } from "../input/codec.js";
import { show, warn } from "../messages.js";
import { readRows } from "../read/read-rows.js";
import { Batch } from "../scan/batch.js";
import { QUOTED } from "../scan/scan-records.js";
import { nameExtraCell } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import { extractValue, readMoment, readNumber } from "../values/column.js";
import { parseDate } from "../values/dates.js";
import { isCode } from "../values/numbers.js";
import type { RecordInput } from "../write/records.js";
import { writeRows } from "../write/store-records.js";
import type { Survey } from "../write/survey.js";
import type { Blocks } from "../write/write-output.js";
import { CONVERTED_STYLE } from "./csv-text.js";
import type { OutputColumn } from "./parquet-schema.js";
import { encodeParquet, type TextRow } from "./parquet-writer.js";

/** Reads numbers and dates that a program wrote. */
const PLAIN_READERS: Pick<OutputColumn, "readNumber" | "readMoment"> = {
  readNumber: (text) => text.replace("E", "e"),
  readMoment: (text) => parseDate(text, "dmy", false),
};

/** The cell of a converted input, in which a bare empty cell is null. */
function readDeclaredCell(batch: Batch, record: number, index: number): string | null {
  const text = batch.textAt(record, index);
  return text === "" && (batch.flagsOf(batch.firstCellOf(record) + index) & QUOTED) === 0 ? null : text;
}

/** Writes the rows that a table's options select, with the named columns in their order, or with all. */
export function writeParquet(table: Table, names: readonly string[] | undefined, context: Context | undefined): Blocks {
  const allNames = table.columns.map(({ name }) => name);
  const indexes = (names ?? allNames).map((name) => allNames.indexOf(name));
  const columns = indexes.map((index): OutputColumn => {
    const column = table.columns[index]!;
    return {
      name: column.name,
      type: column.type,
      readNumber: (text) => (isCode(text) && !column.isImposed ? undefined : readNumber(text.trim(), column)),
      readMoment: (text) => readMoment(text.trim(), column),
    };
  });
  const rows = readRows(table, (row, batch, record): TextRow => {
    // Cells past the last column are kept, as `read` keeps them, unless columns were chosen.
    for (let index = columns.length; names === undefined && record >= 0 && index < batch.widthOf(record); index++) {
      if (batch.textAt(record, index) === "") continue;
      while (columns.length <= index) {
        indexes.push(columns.length);
        columns.push({ ...PLAIN_READERS, name: nameExtraCell(columns.length, allNames), type: "text" });
      }
    }
    return columns.map(({ name }, at) => {
      const value = row[name] ?? null;
      if (value === null || typeof value === "string") return value;
      return extractValue(batch.textAt(record, indexes[at]!), table.columns[indexes[at]!]!.pattern)!;
    });
  });
  return encodeParquet(columns, rows, undefined, context);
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
    const batch = new Batch("", { separator: ",", isRun: false, quote: '"', backslash: false }, false);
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
