import { stat } from "node:fs/promises";
import { findAddon } from "../addon.js";
import { locate, show, warn } from "../messages.js";
import { describeMixedUnits } from "../read/where.js";
import { LARGE_BATCH_RECORDS, type Batch } from "../scan/batch.js";
import { readBatches } from "../scan/read-batches.js";
import { enforceWidth, type Table } from "../sniff/open-table.js";
import { SpillFile, type Extent } from "../spill-file.js";
import { findColumn } from "./check-order.js";
import { FRAME_HEADER, SCRATCH_PER_FRAME } from "./frames.js";
import { chooseKeyOrder } from "./key-order.js";
import { dropUnusedCollators, KeyBuilder } from "./keys.js";
import { BlockPair, mergeSpilledRuns, type Run } from "./merge-runs.js";
import type { SortKey } from "./parse-keys.js";
import { RunStore } from "./run-store.js";

/** The share of the memory limit that holds records. The rest is for the buffers that they pass through. */
const RECORD_SHARE = 0.85;
/** The most memory that is used, since offsets in it are 32-bit. */
const LARGEST_STORE = 2_000_000_000;

/** A small sort stays within this many bytes, which are not worth large pages. */
const SMALL_PAGES = 1 << 20;
/** For a file of at least this size, another thread starts to get the memory while the format is being found. */
const LARGE_FILE_BYTES = 64_000_000;
/** It gets no more than this, since a run that fails meanwhile must wait for that thread. */
const MOST_EARLY_BYTES = 256_000_000;

/** What the first cell of a row of totals says, in some languages. */
const TOTAL = /^(?:(?:grand |sub)?total(?:s|e|t)?|totaal|sum|summe|gesamt|итого|合計|合计):?$/i;

/** The line and the first cell of a batch's last row. */
function findLastRow(batch: Batch): { readonly line: number; readonly label: string } | undefined {
  let record = batch.count - 1;
  while (record >= 0 && batch.isBlank(record)) record--;
  return record < 0 ? undefined : { line: batch.lineOf(record), label: batch.textAt(record, 0) };
}

/** Where a sort keeps its records. */
interface SortRoom {
  readonly maxMemory: number;
  /** What `reserveMemory` gave. */
  readonly reserved: Buffer | undefined;
  readonly folder: string | undefined;
}

function allocate(maxMemory: number, mostNeeded: number, readyBytes = 0): Buffer {
  const memory = Buffer.allocUnsafeSlow(Math.floor(Math.min(maxMemory * RECORD_SHARE, LARGEST_STORE, mostNeeded)));
  findAddon()?.preparePages(memory.subarray(SMALL_PAGES), readyBytes);
  return memory;
}

/** Gives the memory for sorting a file, if it is large. Fresh pages can take as long to get as the rows do to read. */
export async function reserveMemory(file: string, maxMemory: number): Promise<Buffer | undefined> {
  const size = (file === "-" ? undefined : await stat(file).catch(() => undefined))?.size ?? 0;
  return size < LARGE_FILE_BYTES ? undefined : allocate(maxMemory, Infinity, Math.min(size, MOST_EARLY_BYTES));
}

/** A table's records in order, as blocks of their own bytes. What does not fit in memory goes through sorted runs. */
export async function* sortRecords(
  table: Table,
  givenKeys: readonly SortKey[],
  { maxMemory, reserved, folder }: SortRoom,
): Run {
  const { source } = table.body;
  const { size, isCompressed } = source.bytes;
  const keys = dropUnusedCollators(givenKeys, (name) => findColumn(table, name));
  const order = chooseKeyOrder(keys);
  for (const column of keys.map(({ name }) => findColumn(table, name)))
    if (column.hasMixedUnits) warn(source.context, describeMixedUnits(table, column));
  // Even a file of empty lines needs no more than this.
  const ample =
    size === undefined || isCompressed || source.converted
      ? Infinity
      : (size + 16) * (FRAME_HEADER + SCRATCH_PER_FRAME + 16 * keys.length);
  const memory = reserved ?? allocate(maxMemory, ample);
  const store = new RunStore(memory, order);
  const pair = new BlockPair(Math.min(1 << 20, Math.max(1 << 10, memory.length >> 7)));
  const builder = new KeyBuilder(keys, table.columns, (message) => warn(source.context, message));
  const spill = new SpillFile(folder, source.context?.signal);
  const spilled: Extent[][] = [];
  let [total, done] = [0, 0];
  let lastRow: ReturnType<typeof findLastRow>;
  let footer: Buffer | undefined;
  const onFooter = (bytes: Buffer): void => void (footer = Buffer.from(bytes));

  async function endRun(): Promise<void> {
    if (store.isFull) spilled.push(await spill.append(store.drain(pair)));
    await store.endRun();
  }

  try {
    for await (const batch of readBatches(table.body, { peek: false, capacity: LARGE_BATCH_RECORDS, onFooter })) {
      for (let record = 0; table.options.strictSeparator && record < batch.count; record++)
        enforceWidth(table, batch, record);
      builder.build(batch);
      lastRow = findLastRow(batch) ?? lastRow;
      for (let next = store.add(batch, builder, 0); next < batch.count; next = store.add(batch, builder, next))
        await endRun();
      total += batch.startOf(batch.count) - batch.startOf(0);
      source.reportProgress("Sorting");
    }
    if (lastRow !== undefined && TOTAL.test(lastRow.label) && table.options.skipFooter === undefined) {
      const problem = `the row of ${show(lastRow.label)} is sorted like the others. To keep it last, use --skip-footer 1.`;
      warn(source.context, `${locate({ file: source.name, line: lastRow.line })}: ${problem}`);
    }
    await endRun();
    if (spilled.length > 0) spilled.push(await spill.append(store.drain(pair)));
    const blocks = spilled.length > 0 ? mergeSpilledRuns(spill, spilled, order, memory, pair) : store.finish(pair);
    for await (const block of blocks) {
      source.context?.signal.throwIfAborted();
      source.context?.progress({ label: "Writing", done: (done += block.length), total, unit: "bytes" });
      yield block;
    }
    if (footer !== undefined) yield footer;
  } finally {
    await spill.remove();
  }
}
