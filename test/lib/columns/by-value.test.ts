// What `--where`, `sort` and `merge` compare by: values, whatever their spelling, or text in the order that is asked for.
import { merge, sort } from "mytool/columns";
import { describe, expect, it } from "vitest";
import { collect, fileOf, listen, readText, repeat } from "./support.js";

const fileWith = (values: readonly string[]) => `k;v\n${values.map((value) => `x;${value}\n`).join("")}`;

describe("where", () => {
  it.each<[string[], string, unknown[]]>([
    [["9", "100", "NA", "NA", "NA", "NA"], "v>50", [100]],
    [["9", "NA", ""], "v=NA", [null, null]],
    [["9", "inf"], "v>50", [Infinity]],
    [["9%", "100%", "25%", "N/A"], "v>50", ["100%"]],
    [["$9.00", "$100.00", "($75.00)", "$1,000"], "v>=$50", ["$100.00", "$1,000"]],
    [["9,50 €", "1.200,00 €"], "v>9.6", ["1.200,00 €"]],
    [["$9.00", "€9.00"], "v=$9", ["$9.00"]],
    [["9:30", "10:15", "1:00 PM"], "v>10:00", ["10:15", "1:00 PM"]],
    [["Jan 2024", "Feb 2024", "Dec 2023"], "v>=2024-01", ["Jan 2024", "Feb 2024"]],
    [["Ada", "Bob", "ada", ""], "v~^A", ["Ada"]],
    [["Ada", "Bob", "ada", "é"], "v !~ (?i)^a", ["Bob", "é"]],
    [["1.50", "2.5"], "v~0$", [1.5]],
    [["a", "b"], "V=a", ["a"]],
    [[`${"a".repeat(60)}!`, "aa"], "v~^(a+)+$", ["aa"]],
    [["a=b", "c"], "v~=", ["a=b"]],
    [["a", "b", "c,d", "é"], "v in a,'c,d', é", ["a", "c,d", "é"]],
    [["a", "b", "é", ""], "v not in (a, é, p, q, r)", ["b", ""]],
    [["1.50", "2", "3", ""], "v in 1.5,3", [1.5, 3]],
    [["1.50", "2", "3", "NA"], "v in 1.5,3,7,8,NA", [1.5, 3, null]],
    [["rock or pop", "jazz"], "v=rock or pop", ["rock or pop"]],
  ])("%j, %s", async (values, condition, expected) => {
    const { rows, warnings } = await readText(fileWith(values), { where: [condition], forceHeader: true });
    expect([rows.map(({ v }) => v), warnings]).toEqual([expected, ""]);
  });

  it.each([
    [["a9", "b100"], "v>50", 'compared with "50" as text'],
    [["x", "y"], "v=x or v=y", "'city in Paris,Oslo'"],
    [["$5", "$6", "free"], "v>5", '"free" is not an amount'],
    [["$5", "€6"], "v>5", "several units"],
  ])("warns of %j, %s", async (values, condition, warning) => {
    expect((await readText(fileWith(values), { where: [condition], forceHeader: true })).warnings).toContain(warning);
  });

  it.each([
    ["v=1 or v=2", "takes one condition"],
    ["v~(", "Invalid regular expression"],
    ["v in 1,x", "is of type integer"],
  ])("refuses %s", async (condition, message) => {
    await expect(readText(fileWith(["1"]), { where: [condition] })).rejects.toThrow(message);
  });

  it("takes a name that holds an operator's word", async () => {
    expect((await readText("Born,Born in USA\na,1\nb,0\n", { where: ["Born in USA=1"] })).rows).toHaveLength(1);
  });
});

describe("keys", () => {
  const cases: [string, string[]][] = [
    ["v", ["9%", "25%", "100%", "NA", ""]],
    ["v", ["($75.00)", "$9.00", "$100.00", "$1,000"]],
    ["v", ["999 €", "1.234 €", "12.000 €"]],
    ["v", ["CHF 9.50", "CHF 1'200.00"]],
    ["v", ["12:05 AM", "9:30", "10:15", "1:00 PM", "13:00:01"]],
    ["v", ["1:02.50", "1:23.45", "10:00.00"]],
    ["v", ["Dec 2023", "Jan 2024", "Feb 2024", "April 2024"]],
    ["v:desc", ["1/2025", "12/2024", "2/2024"]],
    ["v", ["January", "February", "March", "April"]],
    ["v", ["-inf", "(80.10)", "5.5-", "1.5", "1e999", "inf"]],
    ["v:natural", ["img", "img03", "img3", "img12", "img12a", "img100000000000000000000", "imga", ""]],
    ["v:natural:desc", ["1.10", "1.9", "1.2", ""]],
    ["V:natural", ["-5", "3", "12"]],
    ["v:locale=de", ["apfel", "Äpfel", "Bär", "zebra", "Zoo", ""]],
    ["v:locale=sv_SE.UTF-8:desc", ["Äpple", "zebra", "apa", ""]],
    ["k,v:locale:natural", ["a2", "A3", "a10", "b1"]],
    ["v:locale", ["9", "10"]],
  ];

  it.each(cases)("%s sorts and merges %j", async (key, values) => {
    const context = listen();
    const options = { key: [key], forceHeader: true };
    const sorted = await collect(sort(fileOf(fileWith(values.toReversed())), options, context));
    const halves = [0, 1].map((half) => fileOf(fileWith(values.filter((_, index) => index % 2 === half))));
    const merged = await collect(merge(halves, options, listen()));
    expect([String(sorted), String(merged), context.warnings]).toEqual([fileWith(values), fileWith(values), []]);
  });

  it("keep a language's order through runs on disk, and check it in a merge", async () => {
    const words = Array.from({ length: 600 }, (_, n) => `${"aÄbZé"[n % 5]}${(n * 7919) % 600}`);
    const options = { key: ["v:locale=de"], maxMemory: 20_000 };
    const expected = fileWith(words.toSorted(new Intl.Collator("de").compare));
    expect(String(await collect(sort(fileOf(fileWith(words)), options, listen())))).toBe(expected);
    await expect(collect(merge([fileOf(fileWith(["Z", "a"]))], options, listen()))).rejects.toMatchObject({
      code: "NOT_SORTED",
    });
    await expect(sort(fileOf("v\na\n"), { key: ["v:locale=xx"] })).rejects.toThrow("not a known locale");
  });

  it("leave a header of years, skipped rows and the footer in place, and put comments last", async () => {
    const sortText = async (text: string, options: Parameters<typeof sort>[1]) =>
      String(await collect(sort(fileOf(text), options, listen())));
    expect(await sortText("country,2019,2020\nPeru,2100,1900\nChad,1500,1600\n", { key: ["2019"] })).toBe(
      "country,2019,2020\nChad,1500,1600\nPeru,2100,1900\n",
    );
    const options = { key: ["n:desc"], skipRows: 1, skipFooter: 1, comment: "#" };
    expect(await sortText(`k,n\n,kg\n#x,9\n${repeat(3, (n) => `a,${n}`)}Total,3\n`, options)).toBe(
      "k,n\n,kg\na,2\na,1\na,0\n#x,9\nTotal,3\n",
    );
  });
});
