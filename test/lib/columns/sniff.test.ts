import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { sniff } from "mytool/columns";
import { describe, expect, it } from "vitest";
import { fileOf, listen, readText, repeat } from "./support.js";

describe("the separator", () => {
  it.each([
    ["a,b\n1,2\n", ",", 2],
    ["a;b\n1,5;2,5\n", ";", 2],
    ["1,5;2,5\n3,5;4,5\n", ";", 2],
    ["id;value\n1;3,4,5\n2;6,7,8\n", ";", 2],
    ["id,tags\n1,a;b;c\n2,d;e;f\n", ",", 2],
    ["id,tags\n1,a|b|c\n2,d|e|f\n", ",", 2],
    ["name|note\nSmith, A|x, y\nDoe, J|z, w\n", "|", 2],
    ["a\tb\nx,y,z\tu;v\n", "\t", 2],
    ["name   qty  price\ntea      1   3.50\ncake    12  12.00\n", " ", 3],
    ["  1.0  2.0\n 10.5 20.5\n", " ", 2],
    ["w h\n1,5 2,5\n3,5 4,5\n", " ", 2],
    ["city        n\nNew York    1\nOslo        2\nSan Jose    3\n", "  ", 2],
    ["root:x:0:0:root\nbin:x:2:2:bin\n", ":", 5],
    ["a~b\n1~x\n2~y\n", "~", 2],
    ["a||b||c\n1||x||y\n", "||", 3],
    ["a\x01b\n1\x01x, y\n", "\x01", 2],
    ["a¦b\n1¦x\n", "¦", 2],
    ["full name\nAda Lovelace\nBo Li\n", ",", 1],
    ["name\nSmith, John\nDoe, Jane\n", ",", 1],
    ["price\n1,5\n2,25\n", ",", 1],
    ["at\n10:30\n11:45\n", ",", 1],
    ["2024-05-25 10:30:00\n2024-05-26 11:00:00\n", ",", 1],
    ["url\nhttp://a.example/x\nhttp://b.example/y\n", ",", 1],
  ])("of %j is %j", async (text, separator, width) => {
    const { format } = await readText(text);
    expect([format.separator, format.columns.length]).toEqual([separator, width]);
  });

  it("is named by a sep= line", async () => {
    const { rows, format } = await readText("sep=;\nid;v\n1;x\n");
    expect(rows).toEqual([{ id: 1, v: "x" }]);
    expect(format).toMatchObject({ separator: ";", skippedLines: 1, header: true });
  });

  it("does not pass over a comma in a file of one column", async () => {
    expect((await readText("a\n1\n2,3\n")).warnings).toContain("--force-sep");
    await expect(readText("a\n1\n2,3\n", { strictSeparator: true })).rejects.toThrow("line 3");
  });

  it("names the flag when two fit", async () => {
    const text = "a,b;c\nd,e;f\ng,h;i\n";
    expect((await readText(text)).warnings).toMatch(/ambiguous.*--force-sep/);
    expect(await readText(text, { forceSep: "comma" })).toMatchObject({ names: ["a", "b;c"], warnings: "" });
  });
});

describe("the header", () => {
  it.each([
    ["name,city\nAda,Paris\nBo,Oslo\n", ["name", "city"], 2],
    ["name,city\nAda,Paris\n", ["name", "city"], 1],
    ["name,city\n", ["name", "city"], 0],
    ["name,city", ["name", "city"], 0],
    ["name\nAda\nBo\n", ["name"], 2],
    ["a,30\nb,10\nc,20\n", ["c0", "c1"], 3],
    ["a,NA\nb,10\nc,20\nd,5\n", ["c0", "c1"], 4],
    ["a,,\nb,1,2\nc,3,4\n", ["c0", "c1", "c2"], 3],
    ["#1,5\n#2,6\n3a,7\n", ["c0", "c1"], 3],
    ["country,2020,2021\nFR,1.5,2.5\nDE,3,4\n", ["country", "2020", "2021"], 2],
    [",a,b\nx,p,q\ny,r,s\n", ["c0", "a", "b"], 2],
    ["x,x,x_1\n1,2,3\n", ["x", "x_2", "x_1"], 1],
    ["a,b,\n1,2,\n", ["a", "b"], 1],
    ["# x y\n1 2\n3 4\n", ["x", "y"], 2],
    ["#id,n\na,1\n", ["#id", "n"], 1],
    ["", [], 0],
    ["\n\n", [], 0],
  ])("of %j is %j", async (text, names, count) => {
    const found = await readText(text, { keepTextWhenBadType: true });
    expect([found.names, found.rows.length]).toEqual([names, count]);
  });

  it.each([
    ["Stock list,,\n,,\nsku,qty,bin\nA,4,x\nB,5,y\n", 2],
    ["Stock list\nsku,qty,bin\nA,4,x\nB,5,y\n", 1],
    ["Exported,2024-05-25\nBy,shop\n\nsku,qty,bin\nA,4,x\nB,5,y\n", 3],
    ["# stock, by bin\n# version 2\nsku,qty,bin\nA,4,x\nB,5,y\n", 2],
    [`${repeat(3000, (index) => `## note ${index}`)}sku,qty,bin\nA,4,x\nB,5,y\n`, 3000],
  ])("is found under titles (%#)", async (text, skippedLines) => {
    const { format, names, rows, warnings } = await readText(text);
    expect([format.skippedLines, names, rows.length]).toEqual([skippedLines, ["sku", "qty", "bin"], 2]);
    expect(warnings).toContain("--skip-lines");
  });

  it("follows the options", async () => {
    expect((await readText("1,2\n3,4\n", { forceHeader: true })).rows).toEqual([{ 1: 3, 2: 4 }]);
    expect((await readText("a,b\nc,d\n", { forceNoheader: true })).rows).toHaveLength(2);
    expect((await readText("a,1\nc,2\n", { fields: ["k"] })).names).toEqual(["k", "c1"]);
    expect((await readText("a,b\nc,d\n", { fields: ["k,v"] })).rows[0]).toEqual({ k: "a", v: "b" });
    expect((await readText("a,b\n1,2\n", { changes: { a: "id" }, types: { id: "text" } })).rows).toEqual([
      { id: "1", b: 2 },
    ]);
    expect((await readText('"junk\n1,2\nx,y\n3,4\n', { skipLines: 2 })).rows).toEqual([{ x: 3, y: 4 }]);
    await expect(readText("a,b\n1,2\n", { changes: { a: "b" } })).rejects.toThrow('two columns named "b"');
    await expect(readText("a,b\n1,2\n", { types: { z: "text" } })).rejects.toThrow(/no column "z".*"a", "b"/);
    await expect(readText("a\n", { forceHeader: true, forceNoheader: true })).rejects.toThrow("not both");
  });
});

describe("the encoding", () => {
  const text = 'name\tn\n"Zoë 🙂"\t1\n';

  it.each([
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16be", true],
    ["utf-16le", false],
    ["utf-16be", false],
    ["utf-32le", true],
  ])("%s (mark: %s) reads as UTF-8 does", async (encoding, addBOM) => {
    const { rows, format } = await readText(iconv.encode(text, encoding, { addBOM }));
    expect(rows).toEqual([{ name: "Zoë 🙂", n: 1 }]);
    expect(format).toMatchObject({ encoding, separator: "\t" });
  });

  it("leaves no mark on a quoted first name", async () => {
    expect((await readText('\ufeff"id","v"\n1,2\n')).names).toEqual(["id", "v"]);
  });

  it.each([
    ["windows-1252", "5 € “quoted” it’s"],
    ["windows-1252", "€"],
    ["windows-1251", "Москва и Санкт-Петербург"],
    ["shift_jis", "東京のソフトウェア"],
    ["gb18030", "中华人民共和国"],
    ["euc-kr", "서울 특별시"],
  ])("%s is guessed, and the guess is told", async (encoding, value) => {
    const { rows, warnings } = await readText(iconv.encode(`n,v\n1,${value}\n`, encoding));
    expect(rows).toEqual([{ n: 1, v: value }]);
    expect(warnings).toMatch(new RegExp(`${encoding}.*--encoding`));
  });

  it("is still found after megabytes of ASCII", async () => {
    const { rows } = await readText(
      iconv.encode(`n,v\n${repeat(150_000, (n) => `${n},plain`)}1,café €\n`, "windows-1252"),
    );
    expect(rows.at(-1)).toEqual({ n: 1, v: "café €" });
  });

  it("does not take half of a character for the separator", async () => {
    const { rows } = await readText(iconv.encode("a|b\nポ|1\n", "shift_jis"), { encoding: "shift_jis" });
    expect(rows).toEqual([{ a: "ポ", b: 1 }]);
  });

  it("stops at a bad byte, or replaces it", async () => {
    const bytes = Buffer.concat([Buffer.from("n,v\n1,été\n2,a"), Buffer.of(0xff, 10)]);
    await expect(readText(bytes)).rejects.toThrow(/line 3, column "v".*--errors replace/);
    expect((await readText(bytes, { errors: "replace" })).rows[1]).toEqual({ n: 2, v: "a\ufffd" });
    expect((await readText("v\n\ufffd\n")).rows).toEqual([{ v: "\ufffd" }]);
    await expect(readText(Buffer.from("\ufeffn,v\n1,\ud800x\n", "utf16le"))).rejects.toThrow(
      /line 2, column "v".*utf-16le/,
    );
    await expect(readText(Buffer.from("\ufeffn,v\n1,xy", "utf16le").subarray(0, -1))).rejects.toThrow("line 2");
    await expect(readText("a\n", { encoding: "klingon" })).rejects.toThrow("Unknown encoding");
  });

  it("undoes gzip, and refuses it cut short", async () => {
    const packed = gzipSync(`n\n${repeat(1000, String)}`);
    expect((await readText(packed)).rows).toHaveLength(1000);
    await expect(readText(packed.subarray(0, -20))).rejects.toThrow("damaged or cut short");
  });

  it("names what is not text", async () => {
    await expect(sniff(fileOf("PK\x03\x04rest"), {}, listen())).rejects.toThrow(".xlsx");
    await expect(readText(Uint8Array.from({ length: 3000 }, (_, index) => index * 37))).rejects.toThrow("is binary");
  });
});
