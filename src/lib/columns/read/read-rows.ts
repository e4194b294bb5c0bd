import type { Row } from "../options.js";
import type { Batch } from "../scan/batch.js";
import { readBatches } from "../scan/read-batches.js";
import { enforceWidth, type Table } from "../sniff/open-table.js";
import { RowBuilder } from "./row-builder.js";
import { compileComparison } from "./where.js";

/**
 * Goes through the rows that a table's options select, a batch at a time. The rows before a fault are given before it.
 *
 * @param shape - Makes what is given of each row. The record is -1 for an empty line in a file of one column.
 */
export async function* readRows<Item>(
  table: Table,
  shape: (row: Row, batch: Batch, record: number) => Item,
): AsyncGenerator<Item[], void, undefined> {
  const { body, options } = table;
  const tests = [
    ...(options.where ?? []).map((comparison) => compileComparison(comparison, table)),
    ...(options.filter ? [options.filter] : []),
  ];
  const builder = new RowBuilder(table);
  let left = options.breakAt === undefined || options.breakAt < 0 ? Infinity : options.breakAt;
  // In a file of one column an empty line is an empty cell, unless only such lines follow.
  let emptyLines = 0;

  function offer(row: Row, batch: Batch, record: number, items: Item[]): void {
    for (const test of tests) if (!test(row)) return;
    items.push(shape(row, batch, record));
    left--;
  }

  /** Stops early when the list is long enough, which only a flood of empty lines brings about. */
  function fill(batch: Batch, record: number, items: Item[]): number {
    for (; record < batch.count && left > 0 && items.length < 4096;) {
      if (batch.isBlank(record)) {
        enforceWidth(table, batch, record++);
        if (table.columns.length === 1) emptyLines++;
      } else if (emptyLines > 0) {
        emptyLines--;
        offer(builder.buildEmpty(), batch, -1, items);
      } else offer(builder.build(batch, record), batch, record++, items);
    }
    return record;
  }

  if (left === 0) return;
  for await (const batch of readBatches(body, { peek: false })) {
    builder.prepare(batch);
    for (let record = 0; record < batch.count;) {
      const items: Item[] = [];
      try {
        record = fill(batch, record, items);
      } finally {
        if (items.length > 0) yield items;
      }
      if (left === 0) return;
    }
    body.source.reportProgress("Reading");
  }
}
