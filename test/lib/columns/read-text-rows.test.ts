import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { readTextRows } from "../../../src/lib/columns/read/read-text-rows.js";

async function readAll(bytes: Buffer) {
  const [batches, warnings] = [[] as unknown[], [] as string[]];
  for await (const batch of readTextRows(Readable.from([bytes]), "the pipe", (message) => warnings.push(message)))
    batches.push(batch);
  return { batches, warnings };
}

it("gives the text of each cell, and the line of each row", async () => {
  expect(await readAll(Buffer.from('\ufeff1;2\n007;"a\nb"\n\nNA\n', "utf16le"))).toEqual({
    batches: [{ names: ["1", "2"], rows: [["007", "a\nb"], ["NA"]], lines: [2, 5] }],
    warnings: [expect.stringContaining("the pipe, line 5")],
  });
});

it("gives the names of a header with no rows, and nothing for no bytes", async () => {
  expect((await readAll(Buffer.from("a,b\n"))).batches).toEqual([{ names: ["a", "b"], rows: [], lines: [] }]);
  expect((await readAll(Buffer.alloc(0))).batches).toEqual([]);
});
