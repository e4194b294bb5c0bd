import fc from "fast-check";
import type { Display } from "mytool";
import { afterEach, expect, test, vi } from "vitest";
import { formatTable } from "../../../src/framework/runtime/render/table.js";
import { timeInTurns, type Timing } from "../../../src/lib/bench/compare.js";
import {
  presentBranching,
  presentCheckSpeed,
  presentDots,
  presentSimd,
  presentSums,
} from "../../../src/lib/bench/present.js";
import { describeSpeed, findRatio, formatRatio } from "../../../src/lib/bench/ratio.js";
import { describeSimd } from "../../../src/lib/bench/simd.js";

const display = (width = 80): Display => ({ isTerminal: true, width, table: formatTable, bytes: String });

/** A measurement whose quartiles lie `noise` times below and above its time. */
function timing(netTime: number, noise = 1.01): Timing {
  const [netLow, netHigh] = [netTime / noise, netTime * noise];
  return { repeat: 10, median: netTime, gigabytesPerSecond: 1e-3 / netTime, netTime, netLow, netHigh } as Timing;
}

const LONGEST = ["if (*it >= th) nb += 1", "nb += (*it - th) >= 0 ? 1 : 0"];

/** The times of a scenario that branches and of one that does not, each sorted and then shuffled. */
const branching = (times: Timing[]): any[] =>
  times.map((time, index) => ({
    ...time,
    scenario: "F",
    statement: LONGEST[index >> 1],
    size: 2 ** 24,
    count: 2 ** 23,
    threshold: 2 ** 23,
  }));
const dots = (times: Timing[], size = 1e8): any[] =>
  ["scalar", "dot", "javascript"].map((kernel, index) => ({
    ...times[index],
    kind: "measured",
    kernel,
    size,
    timedIn: "JavaScript",
    relativeError: 1e-10,
  }));
const sums = (times: Timing[], errors = [4e-6, 0]): any[] =>
  ["float", "double"].map((accumulator, index) => ({
    ...times[index],
    accumulator,
    size: 1e8,
    error: -1e-10,
    relativeError: errors[index],
  }));
const lastParagraph = (text: string) => text.split("\n\n").at(-1)!.replaceAll("\n", " ");

afterEach(() => void vi.restoreAllMocks());

test.each([
  ["steady times", timing(4.14), "4.1×", "4.1 times as slow as"],
  ["steady, equal times", timing(1.04), "1.0×", "about as fast as"],
  ["a noisy time that is clearly longer", timing(6, 1.5), ">3.9×", "at least 3.9 times as slow as"],
  ["a noisy time that is clearly shorter", timing(0.1, 2), "<0.21×", "at least 4.9 times as fast as"],
  ["a time whose noise spans the other", timing(0.25, 5), "?", undefined],
  ["too few samples", { ...timing(9), netLow: null, netHigh: null }, "?", undefined],
])("the ratio of %s", (_, time, cell, words) => {
  expect([formatRatio(findRatio(time, timing(1))), describeSpeed(time, timing(1))]).toEqual([cell, words]);
});

test("time spent waiting for a processor is left out of the net time", async () => {
  let microseconds = 0;
  vi.spyOn(process, "cpuUsage").mockImplementation(() => ({ user: ++microseconds, system: 0 }));
  // Both take 2 ms of processor time for a call, but the second always waits 6 ms more.
  const variants = [0.002, 0.008].map((wall) => ({
    bytes: 1,
    time: (calls: number) => ((microseconds += calls * 2000), { seconds: calls * wall, result: 0 }),
  }));
  const [first, second] = await timeInTurns(variants, { size: 1, seed: 1, context: undefined });
  expect(second!.timing.ratio).toBeCloseTo(4);
  expect(formatRatio(findRatio(second!.timing, first!.timing))).toBe("1.0×");
});

test("a processor clock that moves in long ticks is not used", async () => {
  vi.spyOn(process, "cpuUsage").mockReturnValue({ user: 0, system: 0 });
  const variant = { bytes: 1, time: (calls: number) => ({ seconds: calls * 0.002, result: 0 }) };
  const [only] = await timeInTurns([variant], { size: 1, seed: 1, context: undefined });
  expect(only!.timing.netTime).toBeCloseTo(0.002, 9);
});

test.each([
  [[timing(1), timing(5), timing(2), timing(2)], /an if is 5.0 times as slow .* branchless code is about as fast/],
  [[timing(1), timing(5), timing(4, 5), timing(1)], /5.0 times as slow .* noise hides the effect on branchless code/],
  [[timing(1, 9), timing(5), timing(2), timing(2)], /about as fast .* noise hides the effect on an if/],
  [[timing(1, 9), timing(5), timing(4, 5), timing(1)], /too noisy to show what shuffling costs/],
])("branching's conclusion follows its figures (%#)", (times, conclusion) => {
  expect(lastParagraph(presentBranching(branching(times), display()))).toMatch(conclusion);
});

test("the other conclusions follow their figures", () => {
  const twoSizes = [
    ...dots([timing(1), timing(2), timing(3)], 10),
    ...dots([timing(80), timing(10), timing(200)], 1000),
  ];
  const report = presentCheckSpeed(twoSizes, display());
  expect(report).toMatch(/^ *1000 +javascript .* 2\.5×/m);
  expect(lastParagraph(report)).toBe(
    "On 1,000 values, dot is 8.0 times as fast as a scalar C++ loop, and 20 times as fast as plain JavaScript.",
  );
  expect(lastParagraph(presentDots(dots([timing(1), timing(1, 9), timing(1)]), display()))).toContain("too noisy");
  expect(lastParagraph(presentSums(sums([timing(1), timing(1)]), display()))).toBe(
    "The float sum is right to 5 digits and the double sum is exact; the double is about as fast as the float.",
  );
  expect(lastParagraph(presentSums(sums([timing(1, 2), timing(1)], [0.33, 1e-12]), display()))).toMatch(
    /off by 33%.*too noisy/,
  );
});

test("every report fits 80 columns, whatever its figures", () => {
  const anyTiming = fc.tuple(fc.integer({ min: -80, max: 10 }), fc.constantFrom(1, 1.3, 5));
  fc.assert(
    fc.property(fc.array(anyTiming, { minLength: 4, maxLength: 4 }), ([...drawn]) => {
      // The variants of one run are within a factor of a thousand of each other.
      const times = drawn.map(([power, noise]) => timing(10 ** ((drawn[0]![0] + (power % 15)) / 10), noise));
      const reports = [
        presentBranching(branching(times), display()),
        presentDots(dots(times), display()),
        presentCheckSpeed(dots(times), display()),
        presentSums(sums(times), display()),
        presentSimd(describeSimd(), display()),
      ];
      return reports.flatMap((report) => report.split("\n")).every((line) => line.length <= 80);
    }),
    { numRuns: 40 },
  );
});

test("a wide terminal also gets branching's GB/s", () => {
  const rows = branching([timing(1), timing(5), timing(2), timing(2)]);
  expect(presentBranching(rows, display(120))).toMatch(/sorted +GB\/s +shuffled +GB\/s/);
});
