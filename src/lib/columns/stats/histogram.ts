/**
 * Counts finite numbers in one pass, without knowing their range. The bins are as wide as a power of two, and when a
 * number falls outside them, neighbours are joined until it fits.
 */
export class Histogram {
  #bins = new Float64Array(0);
  /** The bins to a unit. A number's bin is `floor(number * scale) - first`. */
  #scale = 1;
  #first = 0;

  constructor(private readonly binCount: number) {}

  /** Counts the first `count` of some numbers. `least` and `most` are the extremes of all numbers so far, these included. */
  add(numbers: Float64Array, count: number, least: number, most: number): void {
    this.#fit(least, most);
    const [bins, scale, first] = [this.#bins, this.#scale, this.#first];
    // `| 0` tells the compiler that the bin is a small integer.
    for (let index = 0; index < count; index++) bins[(Math.floor(numbers[index]! * scale) - first) | 0]!++;
  }

  /** The counts in `barCount` equal ranges from `least` to `most`. A number within a bin of an edge may be counted below it. */
  countBars(least: number, most: number, barCount: number): number[] {
    const bars = Array.from({ length: barCount }, () => 0);
    for (const [index, count] of this.#bins.entries()) {
      if (count === 0) continue;
      const share = (this.#first + index - least * this.#scale) / (most * this.#scale - least * this.#scale);
      bars[Math.min(barCount - 1, Math.max(0, Math.floor(share * barCount + 1e-9) || 0))]! += count;
    }
    return bars;
  }

  #fit(least: number, most: number): void {
    const [old, oldScale, oldFirst] = [this.#bins, this.#scale, this.#first];
    if (Math.floor(least * oldScale) >= oldFirst && Math.floor(most * oldScale) < oldFirst + old.length) return;
    // The finest bins are those whose numbers a double still counts exactly.
    const finest = 2 ** Math.min(1000, 50 - Math.ceil(Math.log2(Math.max(Math.abs(least), Math.abs(most)))));
    let scale = old.length === 0 ? finest : Math.min(oldScale, finest);
    const span = (): number => Math.floor(most * scale) - Math.floor(least * scale) + 1;
    // Half of the bins are left free, so that numbers in rising order do not cause a move at every step.
    while (span() > this.binCount / 2) scale /= 2;
    this.#scale = scale;
    this.#first = Math.floor(least * scale) - ((this.binCount - span()) >> 1);
    this.#bins = new Float64Array(this.binCount);
    for (const [index, count] of old.entries())
      if (count > 0) this.#bins[Math.floor((oldFirst + index) * (scale / oldScale)) - this.#first]! += count;
  }
}
