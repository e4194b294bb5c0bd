// Command lines that other frameworks have got wrong.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mytool, shell } from "../../../support/cli.js";
import { useFile } from "../../../support/in-process.js";
import { fixturePath } from "../../support.js";

const run = useFile(fixturePath("cases.ts"));
const json = async (argv: string[], env = {}) => JSON.parse((await run(["--json", ...argv], { env })).stdout);
const cases = `mytool run '${fixturePath("cases.ts")}'`;

test.each(["-119.19", "-.5", "-1e3"])("%s is a number", async (word) => {
  expect(await json(["numbers", word, "--y", word])).toEqual([Number(word), Number(word)]);
});

test.each([
  [["f", "--force=false"], { force: false }],
  [["--tag", "a", "f"], { tag: ["a"] }],
  [["f", "--name=-foo"], { name: "-foo" }],
  [["f", "--name", ""], { name: "" }],
  [["f", "--name", "297e7814231"], { name: "297e7814231" }],
  [["f", "--name", "7.30"], { name: "7.30" }],
  [["f", "--name", "007"], { name: "007" }],
  [["--file", "f", "--max_size", "1"], { maxSize: 1 }],
])("flags %j", async (argv, expected) => expect(await json(["flags", ...argv])).toEqual({ file: "f", ...expected }));

test.each([
  [["--force=maybe"], '"maybe" for --force'],
  [["--count="], '"" for --count'],
  [["--count", "12abc"], '"12abc" for --count'],
  [["--count", "1.5"], '"1.5" for --count'],
  [["--froce"], "Did you mean --force?"],
])("flags %j is a usage error", async (argv, message) => {
  expect(await run(["flags", "f", ...argv])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a boolean that defaults to true", async () => {
  expect([
    await json(["cached"]),
    await json(["cached", "--no-cache"]),
    await json(["cached"], { TEST_CACHE: "0" }),
  ]).toEqual([true, false, false]);
  expect((await run(["cached", "--help"])).stdout).toContain("--no-cache");
});

test("words after -- reach a rest parameter in order", async () => {
  expect(await json(["rest", "--", "s", "--f", "1", "--f", "2", "-h"])).toEqual(["s", "--f", "1", "--f", "2", "-h"]);
});

test("a positional's default of 0 or '' is kept", async () =>
  expect(await json(["zero"])).toEqual({ count: 0, label: "" }));

test("a mistyped flag does not fall into a rest parameter", async () => {
  expect(await run(["rest", "--hekp", "a"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean --help?"),
  });
});

test("all missing values are named at once", async () => {
  expect((await run(["three"])).stderr).toContain("Missing required values: <first>, <second>, --third.");
});

test("-h anywhere shows help and calls nothing", async () => {
  const cwd = folderWith();
  expect(await run(["three", "a", "-h", "1", "--third", "--nonsense"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Usage:"),
  });
  expect(existsSync(join(cwd, "called"))).toBe(false);
});

test("- waits for the end of input", () =>
  expect(shell(`(printf h; sleep 0.5; echo i) | ${cases} cat -`).stdout).toBe("hi\n"));

test("a missing positional is not read from a pipe", () => {
  expect(shell(`echo name | { ${cases} cat; echo "exit $?"; cat; }`).stdout).toBe("exit 2\nname\n");
});

test.each(["endless", "slow-rows"])("%s | head -1 stops quietly, and its finally runs", (name) => {
  const cwd = folderWith();
  expect(shell(`set -o pipefail; ${cases} ${name} | head -1`, { cwd })).toEqual({
    status: 0,
    stdout: name === "endless" ? "0\n" : "id\n",
    stderr: "",
  });
  expect(existsSync(join(cwd, "closed"))).toBe(true);
});

test("300 kB reach a reader that waits longer than any timer", () => {
  // Timers run a thousand times faster, so the reader's pause stands for minutes.
  const script = "const set = setTimeout; setTimeout = (call, delay = 0, ...rest) => set(call, delay / 1000, ...rest);";
  const env = { NODE_OPTIONS: `--require "${join(folderWith({ "fast.cjs": script }), "fast.cjs")}"` };
  expect(shell(`${cases} large | (dd bs=1 count=1 >/dev/null 2>&1; sleep 0.3; wc -c)`, { env }).stdout.trim()).toBe(
    "300000",
  );
});

test.each([
  ["zero", 0],
  ["no", false],
  ["empty", ""],
  ["nothing", null],
  ["bigint", "1180591620717411303424"],
  ["map", { a: "1" }],
  ["set", [1, 2]],
  ["typed", [1.5, 2]],
  ["buffer", [1, 2]],
  ["nested", { set: [[7]], infinite: "Infinity" }],
])("--json of %s", async (name, expected) => expect(await json(["value", name])).toEqual(expected));

test.each([[["numbers", "x"]], [["numbers", "--nope"]], [["nope"]]])("a usage error under --json: %j", async (argv) => {
  const { status, stdout, stderr } = await run([...argv, "--json"]);
  expect([status, JSON.parse(stdout), stderr]).toEqual([
    2,
    { error: { code: "USAGE", message: expect.any(String) } },
    "",
  ]);
});

test("templates and quotes in docs and defaults are printed as written", async () => {
  const help = (await run(["awkward", "--help"])).stdout.replace(/\s+/g, " ");
  expect(help).toContain("Greets <%= name %> with \"quotes\", 'more', `backticks` and ${x}.");
  expect(help).toContain('Not <% run %>, nor C:\\temp\\*.txt. (default: a "b" `c` ${d} <%= e %>)');
});

test("a computed default is worked out at call time, and is not in help", async () => {
  const cwd = folderWith();
  expect((await run(["awkward"], { cwd })).stdout).toContain(cwd);
  expect((await run(["awkward", "--help"])).stdout).toMatch(/--folder <string>\n/);
});

test("argparse's style", async () => {
  expect(await json(["old_style", "-f", "src", "-fu", "1", "-ful", "2", "--op", "CR", "--recursive", "False"])).toEqual(
    {
      folder: "src",
      fullname: true,
      op: "CR",
      fuller: 2,
      recursive: false,
    },
  );
  expect(await json(["old-style", "-fu", "-f", "x"])).toMatchObject({ fullname: true, folder: "x" });
  expect((await run(["old-style", "-o", "x"])).status).toBe(2);
});

test.each([
  ["a, b", ["a", "b"]],
  ['["a,b"]', ["a,b"]],
  ["[a-z]", ["[a-z]"]],
])("an array from the variable %s", async (text, tag) =>
  expect((await json(["flags", "f"], { TEST_TAG: text })).tag).toEqual(tag),
);

test("no prototype changes", async () => {
  expect(await json(["proto", "--label", "__proto__=x"])).toEqual({ keys: ["__proto__"], db: {}, isClean: true });
  expect((await run(["proto", "--db.__proto__.x", "1"])).status).toBe(2);
  expect((await run(["proto", "--constructor", "1"])).status).toBe(2);
  expect((await run(["constructor"])).status).toBe(2);
});

test.each([[["hunter2"]], [["hunter2", "--debug"]], [["hunter2", "--json"]], [["x", "hunter2"]], [["--tokn=hunter2"]]])(
  "a secret is never echoed: %j",
  async (argv) => {
    const { status, stdout, stderr } = await run(["login", ...argv]);
    expect(status).not.toBe(0);
    expect(stdout + stderr).not.toContain("hunter2");
  },
);

test("a global flag gives way to a parameter of the same name", async () => {
  expect(await json(["own-globals", "--config", "x", "--quiet", "2"])).toEqual({ config: "x", quiet: 2 });
});

test.each([
  [["lz"], "ls"],
  [["dataset", "gamma"], "datasets gamma"],
  [["datasets", "gama"], "datasets gamma"],
  [["gamma"], "datasets gamma"],
])("did you mean, for %j", (argv, meant) => {
  expect(mytool(argv)).toMatchObject({ status: 2, stderr: expect.stringContaining(`Did you mean "${meant}"?`) });
});

test("a source file in place of a command is pointed to run", () =>
  expect(mytool(["split.ts", "split"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('put "run" before it'),
  }));
