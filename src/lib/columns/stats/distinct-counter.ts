/** Sizes of a `DistinctCounter`. */
export interface CounterSize {
  /** How many distinct values are counted exactly. */
  readonly exactLimit: number;
  /** The estimate has 2^precision registers, and a standard error of 1.04 over the root of that. */
  readonly precision: number;
}

const number = new Float64Array(1);
const numberWords = new Int32Array(number.buffer);
/** Hashes wait in a queue of this many words. A loop that only inserts them lets the processor fetch many slots at once. */
const QUEUE_WORDS = 512;

/** The last step of MurmurHash3. It spreads each bit over all, and maps no two words to one. */
function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Counts distinct values in bounded memory: in a set of their 64-bit hashes while they are few, and then with a
 * HyperLogLog sketch. No two doubles have the same hash, and other values do about once in 10^19 pairs.
 */
export class DistinctCounter {
  /** An open-addressed set, with two words for each hash. Two zeros are an empty slot. */
  #slots = new Int32Array(16);
  #count = 0;
  #hasZeroHash = false;
  #registers: Uint8Array | undefined;
  readonly #queue: Int32Array;
  #queued = 0;

  constructor(private readonly size: CounterSize) {
    this.#queue = new Int32Array(Math.min(QUEUE_WORDS, 2 * size.exactLimit));
  }

  get isEstimate(): boolean {
    this.#flush();
    return this.#registers !== undefined;
  }

  get count(): number {
    this.#flush();
    if (this.#registers === undefined) return this.#count + Number(this.#hasZeroHash);
    return Math.max(this.#count, Math.round(estimate(this.#registers, this.size.precision)));
  }

  /** Adds a value that is a double and a 32-bit integer, which is 0 for a plain number. */
  addPair(high: number, low: number): void {
    // Adding zero turns -0 into 0.
    number[0] = high + 0;
    const spread = avalanche(low);
    this.#addHash(numberWords[0]! ^ spread, numberWords[1]! ^ avalanche(spread));
  }

  addBytes(bytes: DataView, start: number, end: number): void {
    let first = 0x9747b28c ^ (end - start);
    let second = 0x1b873593;
    for (let at = start; at < end; at += 4) {
      // The last word may overlap the one before.
      const word = end - start >= 4 ? bytes.getInt32(Math.min(at, end - 4), true) : readShortWord(bytes, start, end);
      first = Math.imul(first ^ word, 0xcc9e2d51);
      first ^= first >>> 15;
      second = Math.imul((second + word) | 0, 0x27d4eb2f);
      second = (((second << 13) | (second >>> 19)) + first) | 0;
    }
    this.#addHash(first, second);
  }

  addText(bytes: Buffer): void {
    this.addBytes(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
  }

  #addHash(first: number, second: number): void {
    const queue = this.#queue;
    queue[this.#queued++] = first;
    queue[this.#queued++] = second;
    if (this.#queued === queue.length) this.#flush();
  }

  #flush(): void {
    const hashes = this.#queue.subarray(0, this.#queued);
    this.#queued = 0;
    for (let at = 0; at < hashes.length; at += 2) {
      hashes[at] = avalanche(hashes[at]! ^ avalanche(hashes[at + 1]!));
      hashes[at + 1] = avalanche(hashes[at + 1]! ^ hashes[at]!);
      if ((hashes[at]! | hashes[at + 1]!) === 0) this.#hasZeroHash = true;
    }
    if (this.#registers !== undefined) return addToSketch(this.#registers, this.size.precision, hashes);
    // The set is kept at most half full.
    while (4 * this.#count + 2 * hashes.length > this.#slots.length) {
      const slots = this.#slots;
      this.#slots = new Int32Array(2 * slots.length);
      addToSet(this.#slots, slots);
    }
    this.#count += addToSet(this.#slots, hashes);
    if (this.#count + Number(this.#hasZeroHash) <= this.size.exactLimit) return;
    this.#registers = new Uint8Array(2 ** this.size.precision);
    addToSketch(this.#registers, this.size.precision, this.#slots);
    this.#slots = new Int32Array(0);
  }
}

function readShortWord(bytes: DataView, start: number, end: number): number {
  let word = 0;
  for (let at = start; at < end; at++) word = (word << 8) | bytes.getUint8(at);
  return word;
}

/** Puts hashes other than zero in a set, and gives how many are new. */
function addToSet(slots: Int32Array, hashes: Int32Array): number {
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

function addToSketch(registers: Uint8Array, precision: number, hashes: Int32Array): void {
  for (let at = 0; at < hashes.length; at += 2) {
    const index = hashes[at]! >>> (32 - precision);
    const rank = Math.clz32(hashes[at + 1]!) + 1;
    if (rank > registers[index]! && (hashes[at]! | hashes[at + 1]!) !== 0) registers[index] = rank;
  }
}

/**
 * HyperLogLog's estimate, with Otmar Ertl's term for the empty registers. That removes the bias which the plain
 * formula has for counts near the number of registers.
 */
function estimate(registers: Uint8Array, precision: number): number {
  const size = 2 ** precision;
  let [empty, sum] = [0, 0];
  for (const rank of registers) {
    if (rank === 0) empty++;
    else sum += 2 ** -rank;
  }
  let power = empty / size;
  let correction = power;
  for (let weight = 1; power > 0 && power < 1; weight *= 2) correction += (power *= power) * weight;
  return (size * size) / (2 * Math.LN2 * (sum + size * correction));
}
