import { findAddon } from "../addon.js";
import { warn } from "../messages.js";
import type { Batch } from "../scan/batch.js";
import { readBatches } from "../scan/read-batches.js";
import { enforceWidth, type Table } from "../sniff/open-table.js";
import { SpillFile, type Extent } from "../spill-file.js";
import { chooseFrameLoops, FRAME_HEADER, measureFrame, SCRATCH_PER_FRAME } from "./frames.js";
import { KeyBuilder, type SortKey } from "./keys.js";
import { BlockPair, mergeSpilledRuns, type Run } from "./merge-runs.js";

/** The share of the memory limit that holds records. The rest is for the buffers that they pass through. */
const RECORD_SHARE = 0.85;
/** How far ahead of the frames their memory is made ready. */
const PAGES_AHEAD = 32_000_000;
/** Offsets are 32-bit. */
const LARGEST_STORE = 2_000_000_000;

/** Frames, with the room to sort them, in one block of memory that is used again for each run. */
class FrameStore {
  count = 0;
  #length = 0;
  #prepared = PAGES_AHEAD / 8;
  readonly #loops = chooseFrameLoops();

  private readonly capacity: number;

  constructor(private memory: Buffer) {
    this.capacity = memory.length;
  }

  /** Adds as many of a batch's records as fit, from `from` on, and gives the first that does not. One always fits. */
  add(batch: Batch, keys: KeyBuilder, from: number): number {
    const measure = (to: number): number => {
      const content = batch.startOf(to) - batch.startOf(from) + keys.starts[to]! - keys.starts[from]!;
      return this.#length + content + (to - from) * FRAME_HEADER + (this.count + to - from + 1) * SCRATCH_PER_FRAME;
    };
    let to = batch.count;
    while (to > from && measure(to) > this.capacity) to--;
    if (to === from && this.count === 0 && measure(++to) > this.memory.length)
      this.memory = Buffer.allocUnsafeSlow(measure(to));
    this.#length += this.#loops.packFrames(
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
    this.#loops.sortFrames(frames, this.count, scratch);
    const order = new Uint32Array(scratch.buffer, scratch.byteOffset, this.count);
    for (const cursor = Uint32Array.of(0); cursor[0]! < order.length;) {
      const size = measureFrame(frames, order[cursor[0]!]!);
      const usual = pair.take();
      const out = size > usual.length ? Buffer.allocUnsafeSlow(size) : usual;
      yield out.subarray(0, this.#loops.gatherFrames(frames, order, cursor, out, keepKeys));
    }
    this.count = this.#length = 0;
  }
}

/** A table's records in order, as blocks of their own bytes. What does not fit in memory goes through sorted runs. */
export async function* sortRecords(
  table: Table,
  keys: readonly SortKey[],
  maxMemory: number,
  folder: string | undefined,
): Run {
  const { source } = table.body;
  const { size, isCompressed } = source.bytes;
  // Even a file of empty lines needs no more than this.
  const ample =
    size === undefined || isCompressed ? Infinity : (size + 16) * (FRAME_HEADER + SCRATCH_PER_FRAME + 16 * keys.length);
  const capacity = Math.floor(Math.min(maxMemory * RECORD_SHARE, LARGEST_STORE, ample));
  const memory = Buffer.allocUnsafeSlow(capacity);
  let store = new FrameStore(memory);
  let spare: FrameStore | undefined;
  const pair = new BlockPair(Math.min(1 << 20, Math.max(1 << 10, capacity >> 7)));
  const builder = new KeyBuilder(keys, table.columns, (message) => warn(source.context, message));
  const spill = new SpillFile(folder, source.context?.signal);
  const runs: Extent[][] = [];
  let [total, done] = [0, 0];
  let spilling = Promise.resolve();

  /** The first run has all the memory. After it, one half is written out while the other fills. */
  async function startNextRun(): Promise<void> {
    await spilling;
    spilling = spill.append(store.drain(pair, true)).then((run) => void runs.push(run));
    spilling.catch(() => undefined);
    if (spare === undefined) {
      await spilling;
      const half = (capacity >> 5) * 16;
      [store, spare] = [new FrameStore(memory.subarray(0, half)), new FrameStore(memory.subarray(half))];
    } else [store, spare] = [spare, store];
  }

  try {
    for await (const batch of readBatches(table.body, { peek: false })) {
      for (let record = 0; table.options.strictSeparator && record < batch.count; record++)
        enforceWidth(table, batch, record);
      builder.build(batch);
      for (let next = store.add(batch, builder, 0); next < batch.count; next = store.add(batch, builder, next)) {
        await startNextRun();
      }
      total += batch.startOf(batch.count) - batch.startOf(0);
      source.reportProgress("Sorting");
    }
    if (runs.length > 0) await startNextRun().then(() => spilling);
    for await (const block of runs.length > 0
      ? mergeSpilledRuns(spill, runs, memory, pair)
      : store.drain(pair, false)) {
      source.context?.signal.throwIfAborted();
      source.context?.progress({ label: "Writing", done: (done += block.length), total, unit: "bytes" });
      yield block;
    }
  } finally {
    await spilling.catch(() => undefined);
    await spill.remove();
  }
}
