import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  describeChart,
  describePoint,
  formatNumber,
  formatTime,
  summarizeChart,
} from "../../../../../src/framework/frontends/form/page/results/chart-text.js";
import type { ChartChoice } from "../../../../../src/framework/frontends/form/protocol.js";
import {
  BarGroups,
  binValues,
  thinLine,
  thinScatter,
} from "../../../../../src/framework/frontends/form/results/chart-series.js";
import { Chart } from "../../../../../src/framework/frontends/form/results/chart.js";
import { repeat, storeOf } from "./rows.js";

const noise = fc.sample(fc.noBias(fc.integer({ min: 0, max: 999 })), { numRuns: 20_000, seed: 1 });
const day = (index: number) => new Date(Date.UTC(2024, 0, 1 + index));
const chartOf = (items: unknown[], wanted: Partial<ChartChoice> = {}, filter = "") =>
  Chart.open(storeOf(items))!.view(wanted, filter);

describe("the first chart", () => {
  it.each<[string, unknown[]]>([
    ["Histogram of value", noise],
    ["Bar chart of value by row", [3, 1, 2]],
    [
      "Bar chart of sales by city",
      repeat(5, (index) => ({ id: index, kind: "shop", city: `c${index}`, sales: noise[index] })),
    ],
    ["Line chart of sales by day", repeat(365, (index) => ({ sales: noise[index], day: day(index) }))],
    ["Line chart of sales by day", repeat(30, (index) => ({ day: day(-index), sales: String(noise[index]) }))],
    ["Line chart of wave by step", repeat(5000, (index) => ({ step: index, wave: Math.sin(index / 50) }))],
    ["Histogram of wait", repeat(5000, (index) => ({ day: day(index), wait: noise[index] }))],
    ["Scatter chart of column 2 by column 1", repeat(100, (index) => [noise[index], noise[index + 100]])],
    [
      "Bar chart of median by kernel",
      repeat(3, (index) => ({ kernel: `k${index}`, sum: -index, median: noise[index] })),
    ],
    [
      "Histogram of stats.mean",
      repeat(100, (index) => ({ user_id: noise[index], stats: { mean: noise[index + 100] } })),
    ],
  ])("is a %s", async (description, items) => {
    expect(describeChart(await chartOf(items))).toBe(description);
  });

  it.each([[[]], [["a", "b"]], [[{ day: "2024-01-01", isOpen: true }]]])("does not exist for %j", (items) => {
    expect(Chart.open(storeOf(items))).toBeUndefined();
  });
});

describe("a chart", () => {
  const sales = [
    ...repeat(8, (index) => ({ city: index % 2 ? "Oslo" : "Lyon", cost: index })),
    { city: "Bern", cost: "NA" },
  ];

  it("combines the rows of a bar, and counts those that have no number", async () => {
    const chart = await chartOf(sales, { aggregate: "sum" });
    expect([describeChart(chart), describePoint(chart, 1), summarizeChart(chart)]).toEqual([
      "Bar chart of sum of cost by city",
      "Oslo: sum of cost 16",
      "8 values · mean 3.5 · 1 more without a number",
    ]);
  });

  it("follows the filter, and replaces a column that does not suit it", async () => {
    const { choice, series } = await chartOf(sales, { kind: "line", x: 0, y: 0 }, "cost > 5");
    expect([choice.x, choice.y, series]).toEqual([null, 1, { x: [7, 8], y: [6, 7] }]);
    expect(summarizeChart(await chartOf(sales, {}, "nothing"))).toBe("No values");
  });
});

describe("bins", () => {
  it("have round edges, and a value on an edge belongs above it", () => {
    expect(binValues(Float64Array.of(0.1, 0.3, 0.3, 0.55))).toEqual({
      x: [0.1, 0.2, 0.3, 0.4, 0.5],
      y: [1, 0, 2, 0, 1],
      binWidth: 0.1,
    });
    expect(binValues(Float64Array.of(1, 2, 2))).toEqual({ x: [1, 2], y: [1, 2], binWidth: 1 });
  });

  it("hold each value once, between their edges", () => {
    const number = fc.oneof(
      fc.double({ min: -1e300, max: 1e300, noNaN: true }),
      fc.integer({ min: -50, max: 50 }).map((n) => n / 10),
    );
    fc.assert(
      fc.property(fc.array(number, { minLength: 1, maxLength: 200 }), (values) => {
        const { x, y } = binValues(Float64Array.from(values));
        expect(x.length).toBeLessThan(64);
        expect(y).toEqual(
          x.map((edge, bin) => values.filter((value) => value >= edge && value < (x[bin + 1] ?? Infinity)).length),
        );
        expect(y.reduce((sum, count) => sum + count)).toBe(values.length);
      }),
    );
  });
});

describe("thinning", () => {
  const xs = Float64Array.from(noise.keys()).reverse();
  const ys = Float64Array.from(noise).with(777, 1e5).with(778, -1e5);

  it.each([thinLine, thinScatter])("by %o keeps the outliers, in the order of x", (thin) => {
    const { x, y } = thin(xs, ys);
    expect(x.length).toBeLessThan(2100);
    expect(x).toEqual(x.toSorted((a, b) => a - b));
    expect([x[y.indexOf(1e5)], x[y.indexOf(-1e5)]]).toEqual([xs[777], xs[778]]);
  });

  it("keeps the highest of too many bars", () => {
    const groups = new BarGroups();
    for (let value = 0; value < 100; value++) groups.add(`g${value}`, value);
    expect(groups.toSeries("mean")).toMatchObject({ y: repeat(40, (index) => 99 - index), groupCount: 100 });
  });
});

it("writes numbers and times for an axis", () => {
  expect([2024, 12_345_678, 0.1 + 0.2, 1.5e-9].map((value) => formatNumber(value))).toEqual([
    "2024",
    "12,345,678",
    "0.3",
    "1.5e-9",
  ]);
  expect([365 * 86_400, 30 * 86_400, 86_400, 3600].map((step) => formatTime(1_704_070_800, step))).toEqual([
    "2024",
    "2024-01",
    "2024-01-01",
    "2024-01-01 01:00",
  ]);
});
