import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { folderWith, mytool, shell } from "../../../support/cli.js";
import { PATIENCE, startForm, type Form } from "../../../support/form.js";
import { KITCHEN } from "../../../support/kitchen.js";
import { watchSpin } from "../../../support/processes.js";

const cwd = folderWith({ "kitchen.ts": KITCHEN, "menus/lunch.txt": "" });
const FILE = ["run", "kitchen.ts"];
let form: Form;

beforeAll(async () => {
  form = await startForm([...FILE, "gui", "--no-open"], cwd);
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

  it("are all refused at once, each by name", async () => {
    const answers = Object.entries({ plates: ["13"], "address.floor": ["2"] });
    const { run, problems } = await form.ask("start", { command: "kitchen order", answers });
    expect(run).toBeUndefined();
    expect(problems.map(({ input }: any) => input)).toEqual(["plates", "dish", "address.street"]);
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
      ids.push(...(await form.ask("rows", { run, from, count: 333 })).rows.map(([id]: string[]) => id));
    expect(ids).toEqual(Array.from({ length: 5000 }, (_, index) => String(index + 1)));
  });

  it("are kept when the command partly fails", async () => {
    const end = await form.finish("stages");
    expect(end).toMatchObject({ status: "failed", exitCode: 1, log: [{ level: "error", text: "One onion was bad" }] });
    expect(await form.download(end.run, "json")).toBe('{"onions":1}\n');
  });

  it("come with the end of a long log", async () => {
    const { log, logCount } = await form.finish("chatter");
    expect([logCount, log.length, log.at(-1).text]).toEqual([50_000, 1000, "line 50000"]);
  });
});

describe("awkward commands", () => {
  const source = `import { command, type Context } from "mytool";
/** Never ends. @command */
export function* endless() { for (let i = 0; ; i++) yield { i }; }
/** Holds controls. @command */
export async function* controls(context: Context) {
  yield { "a\\x07": "b\\u202e" };
  await context.confirm("c\\x1b?");
  throw new Error("\\x1b[31md\\x07");
}
/** Is abridged. @command */
export const abridged = () => [{ names: ["a", "b"] }];
command({ present: () => [{ names: "a and more" }] })(abridged);
/** Is worded. @command */
export const worded = () => [{ price: 1 }];
command({ present: () => ["One price,", "and no other."] })(worded);`;
  let other: Form;
  beforeAll(async () => {
    other = await startForm(["run", "odd.ts", "gui", "--no-open"], folderWith({ "odd.ts": source }));
  });

  it("have their control characters spelled out, wherever the page shows them", async () => {
    const run = await other.begin("controls");
    expect((await other.until(run, ({ question }) => question !== undefined)).question.text).toBe("c\\x1b?");
    await other.ask("answer", { run, question: 0, isYes: true });
    expect((await other.until(run)).error).toBe("d\\x07");
    expect(await other.ask("rows", { run, from: 0, count: 1 })).toEqual({ columns: ["a\\x07"], rows: [["b\\u202e"]] });
  });

  it("download as JSON what they return, not what they present", async () => {
    const abridged = await other.finish("abridged");
    expect((await other.ask("rows", { ...abridged, from: 0, count: 1 })).rows).toEqual([["a and more"]]);
    expect(JSON.parse(await other.download(abridged.run, "json"))).toEqual([{ names: ["a", "b"] }]);
    const { run } = await other.finish("worded");
    expect((await other.ask("text", { run })).text).toBe("One price,\nand no other.\n");
    expect(await other.download(run, "csv")).toBe("price\n1\n");
  });

  it("stop their endless rows when cancelled, without having to be killed", async () => {
    const run = await other.begin("endless");
    await other.until(run, ({ rowCount }) => rowCount > 0);
    await other.ask("cancel", { run });
    const { seconds } = await other.ask("watch", { run, logCount: 0 });
    const end = await other.until(run);
    expect(end.status).toBe("cancelled");
    expect(end.seconds - seconds, "the kill comes after 5 s").toBeLessThan(4.5);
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

  it.each(["false", "true"])(
    "in a busy loop is heard and cancelled, with all it started (stubborn: %s)",
    async (stubborn) => {
      const run = await form.begin("spin", { stubborn: [stubborn] });
      const gone = await watchSpin(cwd);
      await form.until(run, ({ log }) => log[0]?.text === "Spinning");
      await form.ask("cancel", { run });
      expect((await form.until(run)).status).toBe("cancelled");
      await gone();
    },
  );

  it.each(["SIGINT", "SIGKILL"] as const)("ends when the server gets %s", async (signal) => {
    rmSync(join(cwd, "oven-off"), { force: true });
    const other = await startForm([...FILE, "gui", "--no-open"], cwd);
    await other.until(await other.begin("kitchen cook"), ({ progress }) => progress !== undefined);
    await other.begin("spin");
    const gone = await watchSpin(cwd);
    other.child.kill(signal);
    expect((await other.ended).status).toBe(signal === "SIGINT" ? 130 : null);
    await gone();
    await expect.poll(() => other.has("oven-off"), PATIENCE).toBe(true);
  });
});

describe("starting", () => {
  it("--GUI opens a command with its values, less the secrets", async () => {
    const words = ["kitchen", "order", "soup", "--pin", "4321", "--GUI", "--plates=2", "--no-open", "--port", "0"];
    const other = await startForm([...FILE, ...words], cwd);
    const { opening } = await other.ask("program");
    expect([opening.id, Object.fromEntries(opening.answers)]).toEqual([
      "kitchen order",
      { dish: ["soup"], plates: ["2"] },
    ]);
    expect(other.output.stderr).toContain("--pin is secret");
  });

  it("goes on when no browser opens", async () => {
    const other = await startForm(["gui"], cwd, { BROWSER: join(cwd, "absent") });
    await expect.poll(() => other.output.stderr, PATIENCE).toContain("No browser opened");
    expect((await other.ask("program")).name).toBe("mytool");
  });

  it.each([
    [["gui", "snyc"], 'Did you mean "sync"?'],
    [["gui", "ls", "--port", "70000"], "at most 65535"],
    [["gui", "ls", "--nonsense"], "Unknown flag --nonsense"],
  ])("refuses %j", (argv, message) => {
    expect(mytool(argv)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
