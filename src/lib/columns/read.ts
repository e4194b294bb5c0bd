import { command, topic, type Context, type FilePath } from "mytool";
import type { ReadOptions, Row } from "./options.js";
import { readRows } from "./read/read-rows.js";
import { flatten } from "./read/text-file-columns.js";
import { nameExtraCell } from "./sniff/name-columns.js";
import { openTable } from "./sniff/open-table.js";

@topic("columns")
export class ReadCommand {
  /**
   * Reads a delimited file as typed rows.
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
  @command()
  static read(
    file: FilePath,
    options: ReadOptions = {},
    context?: Context,
  ): AsyncIterable<Row> & { readonly columns: readonly string[] } {
    const columns: string[] = [];
    async function* readBatches(): AsyncGenerator<Row[], void, undefined> {
      const table = await openTable(file, options, context);
      const names = table.columns.map(({ name }) => name);
      for (let index = 0; index < Math.max(names.length, table.widest); index++)
        columns.push(names[index] ?? nameExtraCell(index, names));
      try {
        yield* readRows(table, (row) => row);
      } finally {
        table.body.source.bytes.close();
      }
    }
    return Object.assign(flatten(readBatches()), { columns });
  }
}

/** @function */
export const read = ReadCommand.read;
