import { existsSync } from "node:fs";
import { join } from "node:path";
import { runCommand } from "mytool/testing";
import { beforeAll, expect, test } from "vitest";
import { folderWith, mytool } from "../../../support/cli.js";
import { buildShop } from "../../../support/shop.js";

const SOURCE = `
import { openInput, type Context } from "mytool";
import { text } from "node:stream/consumers";

/** Reads. @command */
export async function read(path: string, context: Context) {
  console.log("logged");
  process.stderr.write("written\\n");
  await new Promise((resolve) => setTimeout(resolve, 5));
  return { text: await text(path === "direct" ? process.stdin : openInput(path, context)), word: process.env.WORD };
}
/** Counts. @command */
export function count(to: number) {
  return Object.assign((function* () { for (let n = 1; n <= to; n++) yield { n }; })(), { columns: ["n"] });
}
/** Ends. @command */
export function end(how: "exit" | "code" | "throw" | "wait", context: Context) {
  if (how === "exit") process.exit(3);
  if (how === "throw") throw new Error("It broke.");
  if (how === "code") process.exitCode = 4;
  else return new Promise<void>((resolve) => context.signal.aborted ? resolve() : context.signal.onabort = () => resolve());
}
`;
const file = join(folderWith({ "tools.ts": SOURCE }), "tools.ts");
let root: string;
beforeAll(async () => {
  root = buildShop();
  await runCommand(["--help"], { file });
});

test("it runs the package around the current folder", async () => {
  const result = await runCommand(["datasets", "rand", "--help"], { cwd: folderWith() });
  expect(result).toEqual({ value: undefined, stdout: expect.stringContaining("Usage:"), stderr: "", exitCode: 0 });
});

test("it gives the value and all output, the command's own included", async () => {
  expect(await runCommand(["read", "-"], { file, stdin: "hi", env: { WORD: "a" } })).toEqual({
    value: { text: "hi", word: "a" },
    stdout: "logged\ntext: hi\nword: a\n",
    stderr: "written\n",
    exitCode: 0,
  });
  const { stdout, stderr } = await runCommand(["read", "direct", "--json"], { file, stdin: Buffer.from("é") });
  expect([JSON.parse(stdout), stderr]).toEqual([{ text: "é" }, "logged\nwritten\n"]);
});

test("runs at the same time stay apart, and the process is put back", async () => {
  const describeProcess = () => [process.cwd(), { ...process.env }, process.exitCode, process.exit];
  const [before, { stdout }, ownConsole] = [describeProcess(), process, console];
  const runs = ["a", "b"].map((word) =>
    runCommand(["read", "in"], { file, cwd: folderWith({ in: word }), env: { WORD: word } }),
  );
  expect((await Promise.all(runs)).map(({ value }) => value)).toEqual([
    { text: "a", word: "a" },
    { text: "b", word: "b" },
  ]);
  await expect(runCommand([], { file, cwd: "/no/such/folder" })).rejects.toThrow("/no/such/folder");
  expect(describeProcess()).toEqual(before);
  expect(process.stdout === stdout && console === ownConsole).toBe(true);
});

test("an iterator's value is its items", async () => {
  expect(await runCommand(["count", "2"], { file })).toMatchObject({
    value: [{ n: 1 }, { n: 2 }],
    stdout: "n\n1\n2\n",
  });
  expect(await runCommand(["count", "0"], { file })).toMatchObject({ value: [], stdout: "n\n" });
});

test.each([
  ["exit", 3, ""],
  ["code", 4, ""],
  ["throw", 1, "Error: It broke.\n"],
  ["wait", 130, ""],
  ["other", 2, expect.stringContaining("expected one of")],
])("ending by %s gives exit code %i", async (how, exitCode, stderr) => {
  const signal = how === "wait" ? AbortSignal.timeout(50) : undefined;
  expect(await runCommand(["end", how], { file, signal })).toMatchObject({ exitCode, stderr });
});

test("prompts take their answers by name, and no history is kept", async () => {
  const asked = await runCommand<string>(["quote", "Lyon", "--interactive"], {
    root,
    answers: { boxes: 2, insured: true },
  });
  expect(JSON.parse(asked.value!)).toEqual({ city: "Lyon", boxes: 2, insured: true });
  expect(asked.stderr).toContain("mytool quote Lyon 2 --insured");
  const answers = {
    sure: false,
    size: "small",
    colours: ["red"],
    counts: [],
    labels: { a: 1 },
    point: [1, 2],
    people: [{ name: "x" }],
  };
  expect(JSON.parse((await runCommand(["kinds"], { root, answers })).stdout)).toEqual(answers);
  expect(await runCommand(["quote", "Lyon"], { root, answers: { boxes: 0 } })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("at least 1"),
  });
  expect((await runCommand(["quote", "Lyon"], { root })).exitCode).toBe(2);
  expect(existsSync(process.env.XDG_STATE_HOME!)).toBe(false);
});

test("confirmations take one answer, or one each", async () => {
  expect((await runCommand(["wipe", "top"], { root, confirm: true })).value).toBe('wiped "top"');
  expect(await runCommand(["wipe", "top"], { root, confirm: false })).toMatchObject({ value: undefined, exitCode: 1 });
  expect((await runCommand(["nag"], { root, confirm: [false, true] })).value).toBe("false true");
});

test("the user's plugins are not loaded", async () => {
  const env = { XDG_DATA_HOME: folderWith() };
  expect(mytool(["plugins", "link", root], { env }).status).toBe(0);
  expect((await runCommand(["quote", "Lyon", "1"], { env })).stderr).toContain('Unknown command "quote"');
});

test("a fault of the test rejects", async () => {
  await expect(runCommand(["quote"], { root, answers: { city: "Lyon" } })).rejects.toThrow('asked for "boxes"');
  await expect(runCommand(["quote", "Lyon", "1"], { root, answers: { note: "x" } })).rejects.toThrow("answer for note");
  await expect(runCommand(["nag"], { root, confirm: [true] })).rejects.toThrow('asked "Second?"');
  await expect(runCommand("nag" as never, { root })).rejects.toThrow("array of strings");
  await expect(runCommand(["nag"], { root: join(root, "src") })).rejects.toThrow("no package.json");
});
