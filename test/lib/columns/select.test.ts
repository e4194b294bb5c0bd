import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { select, type SelectColumnsOptions } from "mytool/columns";
import { expect, it } from "vitest";
import { completeColumn, completeKey } from "../../../src/lib/columns/complete-columns.js";
import { collect, day, fileOf, listen, readFile, repeat } from "./support.js";

const sales = 'id;"city";amount\r\n1; Paris ;12,50\r\n2;"Oslo; ""N""";3,00\r\n3;Rome;\r\n';

it.each<[string, string[], SelectColumnsOptions, string]>([
  [sales, [], {}, sales],
  [sales, ["amount", "city"], {}, 'amount;"city"\r\n12,50; Paris \r\n3,00;"Oslo; ""N"""\r\n;Rome\r\n'],
  [sales, ["3,1"], { where: ["amount>5"] }, "amount;id\r\n12,50;1\r\n"],
  [sales, ["2-"], { drop: ["city"] }, 'amount\r\n12,50\r\n3,00\r\n""\r\n'],
  [sales, [], { drop: ["1-2"], breakAt: 1 }, "amount\r\n12,50\r\n"],
  [sales, ["a;b"], { changes: { id: "a;b" }, filter: ({ city }) => city === "Rome" }, '"a;b"\r\n3\r\n'],
  [sales, ["ID"], { where: ["city=Lyon"] }, "id\r\n"],
  ["1,a\n2,b", ["c1", "c0"], {}, "a,1\nb,2\n"],
  ["x,2,1\na,b,c\n", ["1"], { forceHeader: true }, "1\nc\n"],
  ["a,b\n1,x,extra\n2\n3,y,\n", [], { drop: ["a"] }, 'b\nx,extra\n""\ny\n'],
  ['a,b\n1,"x\n2,y\n', ["b", "a"], {}, 'b,a\n"""x",1\ny,2\n'],
  ["sep=;\nStock;\n\na;b\n1;2\nTotal;2\n", ["b", "a"], { skipFooter: 1 }, "sep=;\nb;a\n2;1\n"],
  ["# x y\n1   2\n30  4\n", ["y", "x"], {}, "y x\n2 1\n4 30\n"],
  ["x,y\nr1,1,5\nr2,2,6\n", ["y", "c0"], {}, "y,\n5,r1\n6,r2\n"],
  ["[a] 1,5\n", ["n", "k"], { regex: "\\[(?<k>.)\\] (?<n>.*)" }, 'n,k\n"1,5",a\n'],
  ["n\n1\n\n3\n", [], { where: ["n!=1"] }, "n\n\n3\n"],
  ['{"a":"=1+1","b":-2}\n', ["b", "a"], {}, "b,a\n-2,'=1+1\n"],
  ['{"a":"=1+1","b":-2}\n', [], { rawCells: true }, "a,b\n=1+1,-2\n"],
  ["", ["a"], {}, ""],
])("of %j selects %j with %j", async (text, columns, options, expected) => {
  expect(String(await collect(select(fileOf(text), columns, options, listen())))).toBe(expected);
});

it.each(["utf-8", "utf-16le", "windows-1252"])("keeps %s", async (encoding) => {
  const encode = (text: string) => iconv.encode(text, encoding, { addBOM: encoding.startsWith("utf") });
  const file = fileOf(encode("k\tné\n€\t1\né\t2\n"));
  expect(await collect(select(file, ["né", "k"], { where: ["k=é"] }, listen()))).toEqual(encode("né\tk\n2\té\n"));
});

it("replaces its input, through many blocks and a record that is larger than one", async () => {
  const cell = (n: number) => "x".repeat(n === 500 ? 1_200_000 : 100);
  const file = fileOf(`n,v\n${repeat(20_000, (n) => `${n},${cell(n)}`)}`);
  await select(file, ["v", "n"], { output: file }, listen());
  expect(readFileSync(file, "utf8") === `v,n\n${repeat(20_000, (n) => `${cell(n)},${n}`)}`).toBe(true);
});

it("writes typed Parquet", async () => {
  const output = fileOf("", "parquet");
  await select(fileOf("a;b;c\n1,5;x;25.05.2024\nNA;y;\n"), ["c", "a"], { output }, listen());
  expect((await readFile(output)).rows).toEqual([
    { c: day("2024-05-25"), a: 1.5 },
    { c: null, a: null },
  ]);
});

it("refuses a column that is not there, and a choice of none", async () => {
  await expect(select(fileOf(sales), ["town"])).rejects.toThrow(/no column "town".*"city"/);
  await expect(select(fileOf(sales), ["2-9"])).rejects.toMatchObject({ code: "UNKNOWN_COLUMN" });
  await expect(select(fileOf(sales), ["id"], { drop: ["id"] })).rejects.toThrow("leaves no column");
});

it("completes the names of a file's columns, and never reads a pipe for them", async () => {
  const file = fileOf(sales);
  expect(await completeColumn("", { file })).toEqual(["id", "city", "amount"]);
  expect(await completeColumn("t", { file, changes: { city: "town" } })).toEqual(["town"]);
  expect(await completeKey("city:d", { files: [file] })).toEqual(["city:desc"]);
  for (const values of [{ file: "-" }, { file: `${file}.absent` }, {}])
    expect(await completeColumn("", values)).toEqual([]);
});
