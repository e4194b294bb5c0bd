// Keys normally compare as bytes. A language's order cannot be written as bytes, because `Intl.Collator` only compares.
// So where a key has a collator, each part of a record's key follows its length, and the parts are compared one by one.
import { findAddon } from "../addon.js";
import { FRAME_HEADER, measureFrame, mergeFrames, packFrames, sortFrames, type FrameLoops } from "./frames.js";
import type { SortKey } from "./parse-keys.js";

/** The size of the length before each part. */
export const PART_HEADER = 4;

/** How the keys of records compare. */
export interface KeyOrder extends FrameLoops {
  /** Compares two keys by their first bytes. It is undefined if they compare as bytes. */
  readonly compare?: (first: Buffer, firstAt: number, second: Buffer, secondAt: number) => number;
}

/** The key of the frame at an offset. */
interface DecodedKey {
  readonly offset: number;
  readonly parts: string[];
}

export function chooseKeyOrder(keys: readonly SortKey[]): KeyOrder {
  const loops = findAddon() ?? { packFrames, sortFrames, mergeFrames };
  if (keys.every(({ collator }) => collator === undefined)) return loops;

  /** Latin-1 strings compare as their bytes do. */
  const decode = (bytes: Buffer, at: number): string[] =>
    keys.map(({ collator }) => {
      const start = at + PART_HEADER;
      at = start + bytes.readUInt32LE(at);
      return bytes.toString(collator ? "utf8" : "latin1", start, at);
    });
  const decodeFrame = (frames: Buffer, offset: number): DecodedKey => ({
    offset,
    parts: decode(frames, offset + FRAME_HEADER),
  });
  const compareParts = (first: readonly string[], second: readonly string[]): number => {
    for (let index = 0; index < keys.length; index++) {
      const [a, b, { collator, isDescending }] = [first[index]!, second[index]!, keys[index]!];
      if (a === b) continue;
      if (collator === undefined) return a < b ? -1 : 1;
      // An empty cell comes last in both directions.
      const order = a === "" ? 1 : b === "" ? -1 : collator.compare(a, b) * (isDescending ? -1 : 1);
      if (order !== 0) return order;
    }
    return 0;
  };
  const compare: KeyOrder["compare"] = (first, firstAt, second, secondAt) =>
    compareParts(decode(first, firstAt), decode(second, secondAt));
  return {
    compare,
    packFrames: loops.packFrames,
    mergeFrames(blocks, cursors, out, keepKeys) {
      // A block's first frame is compared many times, and decoded once.
      const heads = new Map<Buffer, DecodedKey>();
      const partsAt = (block: Buffer, offset: number): string[] => {
        if (heads.get(block)?.offset !== offset) heads.set(block, decodeFrame(block, offset));
        return heads.get(block)!.parts;
      };
      return mergeFrames(blocks, cursors, out, keepKeys, (first, firstAt, second, secondAt) =>
        compareParts(partsAt(first, firstAt), partsAt(second, secondAt)),
      );
    },
    async sortFrames(frames, count, _scratch, out) {
      const entries: DecodedKey[] = [];
      for (let offset = 0; entries.length < count; offset += measureFrame(frames, offset))
        entries.push(decodeFrame(frames, offset));
      entries.sort((a, b) => compareParts(a.parts, b.parts));
      let written = 0;
      for (const { offset } of entries)
        written += frames.copy(out, written, offset, offset + measureFrame(frames, offset));
    },
  };
}
