import type { StatsLoops } from "./loops.js";

/** Sizes of a `DistinctCounter`. */
export interface CounterSize {
  /** How many distinct values are counted exactly. */
  readonly exactLimit: number;
  /** The estimate has 2^precision registers, and a standard error of 1.04 over the root of that. */
  readonly precision: number;
}

/** Counts distinct values in bounded memory: in a set of their hashes while they are few, and then with a sketch. */
export class DistinctCounter {
  #slots = new Int32Array(16);
  #count = 0;
  #registers: Uint8Array | undefined;

  constructor(
    private readonly size: CounterSize,
    private readonly loops: StatsLoops,
  ) {}

  get isEstimate(): boolean {
    return this.#registers !== undefined;
  }

  get count(): number {
    return this.#registers === undefined ? this.#count : Math.max(this.#count, Math.round(estimate(this.#registers)));
  }

  add(hashes: Int32Array): void {
    const { loops, size } = this;
    if (this.#registers !== undefined) return loops.addToSketch(this.#registers, hashes);
    // The set is kept at most half full.
    let length = this.#slots.length;
    while (length < 4 * this.#count + 2 * hashes.length) length *= 2;
    if (length > this.#slots.length) {
      const slots = this.#slots;
      loops.addToSet((this.#slots = new Int32Array(length)), slots);
    }
    this.#count += loops.addToSet(this.#slots, hashes);
    if (this.#count <= size.exactLimit) return;
    loops.addToSketch((this.#registers = new Uint8Array(2 ** size.precision)), this.#slots);
    this.#slots = new Int32Array(0);
  }
}

/**
 * HyperLogLog's estimate, with Otmar Ertl's term for the empty registers. That removes the bias which the plain
 * formula has for counts near the number of registers.
 */
function estimate(registers: Uint8Array): number {
  const size = registers.length;
  let [empty, sum] = [0, 0];
  for (let index = 0; index < size; index++) {
    const rank = registers[index]!;
    if (rank === 0) empty++;
    else sum += 0.5 / (1 << Math.min(rank - 1, 30));
  }
  let power = empty / size;
  let correction = power;
  for (let weight = 1; power > 0 && power < 1; weight *= 2) correction += (power *= power) * weight;
  return (size * size) / (2 * Math.LN2 * (sum + size * correction));
}
