import { BATCH_RECORDS, type Batch } from "../scan/batch.js";
import { readBatches } from "../scan/read-batches.js";
import { RECORD_FIELDS, RecordKind } from "../scan/scan-records.js";
import { enforceWidth, type Table } from "../sniff/open-table.js";
import type { CellReader } from "./cell-reader.js";
import { RowBuilder } from "./row-builder.js";
import { compileCondition, type RecordTest } from "./where.js";

/** Some records of a batch. Both are valid until the next selection is asked for. */
export interface Selection {
  readonly batch: Batch;
  /** The records' indexes in order. -1 stands for an empty line in a file of one column, which is an empty cell. */
  readonly records: Int32Array;
}

/** Picks the records that are rows and pass the tests. */
class Selector {
  readonly chosen: Int32Array;
  count = 0;
  /** How many more rows `breakAt` allows. */
  left: number;
  /** The line of the last row that was seen. */
  lastLine = 0;
  /** In a file of one column an empty line is an empty cell, unless only such lines follow. */
  #emptyLines = 0;
  readonly #test: RecordTest | undefined;

  constructor(
    private readonly table: Table,
    private readonly cells: CellReader,
    capacity: number,
  ) {
    const { where = [], filter, breakAt = -1 } = table.options;
    const tests = [where].flat().map((condition) => compileCondition(condition, table, cells));
    if (filter !== undefined) {
      const builder = new RowBuilder(table, cells);
      tests.push((batch, record) => filter(builder.build(batch, record)));
    }
    this.#test = tests.length < 2 ? tests[0] : (batch, record) => tests.every((test) => test(batch, record));
    this.chosen = new Int32Array(capacity);
    this.left = breakAt < 0 ? Infinity : breakAt;
  }

  /** Chooses from `record` on, and gives the first that it did not get to. Only a flood of empty lines stops it early. */
  fill(batch: Batch, record: number): number {
    const { table, chosen } = this;
    const { records, count: end } = batch;
    const test = this.#test;
    const usualWidth =
      table.width === table.columns.length || !table.options.strictSeparator ? table.columns.length : -1;
    const room = Math.min(chosen.length, this.left);
    let [count, last] = [0, -1];
    try {
      while (record < end && count < room) {
        const at = record * RECORD_FIELDS;
        if (records[at + 3] !== RecordKind.row) {
          enforceWidth(table, batch, record);
          if (table.columns.length === 1 && !batch.isComment(record)) this.#emptyLines++;
          record++;
        } else if (this.#emptyLines > 0) {
          this.#emptyLines--;
          if (test === undefined || test(batch, -1)) chosen[count++] = -1;
        } else {
          if (records[at + RECORD_FIELDS + 1]! - records[at + 1]! !== usualWidth) this.cells.checkWidth(batch, record);
          if (test === undefined || test(batch, record)) chosen[count++] = record;
          last = record++;
        }
      }
    } finally {
      this.count = count;
      this.left -= count;
      if (last >= 0) this.lastLine = batch.lineOf(last);
    }
    return record;
  }
}

/**
 * Goes through the records that `where`, `filter` and `breakAt` select. Those before a fault are given before it.
 * At the end, `cells` gives its warnings.
 *
 * @param capacity - The most records in a batch.
 */
export async function* selectRecords(
  table: Table,
  cells: CellReader,
  capacity = BATCH_RECORDS,
): AsyncGenerator<Selection, void, undefined> {
  const selector = new Selector(table, cells, capacity);
  let lastLine: number | undefined;
  if (selector.left === 0) return;
  try {
    for await (const batch of readBatches(table.body, { peek: false, capacity })) {
      for (let record = 0; record < batch.count;) {
        try {
          record = selector.fill(batch, record);
        } finally {
          if (selector.count > 0) yield { batch, records: selector.chosen.subarray(0, selector.count) };
        }
        if (selector.left === 0) return;
      }
      table.body.source.reportProgress("Reading");
    }
    ({ lastLine } = selector);
  } finally {
    cells.report(lastLine);
  }
}
