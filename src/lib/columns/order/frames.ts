// A frame is a record with its key: the key's length and the record's, as 32-bit little-endian numbers, then both.
// These loops are the twins of native/columns/frames.h and sort.h: the fallback, and what those are tested against.
import type { Addon } from "../addon.js";
import { RECORD_FIELDS } from "../scan/scan-records.js";

export const FRAME_HEADER = 8;
/** The room that `sortFrames` needs for each frame. */
export const SCRATCH_PER_FRAME = 32;

export type FrameLoops = Pick<Addon, "packFrames" | "sortFrames" | "mergeFrames">;

export function measureFrame(frames: Buffer, at: number): number {
  return FRAME_HEADER + frames.readUInt32LE(at) + frames.readUInt32LE(at + 4);
}

/** No key is the start of another, so the shorter one's bytes decide. */
function compareKeys(first: Buffer, firstAt: number, second: Buffer, secondAt: number): number {
  const end = FRAME_HEADER + Math.min(first.readUInt32LE(firstAt), second.readUInt32LE(secondAt));
  for (let index = FRAME_HEADER; index < end; index++) {
    const order = first[firstAt + index]! - second[secondAt + index]!;
    if (order !== 0) return order;
  }
  return 0;
}

/** Copies a frame, or only its record, and gives its length; or 0 if there is no room. */
function copyFrame(frames: Buffer, at: number, out: Buffer, written: number, keepKey: boolean): number {
  const start = keepKey ? at : at + FRAME_HEADER + frames.readUInt32LE(at);
  const end = at + measureFrame(frames, at);
  return end - start > out.length - written ? 0 : frames.copy(out, written, start, end);
}

/** Writes the frames of the records from `from` up to `to`, and gives their length. */
export function packFrames(
  bytes: Buffer,
  records: Int32Array,
  keys: Buffer,
  keyStarts: Int32Array,
  from: number,
  to: number,
  out: Buffer,
): number {
  let written = 0;
  for (let record = from; record < to; record++) {
    const start = records[record * RECORD_FIELDS]!;
    const end = records[(record + 1) * RECORD_FIELDS]!;
    written = out.writeUInt32LE(keyStarts[record + 1]! - keyStarts[record]!, written);
    written = out.writeUInt32LE(end - start, written);
    for (let at = keyStarts[record]!; at < keyStarts[record + 1]!; at++) out[written++] = keys[at]!;
    written += bytes.copy(out, written, start, end);
  }
  return written;
}

/** Writes the frames to `out` in the order of their keys. It is stable. */
export async function sortFrames(frames: Buffer, count: number, scratch: Buffer, out: Buffer): Promise<void> {
  const view = (part: number): Uint32Array =>
    new Uint32Array(scratch.buffer, scratch.byteOffset + part * 4 * count, count);
  const [order, offsets] = [view(0), view(1)];
  // The first six bytes of each key settle most comparisons without a visit to the frame.
  const prefixes = new Float64Array(scratch.buffer, scratch.byteOffset + 8 * count, count);
  for (let index = 0, at = 0; index < count; index++, at += measureFrame(frames, at)) {
    const length = Math.min(6, frames.readUInt32LE(at));
    order[index] = index;
    offsets[index] = at;
    prefixes[index] = length === 0 ? 0 : frames.readUIntBE(at + FRAME_HEADER, length) * 256 ** (6 - length);
  }
  order.sort((a, b) => prefixes[a]! - prefixes[b]! || compareKeys(frames, offsets[a]!, frames, offsets[b]!) || a - b);
  let written = 0;
  for (const index of order) written += copyFrame(frames, offsets[index]!, out, written, true);
}

/**
 * Merges sorted blocks of frames until one is used up or `out` is full. Among equal keys, the earlier block comes first.
 * It moves each block's cursor, and gives the length written.
 */
export function mergeFrames(
  blocks: readonly Buffer[],
  cursors: Uint32Array,
  out: Buffer,
  keepKeys: boolean,
  compareFrames = compareKeys,
): number {
  const compare = (a: number, b: number): number =>
    compareFrames(blocks[a]!, cursors[a]!, blocks[b]!, cursors[b]!) || a - b;
  // A sorted list is a heap.
  const heap = blocks.map((_, run) => run).sort(compare);
  for (let written = 0; ;) {
    const run = heap[0]!;
    const length = copyFrame(blocks[run]!, cursors[run]!, out, written, keepKeys);
    if (length === 0) return written;
    written += length;
    cursors[run]! += measureFrame(blocks[run]!, cursors[run]!);
    if (cursors[run]! >= blocks[run]!.length) return written;
    let node = 0;
    for (let child = 1; child < heap.length; node = child, child = 2 * node + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1]!, heap[child]!) < 0) child++;
      if (compare(run, heap[child]!) < 0) break;
      heap[node] = heap[child]!;
    }
    heap[node] = run;
  }
}
