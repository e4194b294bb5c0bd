import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { splitStyles } from "../../../../../src/framework/frontends/form/page/results/styled-text.js";
import { arrangeResult } from "../../../../../src/framework/frontends/form/results/arrange.js";
import { RunResult } from "../../../../../src/framework/frontends/form/results/run-result.js";
import { createPlainReader, detectFormat } from "../../../../../src/framework/frontends/form/results/text-format.js";
import { formatDelimitedRow } from "../../../../../src/framework/runtime/render/delimited.js";
import { repeat } from "./rows.js";

describe("the format of output", () => {
  it.each([
    ["a,b\n1,2\n", "csv", ","],
    ['a;b\r\n"x;\ny";1,5\r\n', "csv", ";"],
    ["a\tb\nx, y\t2\n", "tsv", "\t"],
    ["a|b\n1|2", "csv", "|"],
    ["# Sales\n# of May\ncity, cost\nLyon, 2\n", "csv", ","],
    ["a,b\n", "txt"],
    ["One price, and no other.\nTwo prices, or more.\n", "txt"],
    ["\tindented\n\tlines\n", "txt"],
    ["[info] started\n", "txt"],
    ["| a | b |\n|---|--:|\n| 1 | 2 |\n", "md"],
    ["+---+---+\n| a | b |\n| 1 | 2 |\n+---+---+\n", "txt"],
    ['{"a":1,"b":2}\n{"a":3,"b":4}\n', "jsonl"],
    ['[\n  {"a":1,"b":2},\n', "json"],
    ["<table>\n", "html"],
    ["\x1f\x8b\x08", "gz"],
    ["a\0b", "bin"],
  ])("%j is %s", (text, extension, separator?: string) => {
    expect(detectFormat(Buffer.from(text, "latin1"), true)).toEqual({ extension, separator });
  });
});

describe("delimited output, in a program without the reader of all dialects", () => {
  it("is read as it was written, wherever it is cut into pieces", () => {
    const cell = fc.string({ unit: fc.constantFrom("a", "é", '"', ",", "|", "\t", "\n", "\r", " "), maxLength: 4 });
    const table = fc.array(fc.tuple(cell, cell), { maxLength: 5 });
    return fc.assert(
      fc.asyncProperty(table, fc.constantFrom(",", "\t", "|"), fc.nat(40), async (rows, separator, cut) => {
        const lines = [["x", "y"], ...rows].map((row) => formatDelimitedRow(row, { separator, rawCells: true }));
        const bytes = Buffer.from(lines.join("\r\n"));
        const pieces = (async function* () {
          yield* [bytes.subarray(0, cut), bytes.subarray(cut)];
        })();
        const read = [];
        for await (const batch of createPlainReader(separator)(pieces, "", () => undefined)) read.push(...batch.rows);
        expect(read).toEqual(rows);
      }),
    );
  });

  const START = `a,b\n${"1,2\n".repeat(30_000)}`;
  it.each([
    ["is regular", START, 30_000],
    ["has a long row after its start", `${START}1,2,3\n`, undefined],
    ["never closes a quote", `${START}"1,2\n`, undefined],
    ["has an enormous line", `${START}1,${"2".repeat(5e6)}\n`, undefined],
    ["repeats a name", "a,a\n1,2\n", undefined],
  ])("that %s is a table only if nothing is lost", async (_, text, rowCount) => {
    const result = new RunResult();
    onTestFinished(() => result.close());
    result.text.append(Buffer.from(text));
    await result.finish({ loadTextReader: () => Promise.reject(new Error("absent")) }, new AbortController().signal);
    expect(result.view()).toMatchObject({ rowCount, textBytes: text.length });
  });
});

describe("a presented result appears once", () => {
  const lines = (count: number, text = "a line") => repeat(count, () => text);

  it.each([
    ["a summary of rows", ["Copied 9 files."], 9, false, { tabs: ["table", "chart"], isTextAbove: true }],
    ["a summary of no rows", ["Up to date."], 0, false, { tabs: [], isTextAbove: true }],
    ["a table of one row", ["action", "copy", "Would copy."], 1, false, { tabs: ["text", "table", "chart"] }],
    [
      "a report with a bar for each row",
      ["Times", ...lines(8, "a ██")],
      8,
      false,
      { tabs: ["text", "table", "chart"] },
    ],
    [
      "a long listing",
      [...lines(99), "", "Two", "lines."],
      99,
      false,
      { tabs: ["table", "chart", "text"], summary: "Two\nlines." },
    ],
    ["a list of paths", lines(2), 2, true, { tabs: ["table", "chart", "text"] }],
    [
      "a histogram",
      ["Gamma:", "9 values", "0 to 1 █"],
      9,
      true,
      { tabs: ["chart", "table", "text"], chartKind: "histogram", summary: "Gamma: 9 values" },
    ],
  ])("as %s", (_, text, rowCount, isList, layout) => {
    const head = `${text.join("\n")}\n`;
    const facts = { rowCount, isList, hasChart: true, head, tail: head, lineCount: text.length };
    expect(arrangeResult({ ...facts, textSource: "presented" })).toEqual(layout);
  });
});

it("splits styled text into spans, where a colour replaces another", () => {
  expect(splitStyles("\x1b[1m\x1b[31ma\x1b[32mb\x1b[39mc\x1b[22md")).toEqual([
    { text: "a", classes: ["style-bold", "style-red"] },
    { text: "b", classes: ["style-bold", "style-green"] },
    { text: "c", classes: ["style-bold"] },
    { text: "d", classes: [] },
  ]);
});
