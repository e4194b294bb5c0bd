import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { FormattedRows, RowFormat } from "../../../../src/framework/api/formatted-rows.js";
import { recordItems } from "../../../../src/framework/frontends/testing/record-items.js";
import { formatDelimitedRow } from "../../../../src/framework/runtime/render/delimited.js";
import { Output } from "../../../../src/framework/runtime/render/output.js";
import { renderResult, type RenderOptions } from "../../../../src/framework/runtime/render/render.js";
import { toJson } from "../../../../src/framework/util/cells.js";

/** Prints to a sink that takes its time, as a file or a pipe does. */
async function print(result: unknown, options: Partial<RenderOptions>): Promise<string> {
  const pieces: Buffer[] = [];
  const { isTerminal = false } = options;
  const write = async (data: string | Uint8Array) => {
    await new Promise(setImmediate).then(() => new Promise(setImmediate));
    pieces.push(Buffer.from(data));
  };
  await renderResult(result, new Output({ isTerminal, width: 80, write }), {
    format: undefined,
    rawCells: false,
    isTerminal,
    paint: (_style, text) => text,
    signal: () => new AbortController().signal,
    ...options,
  }).catch((error: Error) => pieces.push(Buffer.from(`<${error.message}>`)));
  return Buffer.concat(pieces).toString();
}

describe("rows that are encoded in place", () => {
  const text = fc.string({
    unit: fc.constantFrom(...'a "\\,\t\n=-1é€🙂\u00a0', "\ud800", "x".repeat(50)),
    maxLength: 4,
  });
  const cell = fc.oneof(
    text,
    fc.integer(),
    fc.double(),
    fc.tuple(fc.integer(), fc.nat(8)).map(([digits, places]) => digits / 10 ** places),
    fc.bigInt(),
    fc.date(),
    fc.constantFrom(true, null, undefined, "y".repeat(70_000), new Set([1]), { toJSON: () => undefined }),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const rows = fc.array(fc.record({ a: cell, 'b"': cell }, { noNullPrototype: true }), { minLength: 1 });
  const asUtf8 = (lines: string[]) => Buffer.from(`${lines.join("\n")}\n`).toString();

  test("are those that the general writers give", async () => {
    await fc.assert(
      fc.asyncProperty(rows, async (list) => {
        expect(await print(list, { format: "ndjson" })).toBe(asUtf8(list.map((row) => toJson(row))));
        for (const [format, separator] of [
          ["csv", ","],
          ["tsv", "\t"],
        ] as const) {
          // The first row is held back for the header, and a later one is encoded as it comes.
          const stream = (function* () {
            yield "";
            yield* list;
          })();
          const lines = [["a", 'b"'], [""], ...list.map(Object.values)].map((cells) =>
            formatDelimitedRow(cells, { separator }),
          );
          expect(await print(Object.assign(stream, { columns: ["a", 'b"'] }), { format })).toBe(asUtf8(lines));
        }
      }),
      { numRuns: 25 },
    );
  });

  test("keep the order of declared columns, although JavaScript lists years first", async () => {
    const result = Object.assign([{ region: "N", 2021: 1, extra: [2] }], { columns: ["region", "2021", "absent"] });
    expect(await print(result, { format: "ndjson" })).toBe('{"region":"N","2021":1,"extra":[2]}\n');
  });

  test("show a late column in a table, under its own name", async () => {
    const stream = Array.from({ length: 1002 }, (_, id) => (id > 1000 ? { id, note: "late" } : { id })).values();
    expect(await print(stream, { format: "table" })).toMatch(/\n1001 +note: late\n$/);
  });
});

describe("rows that a command has formatted", () => {
  const ROWS = [
    { name: "=a\x1b\u009b", 2024: 1 },
    { name: "b", 2024: 2 },
  ];
  const formatEach = async function* (format: RowFormat) {
    yield "";
    for (const row of ROWS) yield Buffer.from(format.formatRow(row));
  };
  /** Its own rows are marked, to show which of the two ways was taken. */
  const offer = (formatRows: FormattedRows["formatRows"]) =>
    Object.assign([{ name: "iterated", 2024: 0 }].values(), { columns: ["name", "2024"], formatRows });

  test.each<Partial<RenderOptions>>([
    {},
    { format: "csv" },
    { format: "csv", rawCells: true },
    { format: "ndjson" },
    { format: "json" },
    { format: "csv", isTerminal: true },
    { format: "json", isTerminal: true },
  ])("print as the rows themselves do: %j", async (options) => {
    const plain = Object.assign([...ROWS], { columns: ["name", "2024"] });
    expect(await print(offer(formatEach), options)).toBe(await print(plain, options));
  });

  test("are not asked for by a table or by what records the rows, and may be declined", async () => {
    const recorded: unknown[] = [];
    expect(await print(offer(formatEach), { isTerminal: true })).toContain("iterated");
    expect(await print(recordItems(offer(formatEach), recorded), { format: "csv" })).toContain("iterated");
    expect(recorded).toHaveLength(1);
    expect(
      await print(
        offer(() => undefined),
        { format: "csv" },
      ),
    ).toContain("iterated");
  });

  test("give the header alone if there are none, and nothing if they fail at once", async () => {
    expect(
      await print(
        offer(async function* () {}),
        {},
      ),
    ).toBe("name\t2024\n");
    expect(
      await print(
        offer(() => ({ [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error("no")) }) })),
        {},
      ),
    ).toBe("<no>");
  });

  test("end a JSON array with their failure, in which secrets are hidden", async () => {
    const fail = async function* () {
      yield `"${"x".repeat(2_000_000)}"\n`;
      throw new Error("bad hunter2");
    };
    const printed = await print(offer(fail), { format: "json", mask: (text) => text.replace("hunter2", "***") });
    expect(JSON.parse(printed.replace(/<.*>$/, "")).at(-1).error.message).toBe("bad ***");
  });

  test("may take turns in two buffers", async () => {
    const buffers = [Buffer.alloc(Output.LARGE), Buffer.alloc(Output.LARGE)];
    const fill = async function* () {
      for (const [index, letter] of [..."abcdef"].entries())
        yield buffers[index % 2]!.fill(letter).subarray(0, index === 3 ? 5 : undefined);
    };
    expect((await print(offer(fill), { format: "ndjson" })).replace(/(.)\1+/g, "$1")).toBe("abcdef");
  });
});
