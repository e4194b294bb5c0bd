import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runCommand } from "mytool/testing";
import { beforeAll, describe, expect, it } from "vitest";
import { mytool, shell } from "../../../support/cli.js";
import { PATIENCE, send, startForm, type Form } from "../../../support/form.js";
import { folderWithKitchen } from "../../../support/kitchen.js";

const cwd = folderWithKitchen({ "menus/lunch.txt": "" });
const FILE = ["run", "kitchen.ts"];
let form: Form;

beforeAll(async () => {
  const words = ["kitchen", "order", "soup", "--pin", "4321", "--GUI", "--plates=2", "--port", "0"];
  form = await startForm([...FILE, ...words], cwd, { BROWSER: join(cwd, "absent"), HOME: cwd });
});

describe("values", () => {
  it("mean what the command line shown means", async () => {
    const answers = {
      dish: ["--json"],
      tip: ["-.5"],
      notes: ["", "it's $HOME", "two\nlines"],
      sides: [],
      extras: ["a=1", "__proto__=2"],
      seat: ["B,1", "2"],
      card: ["123456789012345678901"],
      cutlery: ["false"],
    };
    const { commandLine } = await form.ask("check", { command: "kitchen order", answers: Object.entries(answers) });
    const result = JSON.parse(await form.download((await form.finish("kitchen order", answers)).run, "json"));
    expect(result).toMatchObject({ dish: "--json", notes: answers.notes, sides: [], seat: ["B,1", 2], cutlery: false });
    expect(result).toEqual(JSON.parse(shell(`${commandLine} --json`, { cwd }).stdout));
  });

  it("that are paths may start with ~, as in a shell", async () => {
    const { commandLine } = await form.check("repeat", { out: ["~/bill"], to: ["~/ann"] }, { stdin: "~/kitchen.ts" });
    expect(commandLine).toContain(`repeat --to '~/ann' --out ${cwd}/bill < ${cwd}/kitchen.ts`);
    expect(await form.ask("suggest", { command: "repeat", input: "out", prefix: "~/me" })).toEqual(["~/menus/"]);
    expect((await form.ask("browse", { path: "~/menus" })).path).toBe("menus");
  });

  it("are all refused at once, each by name", async () => {
    const answers = Object.entries({ plates: ["13"], "address.floor": ["2"] });
    const { run, problems } = await form.ask("start", { command: "kitchen order", answers });
    expect(run).toBeUndefined();
    expect(problems.map(({ input }) => input)).toEqual(["plates", "dish", "address.street"]);
  });

  it("are suggested from the disk and by the author's completer", async () => {
    const suggest = (input: string, prefix: string) => form.ask("suggest", { command: "kitchen order", input, prefix });
    expect(await suggest("menu", "menus/")).toEqual(["menus/lunch.txt"]);
    expect(await suggest("receipts", "")).toEqual(["menus/"]);
    expect(await suggest("menu", "nowhere/")).toEqual([]);
    expect(await suggest("waiter", "s")).toEqual(["south"]);
  });

  it("that are secret reach the command and nothing else", async () => {
    const answers = { password: ["hunter-two"], user: ["chef"] };
    const checked = await form.ask("check", { command: "login", answers: Object.entries(answers) });
    expect(checked).toMatchObject({ commandLine: "mytool run kitchen.ts login --user chef", omitsSecrets: true });
    const end = await form.finish("login", answers);
    expect(end).toMatchObject({ error: "Refused *** for chef", log: [{ text: "Trying ***" }] });
    const { password, outside } = JSON.parse(readFileSync(join(cwd, "seen.json"), "utf8"));
    expect(password).toBe("hunter-two");

    const folder = join(process.env.XDG_STATE_HOME!, "mytool/history");
    const stored = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
    expect(stored.join()).toContain("chef");
    expect(JSON.stringify([outside, stored, end, form.output])).not.toContain("hunter");
  });
});

describe("results", () => {
  it("download as the command line writes them, formulas disarmed", async () => {
    const { run } = await form.finish("cells");
    const csv = await form.download(run, "csv");
    expect(csv).toContain("'=1+1,-5,");
    expect(csv).toBe(mytool([...FILE, "cells", "--output-format", "csv"], { cwd }).stdout);
    expect(await form.download(run, "json")).toBe(mytool([...FILE, "cells", "--json"], { cwd }).stdout);
  });

  it("keep the rows behind a presented text", async () => {
    const { run, rowCount } = await form.finish("total");
    expect([rowCount, (await form.ask("text", { run })).text]).toEqual([2, "2 prices\n"]);
  });

  it("may be empty, binary or long", async () => {
    const give = (shape: string) => form.finish("give", { shape: [shape] });
    expect(await give("nothing")).toMatchObject({ status: "done", textBytes: 0, hasJson: false });
    expect(await form.download((await give("headed")).run, "csv")).toBe("b,1\n");
    expect(await form.ask("text", await give("zero"))).toEqual({ text: "0\n", isWhole: true });
    expect(await form.ask("text", await give("bytes"))).toMatchObject({ text: null });
    const long = await give("long");
    expect(await form.ask("text", long)).toEqual({ text: "é".repeat(50_000), isWhole: false });
    expect(await form.download(long.run, "text")).toBe(`${"é".repeat(200_000)}\n`);
  });

  it("are read from any row on, across batches", async () => {
    const { run } = await form.finish("rows", { count: ["5000"] });
    const ids: string[] = [];
    for (let from = 0; from < 5500; from += 333)
      ids.push(...(await form.ask("rows", { run, from, count: 333 })).rows.map(([id]) => id!));
    expect(ids).toEqual(Array.from({ length: 5000 }, (_, index) => String(index + 1)));
  });

  it("are kept when the command partly fails", async () => {
    const end = await form.finish("stages");
    expect(end).toMatchObject({ status: "failed", exitCode: 1, log: [{ level: "error", text: "One onion was bad" }] });
    expect(await form.download(end.run, "json")).toBe('{"onions":1}\n');
  });

  it("come with the end of a long log", async () => {
    const { log, logCount } = await form.finish("chatter");
    expect([logCount, log.length, log.at(-1)?.text]).toEqual([50_000, 1000, "line 50000"]);
  });
});

describe("a presented result", () => {
  const readRows = async (run: number) => (await form.ask("rows", { run, from: 0, count: 9 })).rows;

  it("downloads what the command returned, and shows what it presented", async () => {
    const abridged = await form.finish("abridged");
    expect(await readRows(abridged.run)).toEqual([["a and more"]]);
    expect(JSON.parse(await form.download(abridged.run, "json"))).toEqual([{ names: ["a", "b"] }]);
    expect(await form.download(abridged.run, "csv")).toBe('names\n"[""a"",""b""]"\n');
    const { run } = await form.finish("worded");
    expect((await form.ask("text", { run })).text).toBe("One price,\nand no other.\n");
    expect(await form.download(run, "csv")).toBe("price\n1\n");
  });

  it("keeps the items of an iterator that was used up for a plot, which is drawn to the page's width", async () => {
    const { run, layout } = await form.finish("drawn", {}, { width: 45 });
    expect((await form.ask("text", { run })).text).toBe(`500 prices\n${"█".repeat(45)}\n`);
    expect(layout).toEqual({ tabs: ["chart", "table", "text"], chartKind: "histogram", summary: "500 prices" });
    const items = Array.from({ length: 500 }, (_, index) => ({ price: index + 1, note: `n${index + 1}` }));
    expect(JSON.parse(await form.download(run, "json"))).toEqual(items);
  });

  it("keeps the items of an iterator that is mapped as it is read", async () => {
    const { run } = await form.finish("mapped");
    expect(await readRows(run)).toEqual([["1 €"], ["2 €"]]);
    expect(await form.download(run, "csv")).toBe("price,note\n1,n1\n2,n2\n");
    const spoken = await form.finish("spoken");
    expect([spoken.rowCount, await form.download(spoken.run, "text")]).toEqual([2, "1 €\n2 €\n"]);
  });

  it("reads no further than a terminal would, and says so", async () => {
    const { rowCount, log } = await form.finish("first");
    expect([rowCount, log]).toEqual([1, [{ level: "warning", text: expect.stringContaining("only the first 1.") }]]);
  });

  it("has its last line in view, however long it is", async () => {
    expect((await form.finish("listed")).layout).toEqual({
      tabs: ["table", "chart", "text"],
      summary: "Would sell them all.",
    });
  });

  it("has its styles on the page, and none in the download", async () => {
    const { run } = await form.finish("styled");
    expect((await form.ask("text", { run })).styled).toBe("\x1b[32m\x1b[1mOpen\x1b[22m\x1b[39m today\n");
    expect([await form.download(run, "text"), await form.download(run, "json")]).toEqual(["Open today\n", '"Open"\n']);
  });
});

describe("input", () => {
  const CSV = "city;amount\r\nLyon;3,5\r\n=Oslo;12\r\nBern;3,25\r\n";

  it("is uploaded for a path, and delimited output becomes a table", async () => {
    const { run, layout } = await form.finish("copy", { file: [await form.upload("sales.csv", CSV)] });
    expect(layout.tabs).toEqual(["table", "chart", "text"]);
    const sorted = await form.ask("rows", { run, from: 0, count: 9, sort: { column: 1, isDescending: false } });
    expect([sorted.columns, sorted.rows.map(([city]) => city)]).toEqual([
      ["city", "amount"],
      ["Bern", "Lyon", "=Oslo"],
    ]);
    const { text, headers } = await send(`${form.address}download/${run}/text`);
    expect([text, headers["content-disposition"]]).toEqual([CSV, 'attachment; filename="copy.csv"']);
    expect(await form.download(run, "csv")).toContain("'=Oslo,12");
    expect((await form.ask("history", { command: "copy" }))[0]?.answers).toEqual([]);
  });

  it("is given as standard input, to each run from its start", async () => {
    const stdin = await form.upload("pasted.txt", "héllo");
    for (let round = 0; round < 2; round++) {
      const end = await form.finish("copy", { file: ["-"] }, { stdin });
      expect([await form.download(end.run, "text"), end.log, end.commandLine]).toEqual([
        "héllo",
        [],
        `mytool run kitchen.ts copy - < ${stdin}`,
      ]);
    }
    expect((await form.check("total", {}, { stdin: "menus" })).problems).toMatchObject([{ input: "<" }]);
  });

  it("that is empty gets a warning", async () => {
    expect((await form.finish("copy", { file: ["-"] })).log[0]?.text).toContain("Standard input is empty");
  });

  it("is found by browsing from the nearest folder that exists", async () => {
    const { path, entries, trail } = await form.ask("browse", { path: "menus/absent/file" });
    expect([path, entries, trail.at(-2)?.path]).toEqual([
      "menus",
      [{ name: "lunch.txt", path: "menus/lunch.txt", bytes: 0 }],
      cwd,
    ]);
    expect((await form.ask("browse", { path: "", foldersOnly: true })).entries).toEqual([
      { name: "menus", path: "menus" },
    ]);
    expect(await form.ask("browse", { path: "..", filter: "/" })).toMatchObject({ path: dirname(cwd), entryCount: 0 });
  });
});

describe("awkward commands", () => {
  it("have their control characters escaped, wherever the page shows them", async () => {
    const run = await form.begin("controls");
    expect((await form.until(run, ({ question }) => question !== undefined)).question?.text).toBe("c\\x1b?");
    await form.ask("answer", { run, question: 0, isYes: true });
    expect((await form.until(run)).error).toBe("d\\x07");
    expect(await form.ask("rows", { run, from: 0, count: 1 })).toEqual({ columns: ["a\\x07"], rows: [["b\\u202e"]] });
  });

  it("have an enormous row cut in the table, and whole in the downloads", async () => {
    const { run } = await form.finish("enormous");
    const { rows } = await form.ask("rows", { run, from: 0, count: 9 });
    expect(rows.map((row) => row.map(({ length }) => length))).toEqual([
      [1, 0, 0],
      [1, 501, 0],
      [1, 0, 4],
    ]);
    const expected = `id,text,late\n1,,\n2,"${'""😀,'.repeat(3e5)}",\n3,,true\n`;
    expect((await form.download(run, "csv")) === expected).toBe(true);
  });

  it("get a chart for the numbers in one object", async () => {
    const { run, layout } = await form.finish("figures");
    expect(layout.tabs).toEqual(["text", "chart"]);
    expect((await form.ask("chart", { run })).series).toMatchObject({
      labels: ["heat.top", "heat.bottom"],
      y: [200, 180],
    });
  });

  it("stop their endless rows when cancelled, without having to be killed", async () => {
    const run = await form.begin("endless");
    await form.until(run, ({ rowCount = 0 }) => rowCount > 0);
    await form.ask("cancel", { run });
    expect([(await form.until(run)).status, form.has("closed")]).toEqual(["cancelled", true]);
  });
});

describe("a run", () => {
  it("takes each answer once", async () => {
    const run = await form.begin("ask");
    await form.until(run, ({ question }) => question?.text === "Salt?");
    await form.ask("answer", { run, question: 0, isYes: true });
    await form.until(run, ({ question }) => question?.text === "Pepper?");
    await form.ask("answer", { run, question: 0, isYes: true });
    await form.ask("answer", { run, question: 1, isYes: false });
    expect((await form.ask("text", await form.until(run))).text).toBe("true false\n");
  });

  it("can be cancelled at a question", async () => {
    const run = await form.begin("kitchen clear");
    await form.until(run, ({ question }) => question !== undefined);
    await form.ask("cancel", { run });
    expect([(await form.until(run)).status, form.has("cleared")]).toEqual(["cancelled", false]);
  });

  it("may crash without taking the server down", async () => {
    expect(await form.finish("crash")).toMatchObject({ status: "failed", error: "The command crashed (SIGKILL)." });
    expect((await form.finish("total")).status).toBe("done");
  });
});

describe("starting", () => {
  it("--GUI opens a command with its values, less the secrets", async () => {
    const { opening } = await form.ask("program");
    expect(opening).toMatchObject({ id: "kitchen order", answers: { length: 2 } });
    expect(opening).toMatchObject({
      answers: expect.arrayContaining([
        ["dish", ["soup"]],
        ["plates", ["2"]],
      ]),
    });
    expect(form.output.stderr).toContain("--pin is secret");
  });

  it("goes on when no browser opens", async () => {
    await expect.poll(() => form.output.stderr, PATIENCE).toContain("No browser opened");
    expect((await form.ask("program")).name).toBe("mytool run kitchen.ts");
  });

  it.each([
    [["gui", "snyc"], 'Did you mean "sync"?'],
    [["gui", "ls", "--port", "70000"], "at most 65535"],
    [["gui", "ls", "--nonsense"], "Unknown flag --nonsense"],
  ])("refuses %j", async (argv, message) => {
    expect(await runCommand(argv)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
