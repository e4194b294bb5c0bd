/** Sizes of a `DistinctCounter`. */
export interface CounterSize {
  /** How many distinct values are counted exactly. */
  readonly exactLimit: number;
  /** The estimate has 2^precision registers, and a standard error of 1.04 over the root of that. */
  readonly precision: number;
}

const number = new Float64Array(1);
const numberWords = new Int32Array(number.buffer);

/** The last step of MurmurHash3. It spreads each bit over all, and maps no two words to one. */
function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Counts distinct values in bounded memory: in a set of their 64-bit hashes while they are few, and then with a
 * HyperLogLog sketch. No two numbers have the same hash, and two texts do about once in 10^19 pairs.
 */
export class DistinctCounter {
  /** An open-addressed set, with two words for each hash. Two zeros are an empty slot. */
  #slots = new Int32Array(16);
  #count = 0;
  #hasZeroHash = false;
  #registers: Uint8Array | undefined;

  constructor(private readonly size: CounterSize) {}

  get isEstimate(): boolean {
    return this.#registers !== undefined;
  }

  get count(): number {
    if (this.#registers === undefined) return this.#count + Number(this.#hasZeroHash);
    return Math.max(this.#count, Math.round(estimate(this.#registers, this.size.precision)));
  }

  addNumber(value: number): void {
    // Adding zero turns -0 into 0.
    number[0] = value + 0;
    this.#addHash(numberWords[0]!, numberWords[1]!);
  }

  addBytes(bytes: DataView, start: number, end: number): void {
    let first = 0x9747b28c ^ (end - start);
    let second = 0x1b873593;
    for (let at = start; at < end; at += 4) {
      let word = 0;
      if (at + 4 <= end) word = bytes.getInt32(at, true);
      else for (let last = end - 1; last >= at; last--) word = (word << 8) | bytes.getUint8(last);
      first = Math.imul(first ^ word, 0xcc9e2d51);
      first ^= first >>> 15;
      second = Math.imul((second + word) | 0, 0x27d4eb2f);
      second = (((second << 13) | (second >>> 19)) + first) | 0;
    }
    this.#addHash(first, second);
  }

  addText(text: string): void {
    const bytes = Buffer.from(text);
    this.addBytes(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
  }

  #addHash(first: number, second: number): void {
    const mixed = avalanche(first ^ avalanche(second));
    const other = avalanche(second ^ mixed);
    if (this.#registers !== undefined) return this.#addToSketch(this.#registers, mixed, other);
    if ((mixed | other) === 0) this.#hasZeroHash = true;
    else if (insert(this.#slots, mixed, other) && ++this.#count * 4 > this.#slots.length) this.#grow();
    if (this.#count > this.size.exactLimit) this.#startSketch();
  }

  #addToSketch(registers: Uint8Array, first: number, second: number): void {
    const index = first >>> (32 - this.size.precision);
    const rank = Math.clz32(second) + 1;
    if (rank > registers[index]!) registers[index] = rank;
  }

  #grow(): void {
    const slots = new Int32Array(2 * this.#slots.length);
    this.#forEachHash((first, second) => insert(slots, first, second));
    this.#slots = slots;
  }

  #startSketch(): void {
    const registers = (this.#registers = new Uint8Array(2 ** this.size.precision));
    this.#forEachHash((first, second) => this.#addToSketch(registers, first, second));
    this.#slots = new Int32Array(0);
  }

  #forEachHash(visit: (first: number, second: number) => void): void {
    const slots = this.#slots;
    for (let at = 0; at < slots.length; at += 2)
      if ((slots[at]! | slots[at + 1]!) !== 0) visit(slots[at]!, slots[at + 1]!);
  }
}

/** Puts a hash in a set, and says whether it is new. */
function insert(slots: Int32Array, first: number, second: number): boolean {
  for (let at = (first << 1) & (slots.length - 1); ; at = (at + 2) & (slots.length - 1)) {
    if (slots[at] === first && slots[at + 1] === second) return false;
    if ((slots[at]! | slots[at + 1]!) !== 0) continue;
    slots[at] = first;
    slots[at + 1] = second;
    return true;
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
