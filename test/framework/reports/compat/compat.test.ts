import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { parseDatum, parseWords } from "../../../../src/framework/spec/values/convert.js";
import { describeNarrowing } from "../../../../src/framework/reports/compat/compare-types.js";
import type { ValueType } from "../../../../src/framework/spec/types.js";
import { folderWith } from "../../../support/cli.js";
import { runMytool } from "../../compiler/build/support.js";

const PRELUDE = `
import { command, type ByteSize, type Count, type Duration, type FilePath, type FolderPath, type Integer, type Secret } from "mytool";
enum Two { Low, High }
enum Three { Low, Middle, High }
enum Longer { Low, High, Top }
type Store = { kind: "s3"; bucket: string } | { kind: "disk"; folder: string };
class Money { constructor(readonly cents: number) {} }
`;

/** A version is its parameters and, after " @ ", its options. Undefined is no command. */
type Case = [title: string, old: string | undefined, current: string | undefined, kinds: string, message?: string];
const on = (options: string) => `@ parameters: { a: { ${options} } }`;

// prettier-ignore
const CASES: Case[] = [
  ["no change", "a: string, b = 1", "a: string, b = 1", ""],
  ["a union that stays", "a: Store, b: string", "a: Store, b: string", ""],
  ["a union with a new member", "a: Store", "a: Store | { kind: 'tape'; drive: number }", ""],
  ["a member that needs more", "a: Store", "a: { kind: 's3'; bucket: string; region: string } | { kind: 'disk'; folder: string }", "newly-required narrowed-type", "--region is now required with --kind s3."],
  ["a member with no selector that needs more", "a: { x: 1 | 2 } | { y: string }", "a: { x: 1 | 2 } | { y: string; z: string }", "newly-required narrowed-type"],
  ["a new conflict", "a = false, b = false", `a = false, b = false ${on("conflicts: ['b']")}`, "newly-conflicting", "--a and --b can no longer be given together."],
  ["a conflict lifted", `a = false, b = false ${on("conflicts: ['b']")}`, "a = false, b = false", ""],
  ["a conflict with a new flag", "a = false", `a = false, b = false ${on("conflicts: ['b']")}`, ""],
  ["a new requirement", "a = false, b?: string", `a = false, b?: string ${on("requires: ['b']")}`, "newly-required", "--b is now required with --a."],
  ["a bound made exclusive", `a = 1 ${on("minimum: 0")}`, `a = 1 ${on("exclusiveMinimum: 0")}`, "narrowed-range", "the minimum of --a was 0 and is now above 0."],
  ["the same bound on integers", `a: Integer = 1 ${on("maximum: 4")}`, `a: Integer = 1 ${on("exclusiveMaximum: 5")}`, ""],
  ["a shorter text", "a?: string", `a?: string ${on("maxLength: 3")}`, "narrowed-range"],
  ["a new pattern", "a?: string", `a?: string ${on("pattern: '^x'")}`, "narrowed-range"],
  ["a path that must exist", "a?: FilePath", `a?: FilePath ${on("exists: true")}`, "narrowed-range"],
  ["text that becomes a template", "a?: string", "a?: `${number}%`", "narrowed-type"],
  ["a template that becomes text", "a?: `${number}%`", "a?: string", ""],
  ["a boolean that becomes a count", "a = false", "a: Count = 0", ""],
  ["a number that becomes a duration", "a?: number", "a?: Duration", "narrowed-type"],
  ["a stream that needs fewer fields", "a: AsyncIterable<{ x: 1; y: 2 }>", "a: AsyncIterable<{ x: 1 }>", ""],
  ["a stream that needs more fields", "a: AsyncIterable<{ x: 1 }>", "a: AsyncIterable<{ x: 1; y: 2 }>", "narrowed-type"],
  ["the letter of help taken", `a = 1 ${on("short: false")}`, `a = 1 ${on("short: 'h'")}`, "displaced-global"],
  ["a change to the GNU style", "a: number", "a: number @ style: 'gnu'", "changed-parsing"],
  ["a new command", undefined, "a: string", ""],
  ["a removed command", "a: string", undefined, "removed-command"],
  ["a removed hidden command", "@ hidden: true", undefined, "removed-command"],
  ["a command newly hidden", "", "@ hidden: true", ""],
  ["a command renamed", "@ name: 'first'", "@ name: 'second'", "removed-command"],
  ["a command renamed behind an alias", "@ name: 'third'", "@ name: 'fourth', aliases: ['third']", ""],
  ["a command renamed behind an alias, and changed", "a = 1 @ name: 'fifth'", "@ name: 'sixth', aliases: ['fifth']", "removed-flag"],
  ["a removed command alias", "@ aliases: ['gone']", "", "removed-alias", 'the alias "gone" was removed.'],
  ["a command alias that moves", "@ aliases: ['moved']", "", "changed-meaning"],
  ["the command that takes it", "", "@ aliases: ['moved']", ""],
  ["a new flag", "a = 1", "a = 1, b = 2", ""],
  ["a removed flag", "a = 1, b = 2", "a = 1", "removed-flag", "--b was removed."],
  ["a removed flag whose name is a global's", "quiet = false", "", "removed-flag"],
  ["a flag renamed behind an alias", "old = 1", `a = 1 ${on("aliases: ['old'], short: 'o'")}`, ""],
  ["two flags merged", "a = 1, b = 1", `a = 1 ${on("aliases: ['b']")}`, "changed-meaning removed-short"],
  ["a removed alias", `a = 1 ${on("aliases: ['x']")}`, "a = 1", "removed-alias"],
  ["an alias that is now a flag", `a = 1 ${on("aliases: ['x']")}`, "a = 1, x = 2", "changed-meaning", "--x meant --a and now means --x."],
  ["a short flag taken by an earlier parameter", "size = 1", "seed = 2, size = 1", "changed-meaning", "-s meant --size and now means --seed."],
  ["a short flag changed", "a = 1", `a = 1 ${on("short: 'x'")}`, "removed-short", "the short flag -a of --a is now -x."],
  ["a short flag removed", "a = 1", `a = 1 ${on("short: false")}`, "removed-short"],
  ["a removed flag's letter reused", "size = 1", "seed = 1", "removed-flag changed-meaning"],
  ["a cluster captured", "f = false, u = false", `f = false, u = false, a = 1 ${on("short: 'fu'")}`, "changed-meaning"],
  ["a negation captured", "tag?: string[]", "tag?: string[], noTag = false", "changed-meaning"],
  ["a new variable", "a = 1", `a = 1 ${on("env: 'A'")}`, ""],
  ["a removed variable", `a = 1 ${on("env: 'A'")}`, "a = 1", "removed-env", "--a is no longer read from $A."],
  ["a renamed variable", `a = 1 ${on("env: 'A'")}`, `a = 1 ${on("env: 'B'")}`, "removed-env"],
  ["a variable that moves", `a = 1, b = 1 ${on("env: 'A'")}`, "a = 1, b = 1 @ parameters: { b: { env: 'A' } }", "changed-meaning"],
  ["a global displaced", "", "config?: string", "displaced-global"],
  ["a global displaced by an alias", "a = false", `a = false ${on("aliases: ['yes']")}`, "displaced-global"],
  ["a global displaced all along", "config?: string", "config?: string", ""],
  ["a new required positional", "a: string", "a: string, b: string", "newly-required", "<b> is now required."],
  ["a flag newly required", "o: { a?: number }", "o: { a: number }", "newly-required"],
  ["a flag no longer required", "o: { a: number }", "o: { a?: number }", ""],
  ["a field newly required with its object", "o: { db?: { port?: number } }", "o: { db?: { port?: number; host: string } }", "newly-required", "--db.host is now required with --db.port."],
  ["a new optional object with a required field", "o: { a?: number }", "o: { a?: number; db?: { host: string } }", ""],
  ["a positional newly optional", "a: string", "a = 'x' @ positional: ['a']", ""],
  ["a positional that is now a flag", "a: string", "a = 'x'", "changed-positionals"],
  ["reordered positionals", "a: string, b: string", "b: string, a: string", "changed-positionals", "the positional values were <a> <b> and are now <b> <a>."],
  ["a renamed positional", "a: string", "b: string", "removed-flag", "<a> is now <b>, so --a is unknown."],
  ["a removed positional", "a: string, b: string", "b: string", "removed-flag changed-positionals"],
  ["an optional positional added last", "a: string", "a: string, b = '' @ positional: ['a', 'b']", ""],
  ["an optional positional added first", "a = '' @ positional: ['a']", "a = '', b = '' @ positional: ['b', 'a']", "changed-positionals"],
  ["a rest parameter added", "a: string", "a: string, ...b: string[]", ""],
  ["a list that takes a later positional's word", "a: string, b = '' @ positional: ['a', 'b']", "a: string[], b = '' @ positional: ['a', 'b']", "changed-positionals"],
  ["number to integer", "a?: number", "a?: Integer", "narrowed-type", "the type of --a was number and is now integer."],
  ["integer to number", "a?: Integer", "a?: number", ""],
  ["integer to bigint", "a?: Integer", "a?: bigint", ""],
  ["a count to a size", `a?: Integer ${on("minimum: 0")}`, "a?: ByteSize", ""],
  ["a size to an integer", "a?: ByteSize", "a?: Integer", "narrowed-type"],
  ["number to text, which a config file must quote", "a?: number", "a?: string", "narrowed-type"],
  ["number to a union", "a?: number", "a?: number | 'auto' | null", ""],
  ["a union that loses a member", "a?: number | null", "a?: number", "narrowed-type"],
  ["text to a choice", "a?: string", "a?: 'x' | 'y'", "narrowed-type"],
  ["a choice to text", "a?: 'x' | 'y'", "a?: string", ""],
  ["text to a secret", "a?: string", "a?: Secret", ""],
  ["a file to a folder", "a?: FilePath", "a?: FolderPath", "narrowed-type"],
  ["text to a parsed type", "a?: string", `a?: Money ${on("parse: (text) => new Money(+text)")}`, "narrowed-type"],
  ["a switch to text", "a?: boolean", "a?: string", "narrowed-type"],
  ["a switch to a list", "a?: boolean", "a?: boolean[]", "narrowed-type"],
  ["a switch that may take a choice", "f: string, a?: boolean", "f: string, a?: boolean | 'auto'", ""],
  ["a switch that may take any word", "f: string, a?: boolean", "f: string, a?: boolean | string", "changed-parsing"],
  ["a choice added", "a?: 'x' | 'y'", "a?: 'y' | 'x' | 'z'", ""],
  ["a choice removed", "a?: 'x' | 'y' | 'z'", "a?: 'x' | 'z'", "narrowed-choice", '--a no longer takes "y".'],
  ["a choice removed inside a list", "a?: ('x' | 'y' | 'z')[]", "a?: ('x' | 'z')[]", "narrowed-choice"],
  ["numeric choices to a range that holds them", "a?: 8 | 16", `a?: Integer ${on("minimum: 1")}`, ""],
  ["numeric choices to a range that does not", "a?: 8 | 16", `a?: Integer ${on("minimum: 9")}`, "narrowed-choice"],
  ["an enum extended", "a?: Two", "a?: Longer", ""],
  ["an enum renumbered", "a?: Two", "a?: Three", "changed-meaning"],
  ["one value to a list", "a = 1", "a: number[] = [1]", ""],
  ["a list to one value", "a?: string[]", "a?: string", "narrowed-type"],
  ["a list's item narrowed", "a?: number[]", "a?: Integer[]", "narrowed-type"],
  ["a map's value narrowed", "a?: Record<string, number>", "a?: Record<string, Integer>", "narrowed-type"],
  ["a tuple with an optional item more", "a?: [number, number]", "a?: [number, number, number?]", ""],
  ["a tuple with a required item more", "a?: [number, number]", "a?: [number, number, number]", "narrowed-type"],
  ["an object with an optional key more", "a?: { x: number }[]", "a?: { x: number; y?: number }[]", ""],
  ["an object with a required key more", "a?: { x: number }[]", "a?: { x: number; y: number }[]", "narrowed-type"],
  ["a new minimum", "a?: number", `a?: number ${on("minimum: 0")}`, "narrowed-range", "the minimum of --a is now 0."],
  ["a lower maximum", `a?: number ${on("maximum: 9")}`, `a?: number ${on("maximum: 0")}`, "narrowed-range", "the maximum of --a was 9 and is now 0."],
  ["a wider range", `a?: number ${on("minimum: 1, maximum: 9")}`, `a?: number ${on("minimum: 0")}`, ""],
  ["a changed default", "a = 1", "a = 2", "changed-default", "the default of --a was 1 and is now 2."],
  ["a default removed", "a = 0", "a?: number", "changed-default"],
  ["a default added", "a?: string", "a = ''", "changed-default"],
  ["a default now computed", "a = '.'", "a = process.cwd()", "changed-default"],
  ["a switch now on", "a?: boolean", "a = true", "changed-default"],
  ["a switch that says it is off", "a?: boolean", "a = false", ""],
  ["the same default, spelled otherwise", `a: Integer = 1000 ${on("minimum: 0")}`, "a: ByteSize = 1000", ""],
  ["newly destructive", "", "@ destructive: true", "newly-destructive"],
  ["no longer destructive", "@ destructive: true", "", ""],
  ["a dry run that now asks", "a = false @ destructive: { unless: 'a' }", "a = false @ destructive: true", "newly-destructive"],
  ["argparse style dropped", "a = false @ style: 'argparse'", `a = false ${on("short: false")}`, "changed-parsing"],
  ["words no longer passed through", "a: string, ...b: string[] @ passThrough: true", "a: string, ...b: string[]", "changed-parsing"],
];

async function buildVersion(column: 1 | 2, extra: string): Promise<string> {
  const sources = CASES.map((row, index) => {
    if (row[column] === undefined) return "";
    const [parameters, options = ""] = row[column].split("@ ");
    return `/** Does. @command */\nexport function case${index}(${parameters}) {}\ncommand({ ${options} })(case${index});`;
  });
  const cwd = folderWith({
    "package.json": '{"name":"shop","type":"module"}',
    "src/cases.ts": [PRELUDE, ...sources, extra].join("\n"),
  });
  const { status, stderr } = await runMytool(["build"], { cwd });
  expect(status, stderr.replace(/^Warning.*\n/gm, "")).toBe(0);
  return cwd;
}

let old: string, current: string, snapshot: string, report: Awaited<ReturnType<typeof runMytool>>;
const findBreaks = (name: string) => JSON.parse(report.stdout).filter(({ command }: any) => command === name);
beforeAll(async () => {
  const checked = "/** Checks. @command */\nexport function checked(a: string) {}";
  old = await buildVersion(1, checked);
  const shadow = "/** Shadows. @command checked all */\nexport function all() {}";
  current = await buildVersion(
    2,
    `${checked}\ncommand({ parameters: { a: { validate: () => true } } })(checked);\n${shadow}`,
  );
  snapshot = join(old, "schema.json");
  expect((await runMytool(["schema", "--output", snapshot], { cwd: old })).status).toBe(0);
  report = await runMytool(["compat", snapshot, "--json"], { cwd: current });
});

test.for(CASES.map((row, index) => [...row.slice(0, 1), row, index] as [string, Case, number]))(
  "%s",
  ([, [, before, , kinds, message], index]) => {
    const breaks = findBreaks(/name: '(\w+)'/.exec(before ?? "")?.[1] ?? `case${index}`);
    expect(breaks.map(({ kind }: any) => kind).join(" ")).toBe(kinds);
    if (message) expect(breaks[0].message).toBe(message);
  },
);

test("a new command that takes another's first value is a break, and a new validator only a warning", () => {
  expect(findBreaks("checked")).toMatchObject([{ kind: "changed-meaning" }]);
  expect(report.stderr).toContain("checked: <a> has a new validator");
  expect(report.status).toBe(1);
});

test("no version breaks itself, and the snapshot can come through a pipe or as UTF-16", async () => {
  const clean = { status: 0, stdout: "Nothing would break.\n", stderr: "" };
  expect(
    await runMytool(["compat", "-"], { cwd: current, stdin: (await runMytool(["schema"], { cwd: current })).stdout }),
  ).toEqual(clean);
  const stdin = Buffer.from(`\uFEFF${readFileSync(snapshot, "utf8")}`, "utf16le");
  expect(await runMytool(["compat", "-", "--project", old], { stdin })).toEqual(clean);
});

describe("an edited snapshot", () => {
  const compareWith = async (edit: (data: any) => unknown) => {
    const data = JSON.parse(readFileSync(snapshot, "utf8"));
    const edited = edit(data);
    const path = join(old, "edited.json");
    writeFileSync(path, typeof edited === "string" ? edited : JSON.stringify(data));
    return await runMytool(["compat", "edited.json"], { cwd: old });
  };

  test.for<[string, (data: any) => unknown]>([
    ["it is empty", () => ""],
    ["JSON", (data) => JSON.stringify(data).slice(0, 500)],
    ["it should be an object", () => "[]"],
    ["version is missing", () => "{}"],
    ["commands is missing", (data) => delete data.commands],
    [
      "commands[0].inputs[0].type.kind should be a known kind",
      (data) => void (data.commands[0].inputs[0].type.kind = "x"),
    ],
    ['uses an input "b"', (data) => data.commands[0].inputs.pop()],
    ["newer mytool (snapshot version 2", () => '{"version":2}'],
    ["newer mytool (spec version 7", (data) => (data.commands[3] = { version: 7 })],
  ])("is refused: %s", async ([cause, edit]) => {
    const { status, stdout, stderr } = await compareWith(edit);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain("edited.json");
    expect(stderr).toContain(cause);
  });

  test("shows a lost global flag and a renamed program, and cannot write to the terminal", async () => {
    const { status, stdout } = await compareWith((data) => {
      data.globalFlags.push({ name: "color\x1b[2J", type: { kind: "boolean" } });
      data.program.words = ["shop"];
    });
    expect(stdout).toBe('The program was "shop" and is now "mytool".\nThe global flag --color\\x1b[2J was removed.\n');
    expect(status).toBe(1);
  });
});

test("a snapshot that is missing, or endless, is a usage error", async () => {
  expect(await runMytool(["compat", "absent.json"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no such file"),
  });
  expect(await runMytool(["compat", "/dev/zero"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("too large"),
  });
});

test("a type that is not called narrower takes every value that the old one took", () => {
  const kinds = ["string", "file", "number", "integer", "bytes", "boolean", "date", "url"] as const;
  const choices = fc
    .subarray(["x", "y", 8, 16], { minLength: 1 })
    .map((values) => values.map((value) => ({ word: String(value), value })));
  const leaf = fc.oneof(
    fc.record({ kind: fc.constantFrom(...kinds) }),
    choices.map((choices) => ({ kind: "choice", choices })),
  );
  const member = fc.oneof(
    leaf,
    fc.tuple(leaf, leaf).map((members) => ({ kind: "union", members })),
  );
  const type = fc.oneof(
    member,
    member.map((item) => ({ kind: "list", container: "array", item })),
  ) as fc.Arbitrary<ValueType>;
  const words = ["", "x", "y", "8", "16", "-3", "1.5", "2kB", "true", "2024-05-25", "https://example.com"];
  const succeeds = (parse: () => unknown) => {
    try {
      return parse() !== undefined;
    } catch {
      return false;
    }
  };
  const listTaken = (type: ValueType) => [
    ...words.filter((word) => succeeds(() => parseWords(type, [word], {}))),
    ...[8, 16, -3, 1.5, ["x"], [8]]
      .filter((datum) => succeeds(() => parseDatum(type, datum, {})))
      .map((datum) => `data ${JSON.stringify(datum)}`),
  ];
  let widenings = 0;
  const property = fc.property(type, type, (before, after) => {
    if ([...describeNarrowing("--a", { type: before }, { type: after })].length > 0) return;
    widenings++;
    expect(listTaken(after)).toEqual(expect.arrayContaining(listTaken(before)));
  });
  fc.assert(property, { numRuns: 3000 });
  expect(widenings).toBeGreaterThan(100);
});
