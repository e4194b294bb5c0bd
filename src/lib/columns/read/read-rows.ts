import type { Row } from "../options.js";
import type { Batch } from "../scan/batch.js";
import type { Table } from "../sniff/open-table.js";
import { CellReader } from "./cell-reader.js";
import { RowBuilder } from "./row-builder.js";
import { selectRecords } from "./select-records.js";

/**
 * Goes through the rows that a table's options select, a batch at a time. The rows before a fault are given before it.
 *
 * @param shape - Makes what is given of each row. The record is -1 for an empty line in a file of one column.
 */
export async function* readRows<Item>(
  table: Table,
  shape: (row: Row, batch: Batch, record: number) => Item,
): AsyncGenerator<Item[], void, undefined> {
  const { filter, breakAt = -1 } = table.options;
  const cells = new CellReader(table);
  const builder = new RowBuilder(table, cells);
  // A filter is applied here, so that each row is built once, and the filter sees the very row that is given.
  const options =
    filter === undefined ? table.options : { ...table.options, filter: undefined, breakAt: breakAt && -1 };
  let left = breakAt < 0 ? Infinity : breakAt;

  function fill(batch: Batch, records: Int32Array, items: Item[]): void {
    for (let index = 0; index < records.length && items.length < left; index++) {
      const row = builder.build(batch, records[index]!);
      if (filter === undefined || filter(row)) items.push(shape(row, batch, records[index]!));
    }
    left -= items.length;
  }

  for await (const { batch, records } of selectRecords({ ...table, options }, cells)) {
    const items: Item[] = [];
    try {
      fill(batch, records, items);
    } finally {
      if (items.length > 0) yield items;
    }
    if (left === 0) return;
  }
}
