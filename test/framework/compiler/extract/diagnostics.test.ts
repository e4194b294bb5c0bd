// Each invalid program beside its exact diagnostic. They are all built in one run, which must report every one.
import { beforeAll, expect, test } from "vitest";
import { folderWith, mytool } from "../../../support/cli.js";

const IMPORT = 'import { command, topic } from "mytool";\n';
const fn = (signature: string, doc = "") => `/** Does it. ${doc} @command */\nexport function NAME(${signature}) {}`;
const method = (options: string, signature = "") =>
  `${IMPORT}export class A {\n/** Does it. */\n@command(${options})\nNAME(${signature}) {}\n}`;

const PROGRAMS: Record<string, string> = {
  callback: fn("done: () => void"),
  promise: fn("later?: Promise<string>"),
  untyped: fn("thing"),
  unknown: fn("thing?: unknown"),
  unresolved: fn("thing: Missing"),
  unconstrained: "/** Does it. @command */\nexport function NAME<T>(thing: T) {}",
  instance: `class Money { cents = 0 }\n${fn("options: { price: Money }")}`,
  items: fn("jobs: Array<() => void>"),
  recursive: `interface Tree { left?: Tree }\n${fn("tree: Tree")}`,
  expanding: `type Deep<T> = { a: Deep<T[]>; b: Deep<[T]> }\n${fn("deep: Deep<string>[]")}`,
  param: fn("name: string", "@param nmae - Who."),
  property: fn("options: { loud?: boolean }", "@param options.quiet - Gone."),
  collision: fn("maxSize: number, options: { max_size?: number }"),
  negation: fn("cache = true, noCache = false"),
  reserved: fn("json = false"),
  letters: method('{ parameters: { force: { short: "f" }, file: { short: "f" } } }', 'force = false, file = ""'),
  helpLetter: fn('host = ""', "@short host h"),
  example: fn("count = 1", "@example `mytool example --cuont 2`\n"),
  exampleValue: fn("count = 1", "@example `cat x | mytool example-value --count two > out`\n"),
  exampleName: fn("", "@example `mytool renamed`\n"),
  twice: `${fn("")}\n/** Again. @command twice */\nexport function other() {}`,
  unexported: "/** Does it. @command */\nfunction NAME() {}",
  notFunction: "/** Does it. @command */\nexport const NAME = 1;",
  badName: "/** @command Says hello, twice. */\nexport function NAME() {}",
  needsArguments: `${IMPORT}export class A {\nconstructor(public db: string) {}\n/** Does it. */\n@command()\nNAME() {}\n}`,
  uncalled: `${IMPORT}export class A {\n@command\nNAME() {}\n}`,
  unimported: "export class A {\n@command()\nNAME() {}\n}",
  computed: method("{ name: String(1) }"),
  misspelt: method("{ hiden: true }"),
  optionKey: method("{ parameters: { cout: { minimum: 1 } } }", "count = 1"),
  range: fn('name = ""', "@minimum name 1"),
  skipped: fn("name: string", "@skip name"),
  greedy: method('{ positional: ["a", "b"] }', "a: string[], b: string[]"),
  nested: "export const tools = {\n/** Does it. @command */\nNAME() {},\n};",
  onClass: "/** Does it. @command */\nexport class A {}",
  wordyYes: fn('yes = ""', "@destructive"),
  syntax: fn("name: string,, other"),
};

let stderr: string;
beforeAll(() => {
  const files = Object.entries(PROGRAMS).map(([name, source]) => [`src/${name}.ts`, source.replaceAll("NAME", name)]);
  const result = mytool(["build"], {
    cwd: folderWith({ "package.json": '{"name":"x"}', ...Object.fromEntries(files) }),
  });
  expect(result.status).toBe(1);
  stderr = result.stderr;
});

test.each(Object.keys(PROGRAMS))("%s", (name) => {
  const own = stderr.match(new RegExp(`^src/${name}\\.ts:\\d+:\\d+: error: .*\\n  fix: .*`, "gm"));
  expect(own?.join("\n")).toMatchSnapshot();
  expect(own).toHaveLength(1);
});

test("a missing doc is only a warning", () => {
  const cwd = folderWith({ "a.ts": "/** @command */\nexport function greet(name: string) { return name; }" });
  expect(mytool(["run", "a.ts", "greet", "Ada"], { cwd })).toEqual({
    status: 0,
    stdout: "Ada\n",
    stderr:
      'Warning: a.ts:2:17: "greet" has no description. Start its doc comment with a sentence that says what it does.\n' +
      'Warning: a.ts:2:23: "name" has no description. Add "@param name - ..." to the doc comment.\n',
  });
});
