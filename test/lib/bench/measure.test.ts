import fc from "fast-check";
import { measureScenario, measureTime, type Scenario } from "mytool/bench";
import { afterEach, describe, expect, test, vi } from "vitest";

const SCENARIOS = [..."ABCDEFGHIJ"] as Scenario[];

/** Stops the clock, and gives a function that moves it. */
function holdClock(): (milliseconds: number) => void {
  let now = 0n;
  vi.spyOn(process.hrtime, "bigint").mockImplementation(() => now);
  return (milliseconds) => void (now += BigInt(Math.round(milliseconds * 1e6)));
}

afterEach(() => void vi.restoreAllMocks());

describe("measureTime", () => {
  test("calibrates the number of calls, leaves out the cold start, and gives seconds per call", () => {
    const spend = holdClock();
    let calls = 0;
    const stat = measureTime(() => spend(++calls <= 2 ? 100 : 0.125));
    expect(stat).toMatchObject({ number: 80, repeat: 10, unstable: false });
    for (const time of [stat.average, stat.minimum, stat.median, stat.maximum]) expect(time).toBeCloseTo(125e-6, 12);
  });

  test("sums the batches of a long sample, and can leave it undivided", () => {
    const spend = holdClock();
    expect(measureTime(() => spend(1), { number: 1005, divByNumber: false }).median).toBeCloseTo(1.005, 9);
  });

  test("summarises the samples, and flags them when they vary", () => {
    const spend = holdClock();
    const seconds = [1, 1, 1, 2, 9, 1, 4];
    expect(measureTime(() => spend(seconds.shift()! * 1000), { repeat: 4, number: 1 })).toEqual({
      number: 1,
      repeat: 4,
      average: 4,
      deviation: Math.sqrt(9.5),
      minimum: 1,
      maximum: 9,
      median: 3,
      unstable: true,
    });
  });

  test("flags a single sample, and samples too short for the clock", () => {
    const spend = holdClock();
    expect(measureTime(() => spend(1), { repeat: 1 }).unstable).toBe(true);
    expect(measureTime(() => spend(0.0005), { number: 1 }).unstable).toBe(true);
  });

  test("awaits each call of an async function", async () => {
    const spend = holdClock();
    const stat = await measureTime(() => new Promise(setImmediate).then(() => spend(2)), { repeat: 3, number: 7 });
    expect(stat.median).toBeCloseTo(0.002, 9);
  });

  test("passes a failure on, and refuses bad options before any call", async () => {
    await expect(measureTime(() => Promise.reject(new Error("broken")))).rejects.toThrow("broken");
    const fn = vi.fn();
    expect(() => measureTime(fn, { repeat: 0 })).toThrow("repeat must be at least 1");
    expect(() => measureTime(fn, { number: 1.5 })).toThrow("number must be a whole number");
    expect(fn).not.toHaveBeenCalled();
  });
});

describe("measureScenario", () => {
  const countAll = (values: Float32Array, threshold: number) =>
    SCENARIOS.map((scenario) => measureScenario(scenario, values, threshold, { repeat: 1, number: 1 }).count);

  test.each([0, -0, 0.7, 0.1, -2.5, 1e-50, 3e38])("all ten agree with JavaScript at the threshold %d", (threshold) => {
    const edges = [0, -0, 0.7, 0.1, -2.5, 1e-45, -1e-45, Infinity, -Infinity, -3e38];
    const values = Float32Array.from([...edges, ...fc.sample(fc.float({ noNaN: true }), 100)]);
    const count = values.filter((value) => value >= threshold).length;
    expect(countAll(values, threshold)).toEqual(SCENARIOS.map(() => count));
  });

  test("gives ordered statistics, also for no values", () => {
    const stat = measureScenario("A", new Float32Array(), 1, { repeat: 3 });
    expect(stat).toMatchObject({ count: 0, repeat: 3 });
    expect(stat.minimum).toBeGreaterThan(0);
    expect([stat.minimum, stat.median, stat.maximum]).toEqual(
      [stat.maximum, stat.median, stat.minimum].sort((a, b) => a - b),
    );
  });

  test.each([
    [["K", Float32Array.of(1), 0], 'scenario must be a letter from A to J, not "K"'],
    [["A", [1], 0], "values must be a Float32Array"],
    [["A", Float32Array.of(1, NaN), 0], "values[1] is NaN"],
    [["A", Float32Array.of(1), NaN], "threshold must be within the range of a float32"],
    [["A", Float32Array.of(1), "1"], "threshold must be a number"],
  ])("refuses %j", (words, message) => {
    expect(() => (measureScenario as any)(...words)).toThrow(message);
  });
});
