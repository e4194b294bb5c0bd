import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, shell } from "../../../support/cli.js";
import { useSource } from "../../../support/in-process.js";

const run = useSource(`import type { Integer } from "mytool";
  interface Order { id: Integer; city: string; orderDate?: Date; note: string | null; tags?: string[] }
  /** Reads orders. @command */
  export async function* orders(rows: AsyncIterable<Order>) { yield* rows; }
  /** Reads anything. @command */
  export async function* table(rows: AsyncIterable<Record<string, string>>) { yield* rows; }
  /** Reads ids. @command */
  export async function* ids(rows: AsyncIterable<{ id: bigint; size?: number }>) { yield* rows; }
  /** Finds lines. @command */
  export async function* find(lines: AsyncIterable<string>, text: string) { for await (const line of lines) if (line.includes(text)) yield line; }
  /** Gives the first line. @command */
  export async function first(lines: AsyncIterable<string>) { for await (const line of lines) return line; }
  /** Counts bytes. @command */
  export async function size(bytes: AsyncIterable<Uint8Array>) { let size = 0; for await (const { length } of bytes) size += length; return size; }
  /** Adds. @command */
  export async function sum(a: AsyncIterable<number>, b: AsyncIterable<number>) { let sum = 0; for (const list of [a, a, b]) for await (const one of list) sum += one; return sum; }`);

const ORDERS = [
  { id: 1, city: "007", orderDate: "2024-05-25", note: null, tags: ["a"] },
  { id: 2, city: "Oslo", note: "x" },
];

test.each([
  ORDERS.map((row) => JSON.stringify({ ...row, extra: 1 })).join("\n"),
  JSON.stringify(ORDERS, null, 2),
  'extra;ID;city;Order Date;note;tags\n9;1;007;2024-05-25;;"[""a""]"\n9;2;Oslo;;x;\n',
])("rows come from a pipe, from - and from a file (%#)", async (text) => {
  expect(await run.json("orders", { stdin: text })).toEqual(ORDERS);
  expect(await run.json("orders -", { stdin: text })).toEqual(ORDERS);
  expect(await run.json("orders rows.txt", { cwd: folderWith({ "rows.txt": text }) })).toEqual(ORDERS);
});

test.each(["tsv", "csv", "ndjson", "json"])("one command's %s is the next one's rows", async (format) => {
  const { stdout } = await run(`orders --output-format ${format}`, { stdin: JSON.stringify(ORDERS) });
  expect(await run.json("orders", { stdin: stdout })).toEqual(ORDERS);
});

test.each([
  [
    'id,city,note\n1,"two\nlines",\n1.5,Oslo,\n',
    'standard input, line 4, field "id": expected an integer. It is "1.5".',
  ],
  ["id,ctiy,note\n1,a,b\n", 'there is no column "city". Did you mean "ctiy"?'],
  ['{"id":1,"city":"a","note":null}\n{"id":2,"note":null}', 'line 2, field "city": it is missing.'],
  ['[{"id":1,"city":7,"note":null}]', 'line 1, field "city": expected text'],
  ['{"id":1,"city":"a","note":null}\n5', "line 2: expected a JSON object"],
])("a wrong row is named by line and field (%#)", async (stdin, message) => {
  expect(await run("orders", { stdin })).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test("a file's own spelling of numbers, dates and missing values is understood, under its title", async () => {
  const stdin = "Orders of May\n\nid;city;orderDate;note\n1.234;Lyon;25.05.2024;x\n12.345.678;NA;N/A;y\n";
  expect(await run.json("orders", { stdin })).toEqual([
    { id: 1234, city: "Lyon", orderDate: "2024-05-25", note: "x" },
    { id: 12_345_678, city: "NA", note: "y" },
  ]);
});

test("empty input has no rows", async () => expect(await run.json("orders", { stdin: "" })).toEqual([]));

test("a record type takes every column", async () =>
  expect(await run.json("table", { stdin: "a,b\n1,\n" })).toEqual([{ a: "1", b: "" }]));

test("the file may be left out before a required word", async () => {
  expect(await run.json("find b", { stdin: "ab\nc\n" })).toEqual(["ab"]);
  expect(await run.json("find f b", { cwd: folderWith({ f: "cb" }) })).toEqual(["cb"]);
});

test("bytes are given as they are", async () =>
  expect(await run.json("size", { stdin: new Uint8Array([0, 255, 10]) })).toBe(3));

test("a file can be read twice, and only one stream has the pipe", async () => {
  const cwd = folderWith({ f: "1\n2\n" });
  expect(await run.json("sum f", { cwd, stdin: "10" })).toBe(16);
  expect(await run.refusal("sum - -", { stdin: "1" })).toContain("cannot both read standard input");
});

test("a missing file is a usage error", async () =>
  expect(await run.refusal("orders gone.csv")).toContain("there is no such file."));

test("a command that stops reading ends, though the pipe does not", () => {
  expect(shell(`yes | mytool run '${run.file}' first`)).toMatchObject({ status: 0, stdout: "y\n" });
});

test("mytool's own rows pipe into a typed script", () => {
  const all = shell("mytool datasets duration-selling --seed 1 --json").stdout;
  const expected = JSON.parse(all).filter(
    (row: any) => Date.parse(row.reception) - Date.parse(row.commande) > 3 * 3_600_000,
  );
  const { stdout, stderr } = shell(
    `mytool datasets duration-selling --seed 1 | mytool run ${join(ROOT, "examples/late.ts")} --json`,
  );
  expect(expected.length, stderr).toBeGreaterThan(0);
  expect(JSON.parse(stdout)).toHaveLength(expected.length);
});

test("a 64-bit id in JSON is read exactly, or refused, and is never rounded", async () => {
  const stdin = '{"id":1234567890123456789}';
  expect(await run.json("ids", { stdin })).toEqual([{ id: "1234567890123456789" }]);
  const { status, stderr } = await run("ids", { stdin: '{"id":1,"size":9007199254740993}' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('line 1, field "size": expected a number that fits')]);
});
