import { TextFileColumns, type Row } from "mytool/columns";
import { describe, expect, it } from "vitest";
import { day, fileOf, listen, readFile, readText, repeat } from "./support.js";

const integers = `id,n\n${repeat(50_000, (n) => `r${n},${n}`)}`;
const columnOf = (values: string[]) => `k;v\n${values.map((value) => `x;${value}\n`).join("")}`;

describe("types", () => {
  it.each<[string[], string, unknown[]]>([
    [["02134", "90210"], "text", ["02134", "90210"]],
    [["+33612345678", "+4712345678"], "text", ["+33612345678", "+4712345678"]],
    [["192.168.100.200", "172.160.100.101"], "text", ["192.168.100.200", "172.160.100.101"]],
    [["20000000000000000001", "20000000000000000002"], "integer", [20000000000000000001n, 20000000000000000002n]],
    [["1", "", "3"], "integer", [1, null, 3]],
    [["0", "1"], "integer", [0, 1]],
    [["NA", "DE"], "text", ["NA", "DE"]],
    [["1", "once", "7"], "text", ["1", "once", "7"]],
    [['"3,50"', '"12,00"'], "decimal", [3.5, 12]],
    [["1.234,5", "2.000"], "decimal", [1234.5, 2000]],
    [["1,234.5", "2,000"], "decimal", [1234.5, 2000]],
    [["1\u00a0234,5", "1'000"], "decimal", [1234.5, 1000]],
    [["1,234,567", "12,34,567"], "integer", [1234567, 1234567]],
    [["1e3", "−2.5", "+.5", "0.10000000000000001"], "decimal", [1000, -2.5, 0.5, 0.1]],
    [["1.5", "0.12345678901234567890123", "1e999"], "decimal", [1.5, "0.12345678901234567890123", "1e999"]],
    [["true", "FALSE", ""], "boolean", [true, false, null]],
    [["04/05/2024", "25/05/2024"], "date", [day("2024-05-04"), day("2024-05-25")]],
    [["4/5/2024", "5/25/2024 1:30 PM"], "date", [day("2024-04-05"), day("2024-05-25T13:30Z")]],
    [
      ["2024/02/29", "31 Jan 2024", "March 3rd, 2024"],
      "date",
      [day("2024-02-29"), day("2024-01-31"), day("2024-03-03")],
    ],
    [
      ["2024-05-25 10:30:00", "2024-05-25T10:30:00.25+02:00"],
      "date",
      [day("2024-05-25T10:30Z"), day("2024-05-25T08:30:00.250Z")],
    ],
    [["2024-05-25T10:30:00.123456Z"], "date", ["2024-05-25T10:30:00.123456Z"]],
    [["2023-02-29", "2024-13-01"], "text", ["2023-02-29", "2024-13-01"]],
    [["1.2.10", "1.2.11"], "text", ["1.2.10", "1.2.11"]],
  ])("%j is %s", async (values, type, expected) => {
    const { rows, types } = await readText(columnOf(values), { forceHeader: true });
    expect([types.v, rows.map(({ v }) => v)]).toEqual([type, expected]);
  });

  it("reads a decimal comma beside a tab", async () => {
    expect((await readText("w\th\n1,5\t2,5\n3,5\t4,5\n")).rows).toEqual([
      { w: 1.5, h: 2.5 },
      { w: 3.5, h: 4.5 },
    ]);
  });

  it("keeps a late decimal", async () => {
    const { rows } = await readText(`${integers}z,2.6\n`);
    expect([rows.length, rows.at(-1)]).toEqual([50_001, { id: "z", n: 2.6 }]);
  });

  it.each(["abc", "007", "12E3"])("keeps a late %s as text, or stops at it", async (value) => {
    const text = `id,n\n${repeat(2000, (n) => `r${n},${n * 7}`)}z,${value}\n`;
    const { rows, warnings } = await readText(text);
    expect([rows.at(-1), warnings]).toEqual([{ id: "z", n: value }, expect.stringContaining('line 2002, column "n"')]);
    expect((await readText(text, { keepTextWhenBadType: true })).warnings).toBe("");
    await expect(readText(text, { keepTextWhenBadType: false }).then(() => "read")).rejects.toThrow(
      new RegExp(`line 2002, column "n": "${value}".*--keep-text-when-bad-type`),
    );
  });

  it("allows `mistake` other values in the first `nbLineGuess` rows", async () => {
    const text = columnOf([..."1234567", "a", "b", "c", "d"]);
    const typeWith = async (options: object) =>
      (await readText(text, { keepTextWhenBadType: true, ...options })).types.v;
    expect([await typeWith({}), await typeWith({ mistake: 4 }), await typeWith({ nbLineGuess: 10 })]).toEqual([
      "text",
      "integer",
      "integer",
    ]);
  });

  it.each([
    [["04/05/2024", "06/07/2024"], "--date-order", { dateOrder: "mdy" }, day("2024-04-05")],
    [["25/05/24", "26/05/24"], "--date-order", { dateOrder: "dmy" }, day("2024-05-25")],
    [["1,234", "2,500"], "--decimal", { decimal: "comma" }, 1.234],
  ] as const)("leaves %j as text, and names %s", async (values, flag, options, first) => {
    const { rows, warnings } = await readText(columnOf([...values]));
    expect(rows.map(({ v }) => v)).toEqual(values);
    expect(warnings).toContain(flag);
    expect(await readText(columnOf([...values]), options)).toMatchObject({ rows: [{ v: first }, {}], warnings: "" });
  });

  it("lets a value far past the sample decide", async () => {
    const text = `d;n;e\n${repeat(20_000, () => "04/05/2024;1,234;")}25/05/2024;1,5;7\n`;
    for (const { rows, warnings } of [await readText(text), await readFile("-", {}, listen([Buffer.from(text)]))]) {
      expect([rows[0], rows.at(-1)?.e, warnings]).toEqual([{ d: day("2024-05-04"), n: 1.234, e: null }, 7, ""]);
    }
  });

  it("imposes types, and never rounds to fit one", async () => {
    expect((await readText("a,b\n007,1\n", { types: { a: "integer", "*": "text" } })).rows).toEqual([{ a: 7, b: "1" }]);
    await expect(readText("a\n2.6\n", { types: { a: "integer" } })).rejects.toThrow("is not an integer");
    await expect(readText("a\n04/05/2024\n", { types: { a: "date" } })).rejects.toThrow("--date-order");
  });
});

describe("cells", () => {
  it.each<[string, Row[]]>([
    ["a,b\n1,x\0y\n", [{ a: 1, b: "x\0y" }]],
    [
      "a,b\r1,x\r2,y\r",
      [
        { a: 1, b: "x" },
        { a: 2, b: "y" },
      ],
    ],
    [
      'a,b\n1,5" nail\n2,y\n3,6" nail',
      [
        { a: 1, b: '5" nail' },
        { a: 2, b: "y" },
        { a: 3, b: '6" nail' },
      ],
    ],
    ['a,b\r\n1,"x\r\n""y"", z"\r\n', [{ a: 1, b: 'x\r\n"y", z' }]],
    [
      'a, b\n1, " x, y "\n2,  z \n',
      [
        { a: 1, b: " x, y " },
        { a: 2, b: "z" },
      ],
    ],
    ['a,b\n1,"say \\"hi\\", ok"\n', [{ a: 1, b: 'say "hi", ok' }]],
    ['a,b\n1,"C:\\dir\\"\n', [{ a: 1, b: "C:\\dir\\" }]],
    [
      "a,b\n1,'it's, ok'\n2,'y'\n",
      [
        { a: 1, b: "it's, ok" },
        { a: 2, b: "y" },
      ],
    ],
    [
      'b,a\n"Big" Joe,1\n"x "y" z, w",2\n',
      [
        { b: '"Big" Joe', a: 1 },
        { b: '"x "y" z, w"', a: 2 },
      ],
    ],
    [
      "a,b\n\n1,x\n,\n  \n2,\n",
      [
        { a: 1, b: "x" },
        { a: 2, b: "" },
      ],
    ],
    ["n\n1\n\n3\n\n", [{ n: 1 }, { n: null }, { n: 3 }]],
  ])("of %j", async (text, rows) => {
    expect((await readText(text)).rows).toEqual(rows);
  });

  it("keeps spaces without stripSpace", async () => {
    expect((await readText("a,b\n 1 , x \n", { stripSpace: false })).rows).toEqual([{ a: 1, b: " x " }]);
  });

  it("takes __proto__ as a name like any other", async () => {
    const [row] = (await readText("__proto__,b\n2024-05-25,1\n")).rows;
    expect(Object.entries(row!)).toEqual([
      ["__proto__", day("2024-05-25")],
      ["b", 1],
    ]);
  });

  it("keeps and reports the cells of uneven rows, or refuses them", async () => {
    const text = "id,v\n1,a\n2,b\n3,c,x\n4,d,y\n";
    const { names, rows, warnings } = await readText(text);
    expect([names, rows[3]]).toEqual([["id", "v"], { id: 4, v: "d", c2: "y" }]);
    expect(warnings).toMatch(/line 4.*3 cells/);
    await expect(readText(text, { strictSeparator: true })).rejects.toThrow(/line 4, column 3.*3 cells/);
    expect(await readText("a,b\n1,x\n2\n3,y\n")).toMatchObject({
      rows: [{}, { a: 2, b: null }, {}],
      warnings: expect.stringContaining("line 3"),
    });
  });

  it("counts the lines inside quotes in an error", async () => {
    await expect(readText('n,v\n1,"a\nb\r\nc"\n2,d\n3,d\nx,e\n', { types: { n: "integer" } })).rejects.toThrow(
      'line 7, column "n"',
    );
  });
});

describe("limits", () => {
  function* endless(start: string, filler: string) {
    yield Buffer.from(start);
    for (const chunk = Buffer.from(filler.repeat(20_000)); ;) yield chunk;
  }

  it("refuses an endless quoted cell, line or row of cells", async () => {
    await expect(readFile("-", {}, listen(endless('a,b\n1,y\n1,"x\n', "a line of prose\n")))).rejects.toThrow(
      /line 3.*unclosed quote.*64 MB/,
    );
    await expect(readFile("-", {}, listen(endless("a,b\n1,", "xyz")))).rejects.toThrow(/line 2.*64 MB/);
    await expect(readText(`${"a,".repeat(100_000)}a\n`)).rejects.toThrow("100,000 columns");
  });

  it("reads a long cell and a wide row", async () => {
    expect((await readText(`a,b\n1,"${"x\n".repeat(1_500_000)}"\n`)).rows[0]?.b).toHaveLength(3_000_000);
    const line = (cell: (index: number) => string) =>
      `${Array.from({ length: 20_000 }, (_, index) => cell(index)).join(",")}\n`;
    expect((await readText(line((index) => `k${index}`) + line(String))).rows[0]?.k19999).toBe(19_999);
  });
});

describe("choosing rows", () => {
  const text = "id;city;amount;day\n1;Paris;9,5;2024-05-01\n2;Oslo;10,25;2024-05-20\n3;a=b;;2024-06-01\n";

  it.each([
    [["amount>=10"], [2]],
    [["amount < 9.6"], [1]],
    [["amount=9,5"], [1]],
    [["amount="], [3]],
    [["city!=Paris", "day<2024-06-01"], [2]],
    [["city = 'a=b'"], [3]],
    [["city=process.exit(1)"], []],
  ])("where %j", async (where, ids) => {
    expect((await readText(text, { where })).rows.map(({ id }) => id)).toEqual(ids);
  });

  it.each([
    ["process.exit(1)", "--where takes"],
    ["amount=>1", "--where takes"],
    ["size>1", 'no column "size"'],
    ["amount>1+1", "is of type decimal"],
  ])("refuses where %j", async (comparison, message) => {
    await expect(readText(text, { where: [comparison] })).rejects.toThrow(message);
  });

  it("filters, and stops before a later fault", async () => {
    const { rows } = await readText(`${integers}z,abc\n`, {
      keepTextWhenBadType: false,
      filter: ({ n }) => Number(n) % 2 === 1,
      breakAt: 2,
    });
    expect(rows.map(({ n }) => n)).toEqual([1, 3]);
  });

  it("cuts lines, or checks cells, by a pattern", async () => {
    const regex = String.raw`\[(?P<level>\w+)\] (?<who>.+) took (?<ms>\d+)ms`;
    expect((await readText("[info] Zoë, B took 12ms\n", { regex })).rows).toEqual([
      { level: "info", who: "Zoë, B", ms: 12 },
    ]);
    await expect(readText("[a] b took 1ms\noops\n", { regex })).rejects.toThrow(/line 2: "oops" does not match/);
    expect((await readText("k,w\na,12 kg\n", { regex: { w: /(\d+) kg/ } })).rows).toEqual([{ k: "a", w: 12 }]);
    await expect(readText("k,w\na,x1\nb,y\n", { regex: ["w=x\\d"] })).rejects.toThrow('line 3, column "w"');
  });
});

it("opens, gives batches, reads again and closes", async () => {
  const file = new TextFileColumns(fileOf(integers));
  expect(() => file.columns).toThrow("not open");
  await file.open();
  expect(file.columns).toEqual([
    { name: "id", type: "text" },
    { name: "n", type: "integer" },
  ]);
  let count = 0;
  for await (const batch of file.batches()) count += batch.length;
  expect(count).toBe(50_000);
  const iterator = file[Symbol.asyncIterator]();
  expect((await Promise.all([iterator.next(), iterator.next()])).map(({ value }) => value.n)).toEqual([0, 1]);
  await file.close();
  expect(() => file.columns).toThrow("not open");
});
