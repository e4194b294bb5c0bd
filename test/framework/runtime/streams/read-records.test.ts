import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRecords } from "../../../../src/framework/runtime/streams/read-records.js";

const ROW = { kind: "object", fields: [] };

async function read(content: string | Buffer, item: any = ROW, size = 1 << 16) {
  const bytes = Buffer.from(content);
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const source = { name: "in", warn() {}, loadTextReader: () => Promise.reject(new Error("delimited")) };
  const records = [];
  for await (const { data, lines } of readRecords(pieces(), item, source))
    records.push(
      ...data.map((datum: any, index) => [
        lines[index],
        item === ROW || item.kind === "list" ? datum : (datum.text ?? datum),
      ]),
    );
  return records;
}

test("JSON values are the same in every layout, wherever the pieces fall", () => {
  const rows = fc.array(fc.dictionary(fc.string({ unit: "grapheme" }), fc.jsonValue({ maxDepth: 2 })), {
    maxLength: 4,
  });
  const layout = fc.constantFrom<(list: object[]) => string>(
    (list) => JSON.stringify(list),
    (list) => JSON.stringify(list, null, 2),
    (list) => list.map((row) => JSON.stringify(row)).join("\r\n"),
    (list) => `\ufeff${list.map((row) => JSON.stringify(row, null, 1)).join("\n\n")}`,
  );
  const holds = async (list: object[], write: (list: object[]) => string, size: number) =>
    expect((await read(write(list), ROW, size)).map(([, row]) => row)).toEqual(JSON.parse(JSON.stringify(list)));
  return fc.assert(
    fc.asyncProperty(rows, layout, fc.integer({ min: 1, max: 30 }), async (...given) => void (await holds(...given))),
  );
});

test("each record has the line on which it starts", async () => {
  expect(await read('[\n {"a":\n 1},\n\n {"a": 2}\n]')).toEqual([
    [2, { a: 1 }],
    [5, { a: 2 }],
  ]);
  expect(await read("1\n\n2\r\n3", { kind: "number" })).toEqual([
    [1, "1"],
    [3, "2"],
    [4, "3"],
  ]);
  expect(await read("[1, 2]", { kind: "number" })).toEqual([
    [1, 1],
    [1, 2],
  ]);
});

test("strings are lines, whatever they look like", async () => {
  expect(await read("[a]\r\n\n{b", { kind: "string" }, 1)).toEqual([
    [1, "[a]"],
    [2, ""],
    [3, "{b"],
  ]);
});

test("lists are read from lines, or from one array of them", async () => {
  const list = { kind: "list", container: "array", item: { kind: "number" } };
  expect(await read("[1]\n[2]", list)).toEqual([
    [1, [1]],
    [2, [2]],
  ]);
  expect(await read("[[1],[2]]", list)).toEqual([
    [1, [1]],
    [1, [2]],
  ]);
});

test.each([
  gzipSync('{"a":"é"}'),
  Buffer.from('\ufeff{"a":"é"}', "utf16le"),
  Buffer.from('\ufeff{"a":"é"}', "utf16le").swap16(),
])("gzip and UTF-16 are read (%#)", async (bytes) => expect(await read(bytes, ROW, 1)).toEqual([[1, { a: "é" }]]));

test.each([
  ['{"a":1}\n{"a":}', "in, line 2: this value is not valid JSON."],
  ['{"a":1}\n{"a":"x\n{"a":2}', "in, line 2: a string is not closed"],
  ['{"a":1}\n{"a":2', "in, line 2: the input ends before this value does."],
  ['[{"a":1},\n{"a":2}', "the input ends before this array does."],
  ['[{"a":1}\n{"a":2}]', "in, line 2: the items of an array need one comma"],
  ['[{"a":1}] x', "there is more after the end of the array"],
  [Buffer.from('{"a":1}\n{"a":"caf\xe9"}', "latin1"), "in, line 2: this is not valid UTF-8."],
  ["[id],[name]\n1,2", "delimited"],
])("%j is refused", (content, message) => expect(read(content)).rejects.toThrow(message));

test("a line past the limit is refused", () =>
  expect(read(Buffer.alloc(70_000_000, "a"), { kind: "string" }, 1 << 23)).rejects.toThrow("limit of 64 MiB"));
