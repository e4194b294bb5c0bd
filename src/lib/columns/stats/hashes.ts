// 64-bit hashes, each kept as two words of an Int32Array, and the two ways of counting them.
// native/columns/stats-hashes.h is the twin of this file, and gives the same hashes.

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/** The last step of MurmurHash3. It spreads each bit over all, and maps no two words to one. */
function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Two zeros mark an empty slot in a set, so no hash is that. */
function storeHash(first: number, second: number, hashes: Int32Array, index: number): void {
  const mixed = avalanche(first ^ avalanche(second));
  const other = avalanche(second ^ mixed);
  hashes[2 * index] = mixed;
  hashes[2 * index + 1] = (mixed | other) === 0 ? 1 : other;
}

/** Hashes a value that is a double and a 32-bit integer, which is 0 for a plain number. */
export function hashPair(high: number, low: number, hashes: Int32Array, index: number): void {
  // Adding zero turns -0 into 0.
  double[0] = high + 0;
  const spread = avalanche(low);
  storeHash(doubleWords[0]! ^ spread, doubleWords[1]! ^ avalanche(spread), hashes, index);
}

export function hashBytes(bytes: Uint8Array, start: number, end: number, hashes: Int32Array, index: number): void {
  let first = 0x9747b28c ^ (end - start);
  let second = 0x1b873593;
  for (let next = start; next < end; next += 4) {
    // The last word may overlap the one before. A text of under four bytes is padded with zeros.
    const at = Math.max(start, Math.min(next, end - 4));
    let word = 0;
    for (let last = Math.min(at + 4, end) - 1; last >= at; last--) word = (word << 8) | bytes[last]!;
    first = Math.imul(first ^ word, 0xcc9e2d51);
    first ^= first >>> 15;
    second = Math.imul((second + word) | 0, 0x27d4eb2f);
    second = (((second << 13) | (second >>> 19)) + first) | 0;
  }
  storeHash(first, second, hashes, index);
}

/**
 * Puts hashes in an open-addressed set, whose size is a power of two and which has room for them all. Empty slots
 * among the hashes are skipped, so one set can be poured into another.
 *
 * @returns How many are new.
 */
export function addToSet(slots: Int32Array, hashes: Int32Array): number {
  const mask = slots.length - 1;
  let count = 0;
  for (let index = 0; index < hashes.length; index += 2) {
    const first = hashes[index]!;
    const second = hashes[index + 1]!;
    if ((first | second) === 0) continue;
    for (let at = (first << 1) & mask; slots[at] !== first || slots[at + 1] !== second; at = (at + 2) & mask) {
      if ((slots[at]! | slots[at + 1]!) !== 0) continue;
      slots[at] = first;
      slots[at + 1] = second;
      count++;
      break;
    }
  }
  return count;
}

/** Adds hashes to a HyperLogLog sketch: one word picks a register, which keeps the most leading zeros of the other. */
export function addToSketch(registers: Uint8Array, hashes: Int32Array): void {
  const mask = registers.length - 1;
  for (let at = 0; at < hashes.length; at += 2) {
    const index = hashes[at]! & mask;
    const rank = Math.clz32(hashes[at + 1]!) + 1;
    if (rank > registers[index]! && (hashes[at]! | hashes[at + 1]!) !== 0) registers[index] = rank;
  }
}
