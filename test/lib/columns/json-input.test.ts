import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { recogniseFormat } from "../../../src/lib/columns/formats/convert.js";
import { keepStart } from "../../../src/lib/columns/formats/csv-text.js";
import { day, fileOf, listen, readFile, repeat } from "./support.js";

describe("JSON as input", () => {
  const lines = '{"id":1,"zip":"12","day":"2024-05-25","x":1.234}\n{}\n{"id":2,"zip":"","tags":["a"],"ok":true}\n';
  const empty = { id: null, zip: null, day: null, x: null, tags: null, ok: null };
  const rows = [
    { ...empty, id: 1, zip: "12", day: day("2024-05-25"), x: 1.234 },
    empty,
    { ...empty, id: 2, zip: "", tags: '["a"]', ok: true },
  ];

  it.each([
    ["jsonl", lines],
    ["json", `\ufeff[\n${lines.trim().replaceAll("\n", ",\n")}\n]`],
    ["txt", Buffer.from(`\ufeff${lines}`, "utf16le")],
    ["jsonl.gz", gzipSync(lines)],
  ])("is read as records from a .%s file", async (extension, content) => {
    expect(await readFile(fileOf(content, extension))).toMatchObject({ rows, warnings: "" });
  });

  it("is read from a pipe, and filtered", async () => {
    const context = listen([...Buffer.from(lines)].map((byte) => Uint8Array.of(byte)));
    expect((await readFile("-", { where: ["id>1"] }, context)).rows).toEqual([rows[2]]);
  });

  it("takes the type of most values, and reports the others", async () => {
    const json = `${repeat(3, (n) => `{"n":${n},"t":"x"}`)}{"n":"soon","t":5}`;
    const { rows, warnings } = await readFile(fileOf(json, "jsonl"));
    expect(rows.at(-1)).toEqual({ n: "soon", t: "5" });
    expect(warnings).toContain('"soon" is not an integer');
  });

  it("names the line of a fault, and is read as text if a separator is given", async () => {
    await expect(readFile(fileOf('{"a":1}\n{"a":}\n', "jsonl"))).rejects.toThrow("line 2");
    expect((await readFile(fileOf('{"a":1}\n', "jsonl"), { forceSep: "tab", forceNoheader: true })).rows).toEqual([
      { c0: '{"a":1}' },
    ]);
  });

  it.each([
    ["a.tsv", '{"a":1}\t5\n', undefined],
    ["a.csv", '[{"a":"]"}],5\n', undefined],
    ["a.log", "[info] started\n", undefined],
    ["a.json", "a,b\n", undefined],
    ["a.csv", "PAR1,PAR2\n", undefined],
    ["-", '{\n  "a": 1\n}\n', "json"],
    ["-", '[{"a":1},\n', "json"],
    ["a.json", "[]", "json"],
  ])("%s that holds %j is %s", (name, text, format) => {
    expect(recogniseFormat(name, Buffer.from(text))).toBe(format);
  });
});

it("passes over a conversion each get all of it in order, however they overlap", async () => {
  const chunk = Buffer.alloc(3_000_000);
  await fc.assert(
    fc.asyncProperty(
      fc.nat(6),
      fc.array(fc.tuple(fc.nat(2), fc.boolean(), fc.boolean()), { size: "medium" }),
      async (count, steps) => {
        // A chunk's length tells which it is.
        const read = keepStart(async function* () {
          for (let index = 0; index < count; index++) yield chunk.subarray(index);
        });
        const passes = [0, 1, 2].map(() => ({ chunks: read(), next: 0 }));
        for (const [index, ...coins] of steps) {
          const pass = passes[index]!;
          if (coins.every(Boolean)) {
            await pass.chunks.return();
            passes[index] = { chunks: read(), next: 0 };
          } else
            expect((await pass.chunks.next()).value?.length).toBe(
              pass.next < count ? chunk.length - pass.next++ : undefined,
            );
        }
      },
    ),
  );
});
