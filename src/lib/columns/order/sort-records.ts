import { findAddon } from "../addon.js";
import { locate, show, warn } from "../messages.js";
import { describeMixedUnits } from "../read/where.js";
import { LARGE_BATCH_RECORDS, type Batch } from "../scan/batch.js";
import { readBatches } from "../scan/read-batches.js";
import { enforceWidth, type Table } from "../sniff/open-table.js";
import { SpillFile, type Extent } from "../spill-file.js";
import type { ColumnFormat } from "../values/column.js";
import { FRAME_HEADER, measureFrame, SCRATCH_PER_FRAME } from "./frames.js";
import { chooseKeyOrder, type KeyOrder } from "./key-order.js";
import { dropUnusedCollators, KeyBuilder } from "./keys.js";
import { BlockPair, mergeSpilledRuns, type Run } from "./merge-runs.js";
import type { SortKey } from "./parse-keys.js";

/** The share of the memory limit that holds records. The rest is for the buffers that they pass through. */
const RECORD_SHARE = 0.85;
/** Keys that are compared by a language are decoded, and their strings take several times the room of the frames. */
const COLLATED_RECORD_SHARE = 0.2;
/** How far ahead of the frames their memory is made ready. */
const PAGES_AHEAD = 32_000_000;
/** Offsets are 32-bit. */
const LARGEST_STORE = 2_000_000_000;

/** What the first cell of a row of totals says, in some languages. */
const TOTAL = /^(?:(?:grand |sub)?total(?:s|e|t)?|totaal|sum|summe|gesamt|итого|合計|合计):?$/i;

/** The line and the first cell of a batch's last row. */
function findLastRow(batch: Batch): { readonly line: number; readonly label: string } | undefined {
  let record = batch.count - 1;
  while (record >= 0 && batch.isBlank(record)) record--;
  return record < 0 ? undefined : { line: batch.lineOf(record), label: batch.textAt(record, 0) };
}

/** Frames, with the room to sort them, in one block of memory that is used again for each run. */
class FrameStore {
  count = 0;
  #length = 0;
  #prepared = PAGES_AHEAD / 8;
  private readonly capacity: number;

  constructor(
    private memory: Buffer,
    private readonly order: KeyOrder,
  ) {
    this.capacity = memory.length;
  }

  /** Adds as many of a batch's records as fit, from `from` on, and gives the first that does not. One always fits. */
  add(batch: Batch, keys: KeyBuilder, from: number): number {
    const measure = (to: number): number => {
      const content = batch.startOf(to) - batch.startOf(from) + keys.starts[to]! - keys.starts[from]!;
      return this.#length + content + (to - from) * FRAME_HEADER + (this.count + to - from + 1) * SCRATCH_PER_FRAME;
    };
    let to = batch.count;
    if (measure(to) > this.capacity) for (to = from; measure(to + 1) <= this.capacity;) to++;
    if (to === from && this.count === 0 && measure(++to) > this.memory.length)
      this.memory = Buffer.allocUnsafeSlow(measure(to));
    this.#length += this.order.packFrames(
      batch.bytes,
      batch.records,
      keys.bytes,
      keys.starts,
      from,
      to,
      this.memory.subarray(this.#length),
    );
    this.count += to - from;
    this.#preparePages();
    return to;
  }

  #preparePages(): void {
    const needed = this.#length + this.count * SCRATCH_PER_FRAME;
    const end = Math.min(needed + Math.min(needed, PAGES_AHEAD), this.capacity);
    if (end < this.#prepared + PAGES_AHEAD / 8) return;
    findAddon()?.preparePages(this.memory, this.#prepared, end);
    this.#prepared = end;
  }

  /** Sorts the frames, gives them in blocks, and is then empty. */
  *drain(pair: BlockPair, keepKeys: boolean): Generator<Buffer> {
    const frames = this.memory.subarray(0, this.#length);
    const scratch = this.memory.subarray(Math.ceil(this.#length / 16) * 16);
    this.order.sortFrames(frames, this.count, scratch);
    const order = new Uint32Array(scratch.buffer, scratch.byteOffset, this.count);
    for (const cursor = Uint32Array.of(0); cursor[0]! < order.length;) {
      const size = measureFrame(frames, order[cursor[0]!]!);
      const usual = pair.take();
      const out = size > usual.length ? Buffer.allocUnsafeSlow(size) : usual;
      yield out.subarray(0, this.order.gatherFrames(frames, order, cursor, out, keepKeys));
    }
    this.count = this.#length = 0;
  }
}

/** A table's records in order, as blocks of their own bytes. What does not fit in memory goes through sorted runs. */
export async function* sortRecords(
  table: Table,
  givenKeys: readonly SortKey[],
  maxMemory: number,
  folder: string | undefined,
): Run {
  const { source } = table.body;
  const { size, isCompressed } = source.bytes;
  const findColumn = (name: string): ColumnFormat => table.columns.find((column) => column.name === name)!;
  const keys = dropUnusedCollators(givenKeys, findColumn);
  const order = chooseKeyOrder(keys);
  for (const { name } of keys)
    if (findColumn(name).hasMixedUnits) warn(source.context, describeMixedUnits(table, findColumn(name)));
  // Even a file of empty lines needs no more than this.
  const ample =
    size === undefined || isCompressed || source.converted
      ? Infinity
      : (size + 16) * (FRAME_HEADER + SCRATCH_PER_FRAME + 16 * keys.length);
  const share = order.compare === undefined ? RECORD_SHARE : COLLATED_RECORD_SHARE;
  const capacity = Math.floor(Math.min(maxMemory * share, LARGEST_STORE, ample));
  const memory = Buffer.allocUnsafeSlow(capacity);
  let store = new FrameStore(memory, order);
  let spare: FrameStore | undefined;
  const pair = new BlockPair(Math.min(1 << 20, Math.max(1 << 10, capacity >> 7)));
  const builder = new KeyBuilder(keys, table.columns, (message) => warn(source.context, message));
  const spill = new SpillFile(folder, source.context?.signal);
  const runs: Extent[][] = [];
  let [total, done] = [0, 0];
  let spilling = Promise.resolve();
  let lastRow: ReturnType<typeof findLastRow>;
  let footer: Buffer | undefined;
  const onFooter = (bytes: Buffer): void => void (footer = Buffer.from(bytes));

  /** The first run has all the memory. After it, one half is written out while the other fills. */
  async function startNextRun(): Promise<void> {
    await spilling;
    spilling = spill.append(store.drain(pair, true)).then((run) => void runs.push(run));
    spilling.catch(() => undefined);
    if (spare === undefined) {
      await spilling;
      const half = (capacity >> 5) * 16;
      [store, spare] = [new FrameStore(memory.subarray(0, half), order), new FrameStore(memory.subarray(half), order)];
    } else [store, spare] = [spare, store];
  }

  try {
    for await (const batch of readBatches(table.body, { peek: false, capacity: LARGE_BATCH_RECORDS, onFooter })) {
      for (let record = 0; table.options.strictSeparator && record < batch.count; record++)
        enforceWidth(table, batch, record);
      builder.build(batch);
      lastRow = findLastRow(batch) ?? lastRow;
      for (let next = store.add(batch, builder, 0); next < batch.count; next = store.add(batch, builder, next)) {
        await startNextRun();
      }
      total += batch.startOf(batch.count) - batch.startOf(0);
      source.reportProgress("Sorting");
    }
    if (lastRow !== undefined && TOTAL.test(lastRow.label) && table.options.skipFooter === undefined) {
      const problem = `the row of ${show(lastRow.label)} is sorted like the others. To keep it last, use --skip-footer 1.`;
      warn(source.context, `${locate({ file: source.name, line: lastRow.line })}: ${problem}`);
    }
    if (runs.length > 0) await startNextRun().then(() => spilling);
    for await (const block of runs.length > 0
      ? mergeSpilledRuns(spill, runs, order, memory, pair)
      : store.drain(pair, false)) {
      source.context?.signal.throwIfAborted();
      source.context?.progress({ label: "Writing", done: (done += block.length), total, unit: "bytes" });
      yield block;
    }
    if (footer !== undefined) yield footer;
  } finally {
    await spilling.catch(() => undefined);
    await spill.remove();
  }
}
