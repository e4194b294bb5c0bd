import { findAddon } from "../addon.js";
import type { Batch } from "../scan/batch.js";
import { FRAME_HEADER, SCRATCH_PER_FRAME, type FrameLoops } from "./frames.js";
import type { KeyBuilder } from "./keys.js";
import { mergeRuns, type BlockPair, type Run } from "./merge-runs.js";

/** One buffer is filled while the others are sorted. */
const BUFFER_COUNT = 3;
/** A buffer's share of the memory. Smaller buffers sort faster, and make more runs to merge. */
const BUFFER_SHARE = 1 / 80;
/** Where memory is short, buffers of up to this size may take half of it. */
const SMALL_BUFFER = 1 << 20;

const roundUp = (size: number): number => Math.ceil(size / 16) * 16;

/** Unsorted frames, followed by the room to sort them. */
interface SortBuffer {
  bytes: Buffer;
  /** Settles when the frames that it last held are sorted, and it can be filled again. */
  sorting: Promise<void>;
}

async function* toRun(frames: Buffer): Run {
  yield frames;
}

/**
 * Sorts records within one block of memory. They are packed into a small buffer, which another thread sorts into a run
 * while the reading goes on. The runs are then merged.
 *
 * @remarks
 * One sort of all the frames would need room to sort each, could not start before the reading ends, and could give no
 * memory back before the last record is written.
 */
export class RunStore {
  readonly #buffers: SortBuffer[];
  readonly #bufferSize: number;
  /** The runs lie one after another in the memory that follows the buffers. */
  readonly #runs: Buffer[] = [];
  #runsEnd: number;
  /** How many frames the first buffer holds, and their bytes. */
  #count = 0;
  #length = 0;

  constructor(
    private readonly memory: Buffer,
    private readonly loops: FrameLoops,
  ) {
    const least = Math.min(SMALL_BUFFER, memory.length / (2 * BUFFER_COUNT));
    const size = (this.#bufferSize = roundUp(Math.max(least, memory.length * BUFFER_SHARE)));
    this.#buffers = Array.from({ length: BUFFER_COUNT }, (_, index) => ({
      bytes: memory.subarray(index * size, (index + 1) * size),
      sorting: Promise.resolve(),
    }));
    this.#runsEnd = BUFFER_COUNT * size;
  }

  /** Whether the runs must be drained before the next one ends. */
  get isFull(): boolean {
    return this.#runs.length > 0 && this.#runsEnd + this.#length > this.memory.length;
  }

  /** Adds a batch's records to the next run, from `from` on, and gives the first that does not fit. One always fits. */
  add(batch: Batch, keys: KeyBuilder, from: number): number {
    const buffer = this.#buffers[0]!;
    const measure = (to: number): number => {
      const content = batch.startOf(to) - batch.startOf(from) + keys.starts[to]! - keys.starts[from]!;
      const frames = this.#length + content + (to - from) * FRAME_HEADER;
      return roundUp(frames) + (this.#count + to - from) * SCRATCH_PER_FRAME;
    };
    let to = batch.count;
    if (measure(to) > buffer.bytes.length) for (to = from; measure(to + 1) <= buffer.bytes.length;) to++;
    if (to === from && this.#count === 0) buffer.bytes = Buffer.allocUnsafeSlow(measure(++to));
    const out = buffer.bytes.subarray(this.#length);
    this.#length += this.loops.packFrames(batch.bytes, batch.records, keys.bytes, keys.starts, from, to, out);
    this.#count += to - from;
    return to;
  }

  /** Starts to sort the records that were added, and waits for a free buffer. */
  async endRun(): Promise<void> {
    const buffer = this.#buffers.shift()!;
    const [{ bytes }, length] = [buffer, this.#length];
    const end = (this.#runsEnd += length);
    const run = end <= this.memory.length ? this.memory.subarray(end - length, end) : Buffer.allocUnsafeSlow(length);
    buffer.sorting = this.loops.sortFrames(
      bytes.subarray(0, length),
      this.#count,
      bytes.subarray(roundUp(length)),
      run,
    );
    buffer.sorting.catch(() => undefined);
    this.#buffers.push(buffer);
    this.#runs.push(run);
    this.#count = this.#length = 0;
    await this.#buffers[0]!.sorting;
  }

  /** Gives the runs as one, with their keys, and frees their room for more. */
  async *drain(pair: BlockPair): Run {
    yield* mergeRuns(await this.#takeRuns(), this.loops, pair, true);
  }

  /** Gives the runs' bare records in order. Memory goes back to the system as they are given, for the output to use. */
  async *finish(pair: BlockPair): Run {
    const runs = await this.#takeRuns();
    const addon = findAddon();
    addon?.releasePages(this.memory, this.#runsEnd);
    yield* mergeRuns(runs, this.loops, pair, false, addon?.releasePages);
  }

  async #takeRuns(): Promise<Run[]> {
    await Promise.all(this.#buffers.map(({ sorting }) => sorting));
    this.#runsEnd = BUFFER_COUNT * this.#bufferSize;
    return this.#runs.splice(0).map(toRun);
  }
}
