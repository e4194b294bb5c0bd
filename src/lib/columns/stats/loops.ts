// The loops that go through one column of a batch. native/columns/stats.cc has their twins. Each takes the usual cells,
// skips the empty and missing ones, and lists the rest as leftovers for the full reader.
import { loadAddon } from "../../common/addon.js";
import { CELL_FIELDS, QUOTED, RECORD_FIELDS } from "../scan/scan-records.js";
import { addToSet, addToSketch, hashBytes, hashPair } from "./hashes.js";
import { readKey, split } from "./read-key.js";

/** A batch's bytes and tables, the records that are chosen from it, and room for what a loop finds in them. */
export type Tables = readonly [
  bytes: Buffer,
  records: Int32Array,
  cells: Int32Array,
  chosen: Int32Array,
  hashes: Int32Array,
  leftovers: Int32Array,
  found: Float64Array,
];

/**
 * The entries of `found`: how many cells were taken and left over; the records with the least and the greatest text
 * or split key, or -1; and the least and the greatest plain key.
 */
export const Found = { count: 0, leftovers: 1, leastRecord: 2, mostRecord: 3, least: 4, most: 5, length: 6 } as const;

/** The offset of a record's cell in the table of cells, or -1 if the record is too short to have it. */
function findCell(records: Int32Array, record: number, column: number): number {
  if (record < 0) return -1;
  const cell = records[record * RECORD_FIELDS + 1]! + column;
  return cell < records[(record + 1) * RECORD_FIELDS + 1]! ? cell * CELL_FIELDS : -1;
}

/** Compares the bytes of two cells. Most differ at once, which makes a loop cheaper than `Buffer.compare`. */
function compareCells(bytes: Buffer, cells: Int32Array, first: number, second: number): number {
  const firstLength = cells[first + 1]! - cells[first]!;
  const secondLength = cells[second + 1]! - cells[second]!;
  for (let at = 0; at < firstLength && at < secondLength; at++) {
    const order = bytes[cells[first]! + at]! - bytes[cells[second]! + at]!;
    if (order !== 0) return order;
  }
  return firstLength - secondLength;
}

/**
 * Hashes the cells of a text column.
 *
 * @param literalFlags - The flags that a cell may have and still be its text in UTF-8, or -1 if no cell is.
 * @param keepsEmpty - Whether a quoted empty cell is a value.
 */
function hashTexts(
  ...[bytes, records, cells, chosen, hashes, leftovers, found, column, literalFlags, keepsEmpty]: [
    ...Tables,
    column: number,
    literalFlags: number,
    keepsEmpty: boolean,
  ]
): void {
  let [count, left, least, most, leastRecord, mostRecord] = [0, 0, -1, -1, -1, -1];
  for (const record of chosen) {
    const at = findCell(records, record, column);
    if (at < 0 || (cells[at] === cells[at + 1] && !(keepsEmpty && cells[at + 2]! & QUOTED))) continue;
    if (literalFlags < 0 || (cells[at + 2]! & ~literalFlags) !== 0) {
      leftovers[left++] = record;
      continue;
    }
    hashBytes(bytes, cells[at]!, cells[at + 1]!, hashes, count++);
    if (least < 0 || compareCells(bytes, cells, at, least) < 0) [least, leastRecord] = [at, record];
    if (most < 0 || compareCells(bytes, cells, at, most) > 0) [most, mostRecord] = [at, record];
  }
  found.set([count, left, leastRecord, mostRecord]);
}

/**
 * Reads the cells of a column of some `KeyKind` into `keys`, and hashes them.
 *
 * @param style - The decimal mark's byte, or -1. For dates it is their order, which only the native loop uses.
 */
function readKeys(
  ...[bytes, records, cells, chosen, hashes, leftovers, found, column, kind, style, keys]: [
    ...Tables,
    column: number,
    kind: number,
    style: number,
    keys: Float64Array,
  ]
): void {
  let [count, left, least, most] = [0, 0, Infinity, -Infinity];
  let leastSplit = { high: Infinity, low: 0, record: -1 };
  let mostSplit = { high: -Infinity, low: 0, record: -1 };
  for (const record of chosen) {
    const at = findCell(records, record, column);
    if (at < 0 || cells[at] === cells[at + 1]) continue;
    const key = readKey(bytes, cells[at]!, cells[at + 1]!, kind, style);
    if (Number.isNaN(key)) {
      leftovers[left++] = record;
      continue;
    }
    const { isSplit, high, low } = split;
    hashPair(isSplit ? high : key, isSplit ? low : 0, hashes, count);
    keys[count++] = key;
    if (isSplit) {
      if ((high - leastSplit.high || low - leastSplit.low) < 0) leastSplit = { high, low, record };
      if ((high - mostSplit.high || low - mostSplit.low) > 0) mostSplit = { high, low, record };
    } else {
      if (key < least) least = key;
      if (key > most) most = key;
    }
  }
  found.set([count, left, leastSplit.record, mostSplit.record, least, most]);
}

export const TWIN_LOOPS = { hashTexts, readKeys, addToSet, addToSketch };
export type StatsLoops = typeof TWIN_LOOPS;

export const findStatsLoops = (): StatsLoops => loadAddon<StatsLoops>("columns") ?? TWIN_LOOPS;
