import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { RowsQuery } from "../../../../../src/framework/frontends/form/protocol.js";
import { parseFilter } from "../../../../../src/framework/frontends/form/results/filter.js";
import { SortKeys } from "../../../../../src/framework/frontends/form/results/sort.js";
import { Table } from "../../../../../src/framework/frontends/form/results/table.js";
import { repeat, storeOf } from "./rows.js";

async function sort(cells: readonly unknown[], isDescending = false, hasDecimalComma = false) {
  const keys = new SortKeys(cells.length, hasDecimalComma);
  for (const cell of cells) keys.push(cell);
  return [...(await keys.sort(isDescending))];
}

describe("sorting", () => {
  it.each([
    ["numbers, also as text", ["-Infinity", -10, "-9", ".5", 2, "10", "1e3"]],
    [
      "integers that a double cannot tell apart",
      ["-90071992547409931", "-90071992547409930", "90071992547409930", "90071992547409931"],
    ],
    ["text, without regard to case or accents", ["apple", "Banana", "école", "Ecran", "zebra"]],
    ["the numbers in text", ["row 2", "row 010", "row 11", "v1.9", "v1.10"]],
    ["ISO times", ["2024-01-02", "2024-01-02T09:00:00.25", "2024-01-02T09:00:00.5", "2024-10-01"]],
  ])("orders %s", async (_, cells) => {
    const backwards = [...cells.keys()].reverse();
    expect(await sort(cells.toReversed())).toEqual(backwards);
    expect(await sort(cells, true)).toEqual(backwards);
  });

  it("puts numbers first and empty cells last, in both directions", async () => {
    const cells = [null, "b", 1, "", "a", 2];
    expect([await sort(cells), await sort(cells, true)]).toEqual([
      [2, 5, 4, 1, 0, 3],
      [5, 2, 1, 4, 0, 3],
    ]);
  });

  it("reads a decimal comma where the rows have one", async () => {
    expect(await sort(["3,5", "3,25"], false, true)).toEqual([1, 0]);
  });

  it("agrees with the language's stable sort", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.integer({ min: -5, max: 5 }), { maxLength: 70 }),
        fc.boolean(),
        async (cells, isDescending) => {
          const expected = [...cells.keys()].sort((a, b) => (cells[a]! - cells[b]!) * (isDescending ? -1 : 1));
          expect(await sort(cells, isDescending)).toEqual(expected);
        },
      ),
    ));
});

describe("a filter", () => {
  const rows = [
    { city: "Lyon", "unit price": 9, day: "2024-01-05", id: "90071992547409930" },
    { city: "Trinidad and Tobago", "unit price": "10", day: "2024-02-01T10:00", id: "90071992547409931" },
    { city: "a=b", "unit price": null, day: "soon", id: ["nested"] },
  ];

  it.each([
    ["LYO", [0]],
    ["nested", [2]],
    ["city", []],
    ["a=b", [2]],
    ["city = lyon", [0]],
    ["CITY != 'Lyon'", [1, 2]],
    ["city ~ o", [0, 1]],
    ["city > m", [1]],
    ["city = Trinidad and Tobago", [1]],
    ["unit price >= 9.0", [0, 1]],
    ["unit price<10", [0]],
    ['"unit price" == 10', [1]],
    ["unit price =", [2]],
    ["day > 2024-01-31", [1]],
    ["day <= 2024-02-01T10:00Z and city ~ y", [0]],
    ["id = 90071992547409931", [1]],
    ["city = Lyon or unit price > 9 and city ~ tobago", [0, 1]],
    ["city = Lyon or city = Trinidad and Tobago", [0, 1]],
    ["city <> Lyon", [1, 2]],
    ["day = 2024-02-01", [1]],
    ["day <= 2024-01", [0]],
    ["day >= 2024", [0, 1]],
    ["unit price = '9.0'", []],
  ])("%j passes the rows %j", (text, expected) => {
    const passes = parseFilter(text, { columns: Object.keys(rows[0]!), hasDecimalComma: false })!;
    expect(rows.flatMap((row, index) => (passes(row) ? index : []))).toEqual(expected);
  });

  it.each(["unit price > 1,000", "day < 01/02/2024"])("refuses %j, which would be compared as text", (text) => {
    const passes = parseFilter(text, { columns: Object.keys(rows[0]!), hasDecimalComma: false })!;
    expect(() => rows.filter(passes)).toThrow("is no number or ISO date");
  });

  it("knows the headings of rows that are no objects", () => {
    const parse = (text: string) => parseFilter(text, { columns: [], hasDecimalComma: false });
    expect([1, 5].filter(parse("value > 2")!)).toEqual([5]);
    expect(
      [
        [9, 1],
        [1, 9],
      ].filter(parse("2 > 5")!),
    ).toEqual([[1, 9]]);
    expect(parse("  ")).toBeUndefined();
  });
});

describe("a table", () => {
  const byFirst = (isDescending: boolean): RowsQuery => ({ from: 0, count: 2, sort: { column: 0, isDescending } });

  it("sorts and filters over all batches, and says where each row came from", async () => {
    const table = new Table(storeOf(repeat(20_000, (index) => ({ id: index, kind: index % 2 ? "odd" : "even" }))));
    expect(await table.view({ ...byFirst(true), from: 1, filter: "even" })).toEqual({
      columns: ["id", "kind"],
      rows: [
        ["19996", "even"],
        ["19994", "even"],
      ],
      positions: [19_996, 19_994],
      matchCount: 10_000,
    });
    expect((await table.view({ from: 19_999, count: 5 })).rows).toEqual([["19999", "odd"]]);
  });

  it("lets other work in while it sorts, and gives way to a later request", async () => {
    const table = new Table(storeOf(repeat(50_000, (index) => index)));
    const first = table.view(byFirst(false)).catch((error: unknown) => error);
    await new Promise(setImmediate);
    expect((await table.view(byFirst(true))).rows).toEqual([["49999"], ["49998"]]);
    expect(await first).toMatchObject({ status: 409 });
  });

  it.each([
    ["list", repeat(100_000, (index) => index)],
    ["object", Object.fromEntries(repeat(30_000, (index) => [`k${index}`, index]))],
  ])("shows the start of a very wide %s", async (_, item) => {
    const [row] = (await new Table(storeOf([item])).view({ from: 0, count: 1 })).rows;
    expect(row).toEqual([...repeat(100, String), "…"]);
  });

  it("downloads any items whole, large ones among them", () => {
    const item = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.nat(3).map((shift) => "x".repeat(shift) + "😀".repeat(140_000)),
    );
    fc.assert(
      fc.property(fc.array(item, { maxLength: 4 }), (items) => {
        const json = Buffer.concat([...storeOf(items).writeJson()].map((piece) => Buffer.from(piece)));
        expect(JSON.stringify(JSON.parse(json.toString())) === JSON.stringify(items)).toBe(true);
      }),
      { numRuns: 20 },
    );
  });
});
