import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { merge, sort, type OrderOptions, type SortOptions } from "mytool/columns";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../support/cli.js";
import { collect, fileOf, listen, repeat } from "./support.js";

const sortBytes = (content: string | Buffer, key: string, options?: Partial<SortOptions>) =>
  collect(sort(fileOf(content), { key: [key], ...options }, listen()));
const mergeTexts = async (contents: (string | Buffer)[], key: string, options?: Partial<OrderOptions>) =>
  String(
    await collect(
      merge(
        contents.map((content) => fileOf(content)),
        { key: [key], ...options },
        listen(),
      ),
    ),
  );

describe("sort", () => {
  it.each([1, 3, 100_003])("is stable with enough rows for several runs, among %i keys", async (keys) => {
    const keyOf = (index: number) => (index * 7919) % keys;
    const rows = Array.from({ length: 200_000 }, (_, index) => index);
    const spell = (list: typeof rows) => `key,place\n${list.map((index) => `${keyOf(index)},${index}\n`).join("")}`;
    const sorted = String(await sortBytes(spell(rows), "key", { maxMemory: 40_000_000 }));
    expect(sorted === spell(rows.toSorted((a, b) => keyOf(a) - keyOf(b)))).toBe(true);
  });

  it.each([
    ["n\n120\n12\n13\n", "n", "n\n12\n13\n120\n"],
    [
      "id\n20000000000000000002\n20000000000000000001\n3\n",
      "id",
      "id\n3\n20000000000000000001\n20000000000000000002\n",
    ],
    ['item;price\ncake;"12,00"\ntea;"3,50"\n', "price", 'item;price\ntea;"3,50"\ncake;"12,00"\n'],
    ["a,30\nb,10\nc,20\n", "c1", "b,10\nc,20\na,30\n"],
    ["k,n\r\nb,2\r\na,1", "k", "k,n\r\na,1\r\nb,2\r\n"],
    ["k,n\rb,2\ra,1", "k", "k,n\ra,1\rb,2\r"],
    ["k,n\na,\nb,1\nc,NA\nd,2\n", "n:desc", "k,n\nd,2\nb,1\nc,NA\na,\n"],
    ["k,n\n,1\na,2\nab,3\n", "k:desc", "k,n\nab,3\na,2\n,1\n"],
    ["k,n\nb,1\na,1\na,2\n", "k,n:desc", "k,n\na,2\na,1\nb,1\n"],
    ["d\n25/05/2024\n04/06/2023\n04/05/2024\n", "d", "d\n04/06/2023\n04/05/2024\n25/05/2024\n"],
    [
      "d\n2024-01-01T10:00:00.0002Z\n2024-01-01T10:00:00.0001Z\n",
      "d",
      "d\n2024-01-01T10:00:00.0001Z\n2024-01-01T10:00:00.0002Z\n",
    ],
    ["ok\ntrue\nFalse\n", "ok", "ok\nFalse\ntrue\n"],
    ["sep=;\nStock;\n;\nk;n\nb;1\na;2;extra\n", "k", "sep=;\nStock;\n;\nk;n\na;2;extra\nb;1\n"],
    ["k,n", "k", "k,n\n"],
    ["", "k", ""],
  ])("%j by %s", async (text, key, sorted) => {
    expect(String(await sortBytes(text, key))).toBe(sorted);
  });

  it.each(["utf-8", "utf-16le", "utf-16be", "windows-1252"])("keeps %s, and orders by code point", async (encoding) => {
    const encode = (text: string) => iconv.encode(text, encoding, { addBOM: encoding.startsWith("utf") });
    expect(await sortBytes(encode("k\tn\n€\t1\né\t2\nz\t3"), "k")).toEqual(encode("k\tn\nz\t3\né\t2\n€\t1\n"));
  });

  it.each([
    ["n\n3\ntwo\n1\n4\n", 'line 3, column "n": "two" is not of type integer'],
    ["k,n\na,1\nb,2\nTotal,3\n\n", "--skip-footer 1"],
    ["n\n10 kg\n9 kg\n", "ordered as text"],
    ["n\n10\n<5\n9\n", "--types n=decimal"],
  ])("warns when %j is not ordered as its numbers", async (text, warning) => {
    const context = listen();
    await collect(sort(fileOf(text), { key: ["n"] }, context));
    expect(context.warnings).toEqual([expect.stringContaining(warning)]);
  });

  it("loses no row to a late value of another type", async () => {
    const text = `n\n${repeat(50_000, (n) => String(50_000 - n))}abc\n2.6\n`;
    expect(String(await sortBytes(text, "n"))).toBe(`n\n1\n2\n2.6\n${repeat(49_998, (n) => String(n + 3))}abc\n`);
  });

  it("keeps a quoted line break whole across buffers and runs", async () => {
    const record = (n: number) => `${n},"${"line\r\n".repeat(n === 777 ? 300_000 : 40)}"`;
    const folder = folderWith();
    const sorted = await sortBytes(`n,v\n${repeat(8000, (n) => record((n * 7919) % 8000))}`, "n", {
      maxMemory: 20_000,
      folder,
    });
    expect(sorted.equals(Buffer.from(`n,v\n${repeat(8000, record)}`))).toBe(true);
    expect(readdirSync(folder)).toEqual([]);
  });

  it("gives the same from large runs, whose blocks are freed as they are merged", async () => {
    const record = (n: number) => `${n},${String(n).repeat(40)}`;
    const sorted = await sortBytes(`n,v\n${repeat(150_000, (n) => record((n * 7919) % 150_000))}`, "n", {
      maxMemory: 12_000_000,
    });
    expect(sorted.equals(Buffer.from(`n,v\n${repeat(150_000, record)}`))).toBe(true);
  });

  it("gives the same from a large file in memory, which is freed as it is written", async () => {
    const count = 70_000;
    const write = (numberAt: (row: number) => number) => {
      const bytes = Buffer.alloc(4 + count * 1000, "x");
      bytes.write("n,v\n");
      for (let row = 0; row < count; row++) bytes.write(`\n${numberAt(row)},`, 3 + row * 1000);
      return bytes.fill("\n", bytes.length - 1);
    };
    const sorted = await sortBytes(
      write((row) => (row * 7919) % count),
      "n",
    );
    expect(sorted.equals(write((row) => row))).toBe(true);
  });

  it("sorts a file onto itself, which stays whole until then", async () => {
    const text = `n\n${repeat(5000, (n) => String(4999 - n))}`;
    const file = fileOf(text);
    const seen = new Set<string>();
    await sort(
      file,
      { key: ["n"], output: file, maxMemory: 50_000 },
      { ...listen(), progress: () => void seen.add(readFileSync(file, "utf8")) },
    );
    expect([...seen]).toEqual([text]);
    expect(readFileSync(file, "utf8")).toBe(`n\n${repeat(5000, String)}`);
  });

  it("reads and writes gzip", async () => {
    const file = fileOf(gzipSync("n\n2\n1\n"), "csv.gz");
    await sort(file, { key: ["n"], output: file });
    expect(String(gunzipSync(readFileSync(file)))).toBe("n\n1\n2\n");
  });

  it("leaves nothing after an error", async () => {
    const folder = folderWith();
    const file = fileOf(`n,v\n${repeat(5000, (n) => `${n},x`)}1,"open\n`);
    await expect(
      sort(file, { key: ["n"], output: join(folder, "out"), folder, maxMemory: 10_000, strictQuotes: true }),
    ).rejects.toThrow("line 5002");
    expect(readdirSync(folder)).toEqual([]);
  });

  it("refuses bad options", async () => {
    await expect(sortBytes("a,b\n1,2\n", "z")).rejects.toThrow(/no column "z".*"a", "b"/);
    await expect(sortBytes("a,b\n1,2\n", "a:down")).rejects.toThrow(":asc or :desc");
    await expect(sortBytes("a,b\n1,2\n", "a", { folder: "/no/such/folder" })).rejects.toThrow("--folder");
  });
});

describe("merge", () => {
  it.each([
    [["id,qty\n1,10\n3,30\n", "qty;id\n20;2\n40;10\n"], "id", "id,qty\n1,10\n2,20\n3,30\n10,40\n"],
    [["id,v\n1,a\n", "id,v\n1,b", "", "id,v\n", "id,v\n1,c\n\n"], "id", "id,v\n1,a\n1,b\n1,c\n"],
    [["id,v\r\n2,a\r\n", 'v\tid\nx, "y"\t3\n'], "id:desc", 'id,v\r\n3,"x, ""y"""\r\n2,a\r\n'],
    [["p,k\n1.5,a\n", "p;k\n1,25;b\n1.000,5;c\n"], "p", "p,k\n1.25,b\n1.5,a\n1000.5,c\n"],
    [
      ["d,k\n25/05/2024,a\n", "d,k\n04/05/2024,b\n05/26/2024,c\n"],
      "d",
      "d,k\n05/04/2024,b\n25/05/2024,a\n26/05/2024,c\n",
    ],
    [["id,v\n1,a\n3,b\n", "v,id\nc,2,extra\n"], "id", "id,v\n1,a\n2,c,extra\n3,b\n"],
    [
      ["id,v\n1,é\n", iconv.encode("id,v\n2,€\n", "windows-1252"), iconv.encode("\ufeffid,v\n3,ü\n", "utf-16le")],
      "id",
      "id,v\n1,é\n2,€\n3,ü\n",
    ],
  ])("%j by %s", async (texts, key, merged) => {
    expect(await mergeTexts(texts, key)).toBe(merged);
  });

  it("takes what sort gave, although sorting brought the numbers of a text column first", async () => {
    const sorted = await sortBytes(`k,v\n${repeat(400, (n) => `${n % 2 ? "x" : ""}${n},a`)}`, "k");
    expect(await mergeTexts([sorted, "k,v\n"], "k")).toBe(String(sorted));
  });

  it("merges more files than it opens at once", async () => {
    const texts = Array.from({ length: 60 }, (_, file) => `n,file\n1,${file}\n${100 - file},${file}\n`);
    expect(await mergeTexts(texts, "n")).toBe(
      `n,file\n${repeat(60, (file) => `1,${file}`)}${repeat(60, (n) => `${41 + n},${59 - n}`)}`,
    );
  });

  it("names the file and line that are out of order, and writes nothing", async () => {
    const folder = folderWith({ "a.csv": "id\n1\n", "b.csv": `id\n${repeat(3000, String)}7\n` });
    const [a = "", b = "", output = ""] = ["a.csv", "b.csv", "out.csv"].map((name) => join(folder, name));
    await expect(merge([a, b], { key: ["id"], output })).rejects.toThrow(/b\.csv, line 3002: .*not sorted/);
    expect(existsSync(output)).toBe(false);
    await expect(mergeTexts(["id\n10\n9\n", "id\n1\n"], "id")).rejects.toThrow("line 3");
  });

  it("lists the columns that differ, which a rename can mend", async () => {
    const texts = ["id,qty\n1,2\n", "id,count\n3,4\n"];
    await expect(mergeTexts(texts, "id")).rejects.toThrow(/has "qty"; only .* has "count"/);
    expect(await mergeTexts(texts, "id", { changes: { count: "qty" } })).toBe("id,qty\n1,2\n3,4\n");
  });

  it("refuses what it would have to change or guess", async () => {
    await expect(mergeTexts([iconv.encode("id,v\n1,é\n", "windows-1252"), "id,v\n2,日本\n"], "id")).rejects.toThrow(
      "cannot be written in windows-1252",
    );
    await expect(mergeTexts(["d\n25/05/2024\n", "d\n04/05/2024\n"], "d")).rejects.toThrow("--date-order");
  });
});
