import { ByteSource } from "../input/byte-source.js";
import { TextSource } from "../input/text-source.js";
import { silentContext } from "../messages.js";
import { findLayout } from "../sniff/find-layout.js";
import { nameColumns } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import { textColumn } from "../values/column.js";
import { CellReader } from "./cell-reader.js";
import { selectRecords } from "./select-records.js";

/** Some rows of delimited text, each with the number of the line on which it starts. */
export interface TextRows {
  readonly names: readonly string[];
  /** The cells as text. A row that is shorter or longer than the header stays so, and is reported once. */
  readonly rows: readonly (readonly string[])[];
  readonly lines: readonly number[];
}

/**
 * Reads delimited text whose first row is its header, in constant memory, for a caller that knows the types itself.
 * The encoding and the dialect are detected. A header with no rows under it gives one batch that has none.
 *
 * @param name - What messages call the input.
 */
export async function* readTextRows(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  warn: (message: string) => void,
): AsyncIterable<TextRows> {
  const context = { ...silentContext(), stdin: bytes, warn };
  const source = await TextSource.decode(ByteSource.ofStandardInput(name, context), undefined, context);
  try {
    const options = { forceHeader: true, skipLines: 0 };
    const layout = await findLayout(source, options, undefined);
    const names = nameColumns(layout.names);
    const table: Table = { ...layout, options, columns: names.map(textColumn) };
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
        for (let index = 0; index < width; index++) row.push(cells.readText(batch, record, index));
        rows.push(row);
        lines.push(batch.lineOf(record));
      }
      isEmpty = false;
      yield { names, rows, lines };
    }
    if (isEmpty && names.length > 0) yield { names, rows: [], lines: [] };
  } finally {
    source.bytes.close();
  }
}
