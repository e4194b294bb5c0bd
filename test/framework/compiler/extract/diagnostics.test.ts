// Each invalid program beside its exact diagnostic. They are all read in one run, which must report every one.
import { beforeAll, expect, test } from "vitest";
import { folderWith } from "../../../support/cli.js";
import { runMytool } from "../build/support.js";
import { extractFiles } from "./support.js";

const IMPORT = 'import { around, command, shared, topic, type Count } from "mytool";\n';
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
  reserved: fn("help = false"),
  letters: method('{ parameters: { force: { short: "f" }, file: { short: "f" } } }', 'force = false, file = ""'),
  example: fn("count = 1", "@example `mytool example --cuont 2`\n"),
  exampleValue: fn("count = 1", "@example `cat x | mytool example-value --count two > out`\n"),
  exampleName: fn("", "@example `mytool renamed`\n"),
  twice: `${fn("")}\n/** Again. @command twice */\nexport function other() {}`,
  unexported: "/** Does it. @command */\nfunction NAME() {}",
  notFunction: "/** Does it. @command */\nexport const NAME = 1;",
  badName: "/** @command Says hello, twice. */\nexport function NAME() {}",
  service: `${IMPORT}class Users {}\nexport class A {\nconstructor(public users: Users) {}\n/** Does it. */\n@command()\nNAME() {}\n}`,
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
  mistypedTag: fn("", "@destuctive"),
  mistypedValueTag: fn("n = 1", "\n@minumum n 1\n"),
  mistypedPropertyTag: fn("options: {\n/** Size. @maxlength 3 */\nname?: string }"),
  mistypedCommandTag: "/** Does it. @comand */\nexport function NAME() {}",
  tagValue: fn("n = 1", "@minimum n few"),
  style: fn("", "@style posix"),
  pattern: fn('name = ""', "\n@pattern name ^(a\n"),
  length: fn("count = 1", "@minLength count 1"),
  lengths: method("{ parameters: { name: { minLength: 3, maxLength: 2 } } }", 'name = ""'),
  bounds: method("{ parameters: { n: { exclusiveMinimum: 1, maximum: 1 } } }", "n = 1"),
  exists: fn('path = ""', "@exists path"),
  conflict: fn("quick = false, slow = false", "@conflicts quick solw"),
  impossible: fn("name: string, all = false", "@conflicts all name"),
  requiresUnion: fn("to?: { a: string } | { b: string }, all = false", "@requires all to"),
  readOnly: fn("", "@readonly @destructive"),
  gnuLetters: fn("color = false", "@style gnu @short color co"),
  count: method('{ positional: ["level"] }', "level: Count"),
  generator: fn("rows: AsyncGenerator<string>"),
  unless: fn("dryRun = false", "@destructive unless dry"),
  mains: `${fn("", "@main")}\n/** Again. @command @main */\nexport function second() {}`,
  cycle: `${IMPORT}@shared()\nclass Hen { constructor(egg: Egg) {} }\n@shared()\nclass Egg { constructor(hen: Hen) {} }`,
  sharedFlags: `${IMPORT}@shared()\nclass Db { constructor(url = "") {} }\n@shared()\nclass Queue { constructor(url = "") {} }\n${fn("db: Db, queue: Queue")}`,
  sharedLetters: `/** @shared @short user u */\nclass Login { constructor(user = "") {} }\n/** @shared @short unit u */\nclass Units { constructor(unit = "") {} }\n${fn("login: Login, units: Units")}`,
  sharedName: `${IMPORT}@shared()\nclass Db {}`,
  sharedOption: `${IMPORT}@shared({ parameters: { hots: { short: "o" } } })\nclass Server { constructor(host = "") {} }`,
  abstract: `${IMPORT}@shared()\nabstract class Store {}`,
  staticAround: `${IMPORT}@shared()\nclass Timer {\n@around()\nstatic time() {}\n}`,
};

let stderr: string;
beforeAll(async () => {
  const files = Object.entries(PROGRAMS).map(([name, source]) => [`src/${name}.ts`, source.replaceAll("NAME", name)]);
  const { errors } = await extractFiles(Object.fromEntries(files));
  stderr = errors.join("\n");
});

test.each(Object.keys(PROGRAMS))("%s", (name) => {
  const own = stderr.match(new RegExp(`^src/${name}\\.ts:\\d+:\\d+: error: .*\\n  fix: .*`, "gm"));
  expect(own?.join("\n")).toMatchSnapshot();
  expect(own).toHaveLength(1);
});

test("a missing doc is only a warning", async () => {
  const cwd = folderWith({ "a.ts": "/** @command */\nexport function greet(name: string) { return name; }" });
  expect(await runMytool(["run", "a.ts", "greet", "Ada"], { cwd })).toEqual({
    status: 0,
    stdout: "Ada\n",
    stderr:
      'Warning: a.ts:2:17: "greet" has no description. Start its doc comment with a sentence that says what it does.\n' +
      'Warning: a.ts:2:23: "name" has no description. Add "@param name - ..." to the doc comment.\n',
  });
});

test("a fault in a type that many commands share is one error, with the tag that mends it", async () => {
  const write = (tag: string) => ({
    "a.ts": [
      "class Pool { size = 1 }",
      "interface Common { verbose?: boolean; db?: { pool: Pool }; socket?: Promise<string> }",
      ...Array.from(
        { length: 24 },
        (_, n) => `/** Does it. @command ${tag} */\nexport function c${n}(options: Common & { own${n}?: string }) {}`,
      ),
    ].join("\n"),
  });
  const { errors } = await extractFiles(write(""));
  expect(errors).toEqual([
    expect.stringMatching(/"db.pool" .* Nor can "socket".* "options" of 24 commands: "c0", .*"c23"/),
  ]);
  const [tag] = /@skip [^"]*/.exec(errors[0]!)!;
  expect((await extractFiles(write(tag))).errors).toEqual([]);
});

test("an index signature beside named properties is a warning", async () => {
  const { warnings } = await extractFiles({
    "a.ts": fn("options: { /** Loud. */ loud?: boolean; [key: string]: unknown }"),
  });
  expect(warnings).toEqual([expect.stringContaining("Its index signature is left out.")]);
});

test("an example may read a pipe, and name files that do not exist here", async () => {
  const { errors } = await extractFiles(
    {
      "a.ts": `import type { FilePath } from "mytool";
      /**
       * @example \`cat x | tool --rules absent.txt\`
       * @example \`tool absent.csv\`
       * @exists rules
       * @command @main
       */
      export function check(rows: AsyncIterable<string>, rules?: FilePath) {}`,
    },
    {},
    "tool",
  );
  expect(errors).toEqual([]);
});
