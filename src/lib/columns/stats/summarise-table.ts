import { isUtf8 } from "node:buffer";
import { UTF8 } from "../input/codec.js";
import { CellReader } from "../read/cell-reader.js";
import { selectRecords } from "../read/select-records.js";
import { LARGE_BATCH_RECORDS } from "../scan/batch.js";
import type { Table } from "../sniff/open-table.js";
import { comparesByValue } from "../values/column.js";
import type { ColumnStats, ColumnSummary, SummarySize, Workspace } from "./column-summary.js";
import { findStatsLoops, Found } from "./loops.js";
import { TextSummary } from "./text-summary.js";
import { ValueSummary } from "./value-summary.js";

/** The columns share these, so that memory is bounded however wide the table is. A hash takes 16 to 32 bytes. */
const TABLE_HASHES = 2_000_000;
const TABLE_REGISTERS = 2 ** 25;
const TABLE_BINS = 2 ** 22;

function shareMemory(columnCount: number): SummarySize {
  const clamp = (value: number, least: number, most: number): number =>
    Math.max(least, Math.min(most, Math.floor(value)));
  return {
    exactLimit: clamp(TABLE_HASHES / columnCount, 20, 100_000),
    precision: clamp(Math.log2(TABLE_REGISTERS / columnCount), 8, 16),
    binCount: clamp(TABLE_BINS / columnCount, 40, 4096),
  };
}

/** Summarises every column of the rows that a table's options select, in one pass. */
export async function summariseTable(table: Table): Promise<ColumnStats[]> {
  const cells = new CellReader(table, false);
  const workspace: Workspace = {
    cells,
    size: shareMemory(table.columns.length),
    loops: findStatsLoops(),
    hashes: new Int32Array(2 * LARGE_BATCH_RECORDS),
    leftovers: new Int32Array(LARGE_BATCH_RECORDS),
    keys: new Float64Array(LARGE_BATCH_RECORDS),
    found: new Float64Array(Found.length),
  };
  const { hashes, leftovers, found } = workspace;
  const summaries: ColumnSummary[] = table.columns.map(
    (column, index) => new (comparesByValue(column) ? ValueSummary : TextSummary)(column, index, workspace),
  );
  let rowCount = 0;
  for await (const { batch, records } of selectRecords(table, cells, LARGE_BATCH_RECORDS)) {
    const { bytes, codec } = batch;
    const isValid = codec === UTF8 && isUtf8(bytes.subarray(batch.startOf(0), batch.startOf(batch.count)));
    const tables = [bytes, batch.records, batch.cells, records, hashes, leftovers, found] as const;
    for (const summary of summaries) summary.add(batch, tables, isValid);
    rowCount += records.length;
  }
  return summaries.map((summary) => summary.finish(rowCount));
}
