import type { Extent, SpillFile } from "../spill-file.js";
import { measureFrame, type FrameLoops } from "./frames.js";

/** Sorted frames, in blocks of whole frames. A block is valid until the next is asked for. */
export type Run = AsyncGenerator<Buffer, void, undefined>;

const BLOCKS_PER_RELEASE = 4;

/** Two buffers that are filled in turn, so that one can be written out while the other is filled. */
export class BlockPair {
  readonly #buffers: Buffer[];

  constructor(size: number) {
    this.#buffers = [Buffer.allocUnsafeSlow(size), Buffer.allocUnsafeSlow(size)];
  }

  take(): Buffer {
    return this.#buffers.reverse()[0]!;
  }
}

/**
 * Merges runs, stably: among equal keys, the earlier run comes first. Without `keepKeys`, it gives bare records.
 *
 * @param release - Is told from time to time how many of a block's first bytes are no longer needed.
 */
export async function* mergeRuns(
  runs: readonly Run[],
  order: FrameLoops,
  pair: BlockPair,
  keepKeys: boolean,
  release?: (block: Buffer, length: number) => void,
): Run {
  const live = [...runs];
  const blocks: Buffer[] = live.map(() => Buffer.alloc(0));
  let cursors = new Uint32Array(live.length);
  let [out, written, given] = [pair.take(), 0, 0];
  try {
    for (;;) {
      for (let run = 0; run < live.length;) {
        if (cursors[run]! < blocks[run]!.length) {
          run++;
          continue;
        }
        const step = await live[run]!.next();
        if (step.done) {
          live.splice(run, 1);
          blocks.splice(run, 1);
          cursors = cursors.filter((_, index) => index !== run);
        } else [blocks[run], cursors[run]] = [step.value, 0];
      }
      if (live.length === 0) break;
      const length = order.mergeFrames(blocks, cursors, out.subarray(written), keepKeys);
      written += length;
      if (length > 0) continue;
      if (written === 0)
        out = Buffer.allocUnsafeSlow(Math.max(...blocks.map((block, run) => measureFrame(block, cursors[run]!))));
      else {
        if (++given % BLOCKS_PER_RELEASE === 0) blocks.forEach((block, run) => release?.(block, cursors[run]!));
        yield out.subarray(0, written);
        [out, written] = [pair.take(), 0];
      }
    }
    if (written > 0) yield out.subarray(0, written);
  } finally {
    await Promise.all(runs.map((run) => run.return()));
  }
}

const MOST_RUNS_AT_ONCE = 256;

const measureRoom = (run: readonly Extent[]): number => 2 * run.reduce((most, { length }) => Math.max(most, length), 0);

/** Cuts runs into groups of neighbours whose blocks fit in memory together. Two always do. */
function groupRuns(runs: readonly Extent[][], memory: number): Extent[][][] {
  const groups: Extent[][][] = [];
  let used = 0;
  for (const run of runs) {
    const last = groups.at(-1);
    used += measureRoom(run);
    if (last !== undefined && (last.length < 2 || (used <= memory && last.length < MOST_RUNS_AT_ONCE))) last.push(run);
    else [groups[groups.length], used] = [[run], measureRoom(run)];
  }
  return groups;
}

/**
 * Merges the runs of a spill file into bare records, in several passes if they are many.
 *
 * @param memory - Holds the blocks that are being merged.
 */
export async function* mergeSpilledRuns(
  spill: SpillFile,
  runs: readonly Extent[][],
  order: FrameLoops,
  memory: Buffer,
  pair: BlockPair,
): Run {
  function openRuns(group: readonly Extent[][]): Run[] {
    let used = 0;
    return group.map((run) => {
      const size = measureRoom(run);
      used += size;
      return spill.read(run, used <= memory.length ? memory.subarray(used - size, used) : Buffer.allocUnsafeSlow(size));
    });
  }
  const groups = groupRuns(runs, memory.length);
  if (groups.length <= 1) return yield* mergeRuns(openRuns(runs), order, pair, false);
  const next = spill.createSibling();
  try {
    const longer: Extent[][] = [];
    for (const group of groups) longer.push(await next.append(mergeRuns(openRuns(group), order, pair, true)));
    await spill.remove();
    yield* mergeSpilledRuns(next, longer, order, memory, pair);
  } finally {
    await next.remove();
  }
}
