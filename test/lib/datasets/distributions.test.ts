import { gamma, rand, randn } from "mytool/datasets";
import { describe, expect, test } from "vitest";

const SIZE = 50_000;

/** The Kolmogorov-Smirnov statistic, scaled so that a true distribution exceeds 1.95 once in a thousand samples. */
function measureMisfit(values: Iterable<unknown>, cumulative: (value: number) => number): number {
  const sorted = Float64Array.from(values as Iterable<number>).sort();
  const gaps = sorted.map((value, rank) => Math.abs(cumulative(value) - (rank + 0.5) / sorted.length));
  return gaps.reduce((a, b) => Math.max(a, b)) * Math.sqrt(sorted.length);
}

/** The regularised incomplete gamma function, by its series. `factorial` is Γ(shape + 1). */
function gammaCumulative(shape: number, factorial: number, x: number): number {
  let sum = 0;
  for (let term = 1, n = 1; term > 1e-16 * sum; term *= x / (shape + n++)) sum += term;
  return (sum * x ** shape * Math.exp(-x)) / factorial;
}

const HALF_FACTORIAL = Math.sqrt(Math.PI) / 2;

describe("the values follow their distribution", () => {
  test.each([
    [0.1, 0.951350769866873, 1],
    [0.5, HALF_FACTORIAL, 3],
    [1, 1, 2],
    [6, 720, 0.25],
  ])("gamma of shape %d", (shape, factorial, scale) => {
    const values = [...gamma(shape, scale, SIZE, { seed: 1 })];
    expect(measureMisfit(values, (x) => gammaCumulative(shape, factorial, x / scale))).toBeLessThan(1.95);
    expect(measureMisfit(values, (x) => gammaCumulative(shape, factorial, x / scale / 1.5))).toBeGreaterThan(1.95);
  });

  test("rand", () => {
    expect(measureMisfit(rand([SIZE], { seed: 1 }), (x) => x)).toBeLessThan(1.95);
  });

  test("randn", () => {
    const normal = (x: number) => (1 + Math.sign(x) * gammaCumulative(0.5, HALF_FACTORIAL, (x * x) / 2)) / 2;
    expect(measureMisfit(randn([SIZE], { seed: 1 }), normal)).toBeLessThan(1.95);
  });

  test("also across neighbouring seeds", () => {
    const firsts = Array.from({ length: 1000 }, (_, seed) => rand([1], { seed: seed - 500 }).next().value);
    expect(new Set(firsts).size).toBe(1000);
    expect(measureMisfit(firsts, (x) => x)).toBeLessThan(1.95);
  });
});

test("a seed repeats the values, and no seed does not", () => {
  expect([...randn([5], { seed: 0 })]).toEqual([...randn([5], { seed: 0 })]);
  expect([...randn([5])]).not.toEqual([...randn([5])]);
});

test("dimensions nest the same values", () => {
  const [a, b, c, d, e, f] = rand([6], { seed: 2 });
  expect([...rand([2, 3, 1], { seed: 2 })]).toEqual([
    [[a], [b], [c]],
    [[d], [e], [f]],
  ]);
  expect([...rand([0, 3])]).toEqual([]);
  expect([...rand([2, 0])]).toEqual([[], []]);
});

test("a huge first dimension is drawn lazily", () => {
  expect(rand([1e15, 2]).next().value).toHaveLength(2);
  expect(gamma(2, 1, 1e15).next().value).toBeGreaterThan(0);
});

test.each([
  [() => gamma(0), "shape must be above 0, not 0."],
  [() => gamma(NaN), "shape must be a finite number"],
  [() => gamma(1, -1), "scale must be above 0"],
  [() => gamma(1, 1, 1.5), "size must be a whole number"],
  [() => rand([-1]), "A dimension must be at least 0"],
  [() => rand(3 as any), "dimensions must be a list"],
  [() => rand([1, 2000, 2000]), "past the limit of 1000000"],
  [() => rand([1, 1e9, 0]), "past the limit of 1000000"],
  [() => randn([1], { seed: 0.5 }), "seed must be a whole number"],
])("bad input is refused at the call: %#", (call, message) => {
  expect(call).toThrow(message);
});
