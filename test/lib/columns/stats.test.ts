import fc from "fast-check";
import { displayWidth, type Display } from "mytool";
import { describe, expect, it } from "vitest";
import { formatTable } from "../../../src/framework/runtime/render/table.js";
import type { ReadOptions } from "../../../src/lib/columns/options.js";
import { stats } from "../../../src/lib/columns/stats.js";
import { DistinctCounter } from "../../../src/lib/columns/stats/distinct-counter.js";
import { hashBytes } from "../../../src/lib/columns/stats/hashes.js";
import { TWIN_LOOPS } from "../../../src/lib/columns/stats/loops.js";
import { NumberSummary } from "../../../src/lib/columns/stats/number-summary.js";
import { presentStats } from "../../../src/lib/columns/stats/present-stats.js";
import { day, fileOf, listen, readText, repeat } from "./support.js";

const summarise = (content: string | Uint8Array, options?: ReadOptions) => stats(fileOf(content), options, listen());
const ofCells = async (cells: string[]) => (await summarise(`k;v\n${cells.map((cell) => `x;${cell}\n`).join("")}`))[1]!;

describe("stats", () => {
  it("gives every figure of a column of numbers", async () => {
    expect(await ofCells(["2", "4", "4", "NA", "4", "5", "5", "", "7", "9", "soon"])).toEqual({
      name: "v",
      type: "integer",
      count: 8,
      nulls: 2,
      others: 1,
      minimum: 2,
      maximum: 9,
      mean: 5,
      deviation: Math.sqrt(32 / 7),
      distinct: 5,
      distinctIsEstimate: false,
      histogram: [1, 0, 3, 2, 0, 1, 0, 1],
    });
  });

  it.each([
    [["1,5", "1,50", "1.000,5", "-0", "0"], { type: "decimal", minimum: -0, maximum: 1000.5, distinct: 3 }],
    [["0.1", "0.30000000000000004", "3e-1", "0.3"], { maximum: 0.30000000000000004, distinct: 3 }],
    [["9007199254740993", "9007199254740992", "-5"], { minimum: -5, maximum: 9007199254740993n, distinct: 3 }],
    [["1.5", "-inf", "2.5"], { count: 3, minimum: -Infinity, mean: null, deviation: null }],
    [["1000000000001", "1000000000002", "1000000000003"], { mean: 1000000000002, deviation: 1 }],
    [["25/05/2024", "27/05/2024", "2024-05-26"], { minimum: day("2024-05-25"), mean: day("2024-05-26"), deviation: 1 }],
    [
      ["2024-05-25T10:00:00.000002Z", "2024-05-25T10:00:00Z", "2024-05-25T10:00:00.00001Z"],
      { minimum: day("2024-05-25T10:00Z"), maximum: "2024-05-25T10:00:00.00001Z", distinct: 3 },
    ],
    [["true", "FALSE", "True", "true"], { minimum: false, maximum: true, mean: 0.75, histogram: [1, 3] }],
    [["$9.00", "$100.00", "$11.00", "NA"], { type: "text", minimum: "$9.00", maximum: "$100.00", mean: 40, nulls: 1 }],
    [["9:30", "10:15", "11:00"], { minimum: "9:30", maximum: "11:00", mean: null }],
    [
      ["b", '"b"', "é", "NA", 'a"b', '"a""b"', ""],
      { count: 6, nulls: 1, minimum: "NA", maximum: "é", distinct: 4, histogram: null },
    ],
    [["7"], { minimum: 7, mean: 7, deviation: null, histogram: [1] }],
    [[""], { count: 0, nulls: 1, minimum: null, mean: null, distinct: 0 }],
  ])("%j", async (cells, expected) => {
    expect(await ofCells(cells)).toMatchObject(expected);
  });

  it("takes the rows that are chosen, in any encoding, and counts a missing cell as null", async () => {
    const file = Buffer.from("n,city\n1,Paris\n2,Zürich\n3\n4,Genève\n5,Oslo\n", "latin1");
    const [, city] = await summarise(file, { where: ["n>1"], breakAt: 3, encoding: "latin1" });
    expect(city).toMatchObject({ count: 2, nulls: 1, minimum: "Genève", maximum: "Zürich" });
    await expect(summarise(file, { encoding: "utf-8" })).rejects.toThrow("line 3");
    expect(await summarise("")).toEqual([]);
  });

  it("tells the empty text from null where the file does", async () => {
    expect(await summarise('{"t":""}\n{"t":null}\n{"t":"a"}\n')).toMatchObject([{ count: 2, nulls: 1, minimum: "" }]);
  });

  it("agrees with the rows that read gives", async () => {
    const cell = fc.oneof(
      fc.integer({ min: -9, max: 9 }),
      fc.double({ min: -1e9, max: 1e9, noNaN: true }),
      fc.constantFrom("", "NA"),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(cell, { size: "medium" }), async (cells) => {
        const text = `k,v\nx,0.5\n${cells.map((value) => `x,${value}\n`).join("")}`;
        const values = (await readText(text)).rows.flatMap(({ v }) => (v === null ? [] : [v as number]));
        const [, found] = await summarise(text);
        const [minimum, maximum, distinct] = [Math.min(...values), Math.max(...values), new Set(values).size];
        expect(found).toMatchObject({ count: values.length, minimum, maximum, distinct });
        expect(found?.mean).toBeCloseTo(values.reduce((sum, value) => sum + value) / values.length, 4);
      }),
      { numRuns: 30 },
    );
  });

  it("agrees with read on long integers and fine times, however they are spelled", async () => {
    const near = (centre: bigint) => fc.bigInt({ min: centre - 3n, max: centre + 3n });
    const integer = fc
      .tuple(fc.oneof(...[2n ** 53n, -(10n ** 18n), 10n ** 24n].map(near)), fc.boolean())
      .map(([value, isGrouped]) => (isGrouped ? value.toLocaleString("fr") : String(value)));
    const time = fc
      .tuple(
        fc.constantFrom("2024-05-25T10:00:00", "2024-05-25 12:00:00", "25 May 2024 10:00:00", "1969-12-31 23:59:59"),
        fc.constantFrom("", ".5", ".000001", ".0000010", ".500001999", ".0000000001"),
        fc.constantFrom("", "Z", "+02", "+02:00", "+0200", "-00:30"),
      )
      .map((parts) => parts.join(""));
    const toExact = (value: unknown) => {
      if (typeof value === "number" || typeof value === "bigint") return BigInt(value);
      const text = value instanceof Date ? value.toISOString() : String(value);
      return BigInt(Date.parse(text)) * 10n ** 9n + BigInt(text.slice(23, -1).padEnd(9, "0"));
    };
    await fc.assert(
      fc.asyncProperty(fc.oneof(...[integer, time].map((cell) => fc.array(cell, { minLength: 3 }))), async (cells) => {
        const text = `k;v\n${cells.map((cell) => `x;${cell}\n`).join("")}`;
        const values = (await readText(text)).rows.map(({ v }) => toExact(v)).sort((a, b) => Number(a - b));
        const { minimum, maximum, distinct } = (await summarise(text))[1]!;
        expect([toExact(minimum), toExact(maximum), distinct]).toEqual([
          values[0],
          values.at(-1),
          new Set(values).size,
        ]);
      }),
      { numRuns: 60 },
    );
  });

  it("says when a distinct count is an estimate", async () => {
    const [many, few] = await summarise(`id,k\n${repeat(120_000, (n) => `${n},k${n % 100_000}`)}`);
    expect(few).toMatchObject({ distinct: 100_000, distinctIsEstimate: false });
    expect(many).toMatchObject({ distinctIsEstimate: true, mean: 59_999.5 });
    expect(Math.abs(many!.distinct / 120_000 - 1)).toBeLessThan(0.015);
    for (const count of many!.histogram!) expect(Math.abs(count - 12_000)).toBeLessThan(130);
  });
});

it.each([300, 5000, 12_000, 200_000])("the estimate of %d texts is within three standard errors", (count) => {
  const counter = new DistinctCounter({ exactLimit: 20, precision: 12 }, TWIN_LOOPS);
  const [bytes, hashes] = [Buffer.alloc(6), new Int32Array(2)];
  for (let index = 0; index < 2 * count; index++) {
    bytes.writeUInt32BE(index % count, 2);
    hashBytes(bytes, 0, 6, hashes, 0);
    counter.add(hashes);
  }
  expect(Math.abs(counter.count / count - 1)).toBeLessThan((3 * 1.04) / 64);
});

it("a histogram holds every number, whatever their order and size", () => {
  const batches = fc.array(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }), {
    minLength: 1,
  });
  fc.assert(
    fc.property(batches, (lists) => {
      const summary = new NumberSummary(40);
      for (const list of lists) summary.add(Float64Array.from(list), list.length);
      expect(summary.countBars(10).reduce((sum, count) => sum + count)).toBe(lists.flat().length);
    }),
  );
});

describe("for a person", () => {
  const display = (isTerminal: boolean, width = 80): Display => ({
    isTerminal,
    width,
    table: formatTable,
    bytes: String,
  });
  const long = `${"a_long_name_".repeat(6)},at,note,n\n${repeat(5, (n) => `${n}${"0".repeat(30)},2024-05-2${n}T10:30:00Z,\x1b[31m${"東".repeat(50)}${n},-${n}.1234567890123456`)}`;

  it("fits 80 columns, with no control character", async () => {
    const lines = presentStats(await summarise(long), display(true)).split("\n");
    expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(80);
    expect(lines.join()).toContain("histogram");
    expect(lines.join()).not.toContain("\x1b");
  });

  it("draws a histogram on a terminal only, and cuts nothing elsewhere", async () => {
    const columns = await summarise("n\n1\n1\n1\n2\n4\n");
    expect(presentStats(columns, display(true, 100)).split("\n")[1]).toMatch(
      /^n +integer +5 +0 +1 +4 +1\.8 +1\.30384 +3 +█▃ ▃$/,
    );
    expect(presentStats(columns, display(false))).not.toContain("█");
    expect(presentStats(await summarise(long), display(false))).toContain("東".repeat(50));
  });
});
