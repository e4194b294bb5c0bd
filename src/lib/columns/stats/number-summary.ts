import { Histogram } from "./histogram.js";

/** The extremes, mean, deviation and histogram of numbers that come in batches. */
export class NumberSummary {
  /** Of the finite numbers, as is all but `hasInfinity`. */
  count = 0;
  least = Infinity;
  most = -Infinity;
  hasInfinity = false;
  /** The first number. The others are summed as distances from it, so that large numbers close together keep their spread. */
  #origin = 0;
  #sum = 0;
  /** The sum of the squared distances from the mean. */
  #squares = 0;
  readonly #histogram: Histogram;

  constructor(binCount: number) {
    this.#histogram = new Histogram(binCount);
  }

  /** Takes the first `count` of some finite numbers, and joins their sums to the others' by Chan's formula. */
  add(numbers: Float64Array, count: number): void {
    if (count === 0) return;
    if (this.count === 0) this.#origin = numbers[0]!;
    const origin = this.#origin;
    let { least, most } = this;
    let sum = 0;
    let squares = 0;
    for (let index = 0; index < count; index++) {
      const number = numbers[index]!;
      sum += number - origin;
      if (number < least) least = number;
      if (number > most) most = number;
    }
    const mean = sum / count;
    for (let index = 0; index < count; index++) {
      const distance = numbers[index]! - origin - mean;
      squares += distance * distance;
    }
    const shift = this.count === 0 ? 0 : mean - this.#sum / this.count;
    this.#squares += squares + (shift * shift * this.count * count) / (this.count + count);
    this.#sum += sum;
    this.count += count;
    this.least = least;
    this.most = most;
    this.#histogram.add(numbers, count, least, most);
  }

  get mean(): number | null {
    return this.#finiteOrNull(this.#origin + this.#sum / this.count);
  }

  /** The sample standard deviation, which divides by one less than the count. */
  get deviation(): number | null {
    return this.count < 2 ? null : this.#finiteOrNull(Math.sqrt(this.#squares / (this.count - 1)));
  }

  countBars(barCount: number): number[] {
    return this.#histogram.countBars(this.least, this.most, barCount);
  }

  #finiteOrNull(value: number): number | null {
    return Number.isFinite(value) && !this.hasInfinity ? value : null;
  }
}
