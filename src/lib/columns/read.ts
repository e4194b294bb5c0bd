import { command, topic, type Context, type FilePath, type FormattedRows } from "mytool";
import { completeColumn } from "./complete-columns.js";
import type { ReadOptions, Row } from "./options.js";
import { formatRows } from "./read/format-rows.js";
import { readRows } from "./read/read-rows.js";
import { flatten } from "./read/text-file-columns.js";
import { peekBatches } from "./scan/read-batches.js";
import { nameExtraCell } from "./sniff/name-columns.js";
import { openTable, type Table } from "./sniff/open-table.js";

/** How many rows are searched for cells past the last column, so that the header can name them. */
const HEADER_ROWS = 1000;

@topic("columns")
export class ReadCommand {
  /**
   * Reads CSV, TSV, a workbook, Parquet or JSON as typed rows.
   *
   * @param file - The file, which may be compressed with gzip, or - for standard input.
   * @param options - What is already known of the format, and which rows to read.
   * @param context - Receives warnings and progress.
   * @returns The rows. Once the reading has started, `columns` holds their names in order.
   * @example
   * `printf 'city;amount\nLyon;3,50\nOslo;12,00\n' | mytool columns read - --json`
   * @example
   * `mytool columns read sales.csv --where "amount>=10" --output-format ndjson`
   */
  @command({
    readOnly: true,
    keywords: ["csv", "tsv", "excel", "xlsx", "parquet", "json", "parse", "convert", "filter"],
    parameters: { where: { complete: completeColumn } },
  })
  static read(
    file: FilePath,
    options: ReadOptions = {},
    context?: Context,
  ): AsyncIterable<Row> & { readonly columns: readonly string[] } {
    const columns: string[] = [];
    async function* readTable<Item>(
      take: (table: Table) => AsyncIterable<Item>,
    ): AsyncGenerator<Item, void, undefined> {
      const table = await openTable(file, options, context);
      try {
        for (const name of await listNames(table)) columns.push(name);
        yield* take(table);
      } finally {
        table.body.source.bytes.close();
      }
    }
    const formatted: Required<FormattedRows> = {
      columns,
      formatRows: (format) => readTable((table) => formatRows(table, columns, format)),
    };
    return Object.assign(flatten(readTable((table) => readRows(table, (row) => row))), formatted);
  }
}

/** @function */
export const read = ReadCommand.read;

/** The names of a table's columns, and of the extra cells of its first rows. */
async function listNames({ columns, body, options }: Table): Promise<string[]> {
  const names = columns.map(({ name }) => name);
  let [widest, rows] = [names.length, 0];
  for await (const batch of options.breakAt === 0 || body.linePattern ? [] : peekBatches(body)) {
    for (let record = 0; record < batch.count; record++) {
      let width = batch.isBlank(record) ? 0 : batch.widthOf(record);
      while (width > widest && batch.isEmptyCell(batch.firstCellOf(record) + width - 1)) width--;
      widest = Math.max(widest, width);
    }
    // What is read ahead from a pipe stays in memory, and more may be slow to come.
    if ((rows += batch.count) >= HEADER_ROWS || (body.source.bytes.size === undefined && rows >= 200)) break;
  }
  return Array.from({ length: widest }, (_, index) => names[index] ?? nameExtraCell(index, names));
}
