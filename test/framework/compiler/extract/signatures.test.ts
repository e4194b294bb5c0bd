import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, folderWith, hasProgram, shell } from "../../../support/cli.js";
import { openTerminal } from "../../../support/terminal.js";
import { fixturePath } from "../../support.js";
import { runMytool } from "../build/support.js";
import { useProgram } from "./support.js";

const file = fixturePath("signatures.ts");
const { run, json } = useProgram(file);
const LIMITS = { most: "Infinity", id: "5", output: "", tags: null, mirror: null };

test.each([
  ["counter put 07", { label: "counter", value: 7 }],
  ["note put 07", { label: "note", value: "07" }],
  ["counter list", 10],
  ["note list", 3],
  ["reexported", true],
  ["wrapped Ada --loud", { name: "Ada", times: 2, loud: true }],
  ["limits --step 2", { ...LIMITS, step: 2 }],
  ["limits --mirror.host a", { ...LIMITS, mirror: { host: "a" }, step: 1 }],
  ["injected", { step: 1, log: "function" }],
  ["frozen 2024-05-25 --tags a", { when: "2024-05-25", tags: ["a"] }],
  ["rename a --options.name b", { name: "a", options: { name: "b" } }],
  ["several a,b.txt", ["a,b.txt"]],
  ["several [draft].txt", ["[draft].txt"]],
  ["wipe", { yes: false, dryRun: true }],
  ["wipe --no-dry-run --yes", { yes: true, dryRun: false }],
  ["opaque", { price: "$1.5", error: { name: "RangeError", message: "far" }, bytes: [1] }],
])("%s", async (line, expected) => expect(await json(line)).toEqual(expected));

test.each([
  ["counter put 13", 2, "it is not accepted"],
  ["lost --step 2", 2, "Missing required value: --cwd."],
  ["wipe --no-dry-run", 2, "pass --yes"],
  ["wipe --no-dry-run --yes=false", 2, "pass --yes"],
  ['login {"password":"hunter2"}', 1, "Refused ***."],
  ['leak a"b/c', 1, '*** "***" ?key=***'],
  ['work low --job {"kind":"a"}', 2, "expected { kind: a, size: number } or { kind: b, note?: string }."],
  ["caused", 1, "Error: fetch failed: the name is not known\n"],
])("%s fails", async (line, exitCode, message) =>
  expect(await run(line)).toMatchObject({ exitCode, stderr: expect.stringContaining(message) }),
);

test("help shows a default only where it is the real one", async () => {
  const notes = async (name: string) => (await run([name, "--help"])).stdout.match(/default: [^)]*/g);
  expect(await notes("defaults")).toEqual(["default: a, b", "default: 9007199254740991"]);
  expect(await notes("typed")).toEqual(["default: 4"]);
  expect(await notes("add")).toEqual(["default: the current folder", "default: one per core"]);
});

test("help spells sizes, and a tag can withhold a short flag", async () =>
  expect((await run(["split", "--help"])).stdout).toContain(
    "\n  --chunk <size>  The size of a piece. (1kB to 100MB; default: 1MiB)",
  ));

test("help keeps placeholders, lists, code and tables", async () => {
  const { stdout } = await run(["add", "--help"]);
  expect(stdout).toContain("Adds <a> to <b>, fast, without the @default tag.\n");
  expect(stdout).toContain("1) one\n2) two\n\n  indented\n    code\n\n| x | y |\n|---|---|\n");
  expect(stdout).toMatch(/Examples:\n {2}add\(1, 2\); \/\/ 3\n {2}add\(2, 3\);\n$/);
});

test("a phrase may be attached to a short flag", async () =>
  expect(JSON.parse((await run(["commit", "-mtwo words", "- item", "--json"])).stdout)).toEqual({
    message: "two words",
    paths: ["- item"],
  }));

test("a config file may name its schema, nest a flag named like the command, and hold untyped values", async () => {
  const cwd = folderWith({ "a.yaml": "$schema: s.json\ndb:\n  host: h\nextra: { on: false, size: 2, code: 007 }" });
  expect(JSON.parse((await run(["db", "--config", "a.yaml", "--json"], { cwd })).stdout)).toEqual({
    db: { host: "h" },
    extra: { on: false, size: 2, code: "007" },
  });
});

test("a secret is masked in the error that ends a streamed array", async () => {
  const { stdout } = await run(["leak", "hunter2", "--padding", "2000000", "--json"]);
  expect(JSON.parse(stdout).at(-1)).toEqual({ error: { code: "FAILED", message: '*** "***" ?key=***' } });
});

test("every name of an enum's value is a choice, and a method is no column", async () =>
  expect((await run(["work", "default"])).stdout).toBe("effort\tjob\n1\t\n"));

test("a stream of text prints as it is", async () =>
  expect((await run(["cat", "a"], { cwd: folderWith({ a: "héllo\nyou" }) })).stdout).toBe("héllo\nyou"));

test("a row that is changed after it is yielded prints as it was", async () =>
  expect((await run(["reuse"])).stdout).toBe("step\tseen\n0\t[]\n1\t[0]\n"));

test("a command that prints for itself ends with its reader", () =>
  expect(
    shell(`timeout 60 "${process.execPath}" "${BIN}" run "${file}" chatter | head -1; echo "\${PIPESTATUS[0]}"`),
  ).toEqual({ status: 0, stdout: "line\n0\n", stderr: "" }));

test.runIf(hasProgram("tmux"))("a terminal shows a line before the generator's next step", async () => {
  const terminal = openTerminal(["timeout", "-s", "KILL", "70", "mytool", "run", file, "steps"], folderWith());
  expect(await terminal.see("started")).toBe("started");
  process.kill(-Number(terminal.describe("pane_pid")), "SIGKILL");
});

const SOURCE = 'import { SIZE } from "@size";\n/** Sizes. @command */\nexport const size = () => SIZE;';

test("a broken tsconfig is named", async () => {
  const cwd = folderWith({ "tsconfig.json": '{ "compilerOptions": {', "a.ts": SOURCE });
  expect((await runMytool(["run", "a.ts", "size"], { cwd })).stderr).toMatch(
    /tsconfig\.json:1:\d+: error: '}' expected/,
  );
});

test("a change to an extended tsconfig makes a new build", async () => {
  const base = (name: string) => JSON.stringify({ compilerOptions: { paths: { "@size": [`./${name}.ts`] } } });
  const cwd = folderWith({
    "tsconfig.json": '{ "extends": ["./base.json", "absent"], "compilerOptions": { "lib": ["es5", "es1"] } }',
    "base.json": base("one"),
    "next.json": base("two"),
    "one.ts": "export const SIZE = 1;",
    "two.ts": "export const SIZE = 2;",
    "a.ts": SOURCE,
  });
  expect(await runMytool(["run", "a.ts", "size"], { cwd })).toMatchObject({
    stdout: "1\n",
    stderr: expect.stringMatching(/tsconfig\.json:1:\d+: File 'absent' not found/),
  });
  renameSync(join(cwd, "next.json"), join(cwd, "base.json"));
  expect((await runMytool(["run", "a.ts", "size"], { cwd })).stdout).toBe("2\n");
});
