import { readFileSync, renameSync } from "node:fs";
import { store, table, type StoreOptions, type TableOptions } from "mytool/columns";
import { describe, expect, it } from "vitest";
import { collect, day, fileOf, listen, readFile, repeat } from "./support.js";

const storeJson = async (json: string, options?: StoreOptions) =>
  String(await collect(store(fileOf(json), options, listen())));
const draw = (text: string, options?: TableOptions) => table(fileOf(text), options, listen());
/** A pass that has the file open goes on reading the old content. */
const replaceFile = (file: string, content: string) => renameSync(fileOf(content), file);

describe("store", () => {
  it.each([
    ['[{"a":1,"b":"x"},\n {"c":true,"a":null}]', "a\tb\tc\n1\tx\t\n\t\ttrue\n"],
    ['{"a":1}\r\n\r\n{"a":2,"b":{"k": [1, "} ]"]}}\r\n', 'a\tb\n1\t\n2\t"{""k"":[1,""} ]""]}"\n'],
    ['{"id":20000000000000000001,"x":1.10}', "id\tx\n20000000000000000001\t1.10\n"],
    ['{"b":"x\\ty","a":" z","d":"=1+1"}', 'b\ta\td\n"x\ty"\t" z"\t=1+1\n'],
    ['{"name":1,"2024":2}', '"name"\t"2024"\n1\t2\n'],
    ["[]", ""],
  ])("%j", async (json, text) => {
    expect(await storeJson(json)).toBe(text);
  });

  it.each([
    ['{"a":1}\n{"a":}\n', "line 2: the object that starts here is not valid JSON"],
    ['{"a":1}\n[1]\n', "line 2"],
    ['[{"a":1}', "array is not closed"],
    ['[{"a":1}{"a":2}]', "out of place"],
    ['[{"a":1},]', "a comma may not come before"],
    ['{"a":[1,]}', "a comma may not come before"],
    ['{"a":"NaN","b":-Infinity}', "JSON has no -Infinity"],
    ['{"a":1,"a":2}', 'key "a" twice'],
    ['{"a":"\\ud800"}', "surrogate"],
  ])("refuses %j", async (json, message) => {
    await expect(storeJson(json)).rejects.toThrow(message);
  });

  it("keeps a spreadsheet from running CSV cells", async () => {
    const json = '{"=a":"=1+1","b":"-3.5","c":"@x,y","d":-2}';
    expect(await storeJson(json, { format: "csv" })).toBe('"\'=a",b,c,d\n\'=1+1,-3.5,"\'@x,y",-2\n');
    expect(await storeJson(json, { format: "csv", rawCells: true })).toBe('=a,b,c,d\n=1+1,-3.5,"@x,y",-2\n');
  });

  it("takes CSV from the output's name", async () => {
    const output = fileOf("");
    await store([{ a: 1, b: 2 }], { output });
    expect(readFileSync(output, "utf8")).toBe("a,b\n1,2\n");
  });

  it.each([
    [[{ code: "12", flag: "true", n: 12, ok: true, at: day("2024-05-25T10:00Z"), big: 2n ** 70n, none: "" }]],
    [[{ note: "a, b" }, { note: "" }, { note: "c; d" }]],
    [
      [
        { 2020: 1, 2030: 2 },
        { 2020: null, 2030: null },
      ],
    ],
    [[{ "#": "x", "a,b": "y,z" }]],
  ])("is read back with no options (%#)", async (records) => {
    const output = fileOf("", "tsv");
    await store(records, { output });
    expect((await readFile(output)).rows).toEqual(records);
  });

  it("adds a key that comes after more rows than it holds in memory", async () => {
    const records = [...Array.from({ length: 4000 }, () => ({ a: "x".repeat(10_000) })), { b: 1 }];
    const text = await collect(store(records));
    expect([text.length, String(text.subarray(0, 5)), String(text.subarray(-6))]).toEqual([
      4 + 4000 * 10_002 + 3,
      "a\tb\nx",
      "x\t\n\t1\n",
    ]);
  });

  it("makes both passes over a pipe, however it is cut", async () => {
    const json = Buffer.from('{"a":"é"}\n{"a":1,"b":[2]}');
    const context = listen([...json].map((byte) => Uint8Array.of(byte)));
    expect(String(await collect(store("-", {}, context)))).toBe("a\tb\né\t\n1\t[2]\n");
  });

  it("reads JSON in a code page", async () => {
    const file = fileOf(Buffer.from('{"a":"é","b":1}\n{"a":"Ã©","b":2}', "latin1"));
    expect(String(await collect(store(file, { encoding: "latin1" })))).toBe("a\tb\né\t1\nÃ©\t2\n");
  });

  it("writes the records that its first pass saw, and refuses a file that was rewritten", async () => {
    const storeWhile = (content: string) => {
      const file = fileOf('{"a":1}\n');
      return collect(
        store(file, {}, { ...listen(), progress: ({ label }) => label === "Reading" && replaceFile(file, content) }),
      );
    };
    expect(String(await storeWhile('{"a":1}\n{"b":2}\n'))).toBe("a\n1\n");
    await expect(storeWhile('{"b":1}\n')).rejects.toThrow("was changed");
  });

  it.each([
    [100_001, "limit of 100,000 columns"],
    [40_000, "share almost none"],
  ])("refuses %d records that each have their own key", async (count, message) => {
    await expect(storeJson(repeat(count, (index) => `{"k${index}":1}`))).rejects.toThrow(message);
  });
});

describe("table", () => {
  const text = "name,price\n東京,1234.5\ncafe\u0301,0.125\n";

  it("draws a grid, with wide characters and accents at their width", async () => {
    expect((await draw(text)).split("\n")).toEqual([
      "+------+--------+",
      "| name |  price |",
      "+======+========+",
      "| 東京 | 1234.5 |",
      "+------+--------+",
      "| cafe\u0301 |  0.125 |",
      "+------+--------+",
    ]);
  });

  it("draws a list-table", async () => {
    expect(await draw('a,b\n"x\ny",\n', { format: "list-table", title: "Big *one*" })).toBe(
      ".. list-table:: Big \\*one\\*\n   :header-rows: 1\n\n   * - a\n     - b\n   * - | x\n       | y\n     -",
    );
  });

  it("draws Markdown, aligned and formatted", async () => {
    expect(await draw(text, { format: "markdown", align: ["name=center"], numberFormat: [",.2f"] })).toBe(
      "| name |    price |\n| :--: | -------: |\n| 東京 | 1,234.50 |\n| cafe\u0301 |     0.13 |",
    );
  });

  it.each([
    [".1%", "0.125", "12.5%"],
    [".3g", "1.23456", "1.23"],
    [".2e", "1234.5", "1.23e+03"],
    [",d", "20000000000000000001", "20,000,000,000,000,000,001"],
    ["1", '"1,25"', "1.3"],
  ])("formats with %s", async (format, value, shown) => {
    expect(await draw(`k,v\nx,${value}\n`, { numberFormat: [format] })).toContain(` ${shown} |`);
  });

  it.each([
    ["a|b", "a\\|b", "a\\|b"],
    ["*x* `y`", "\\*x\\* \\`y\\`", "\\*x\\* \\`y\\`"],
    ["<b>[l](u)&amp;", "\\<b\\>\\[l\\](u)\\&amp;", "<b>[l](u)&amp;"],
    ["snake_case link_", "snake_case link\\_", "snake_case link\\_"],
    [".. raw:: html", ".. raw:: html", "\\.. raw:: html"],
    ["- item", "- item", "\\- item"],
    ["\x1b[31m", "\\\\x1b\\[31m", "\\\\x1b[31m"],
  ])("escapes %j", async (cell, markdown, rst) => {
    expect(await draw(`n,v\n1,"${cell}"\n`, { format: "markdown" })).toContain(`| ${markdown} |`);
    expect(await draw(`n,v\n1,"${cell}"\n`)).toContain(`| ${rst} |`);
  });

  it("shows cells of another type and extra cells", async () => {
    expect(await draw("n,v\n1,a\n2,b\nn/a,c,extra\n", { format: "markdown" })).toContain("| n/a | c   | extra |");
  });

  it("refuses a table that one long cell would make huge, unless nothing is padded", async () => {
    const long = `n,note\n0,${"x".repeat(100_000)}\n${repeat(2000, (index) => `${index},short`)}`;
    for (const format of ["grid", "markdown"] as const)
      await expect(draw(long, { format })).rejects.toThrow('100,000 characters in the column "note"');
    expect((await draw(long, { format: "list-table" })).length).toBeLessThan(200_000);
  });

  it("refuses bad options", async () => {
    await expect(draw(text, { numberFormat: ["wide"] })).rejects.toThrow("not a format");
    await expect(draw(text, { align: ["up"] })).rejects.toThrow("left, center or right");
    await expect(draw(text, { numberFormat: ["name=.2f"] })).rejects.toThrow("type text");
  });
});
