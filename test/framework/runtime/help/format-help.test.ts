// Help, from specs that are made by hand.
import { describe, expect, test } from "vitest";
import { formatCommandHelp } from "../../../../src/framework/runtime/help/command-help.js";
import { describeInput, formatFlag, formatUsage } from "../../../../src/framework/runtime/help/describe-input.js";
import { formatListHelp } from "../../../../src/framework/runtime/help/list-help.js";
import { readProgram } from "../../../../src/framework/runtime/program/load-program.js";
import type { Program } from "../../../../src/framework/runtime/program/program.js";
import { searchCommands } from "../../../../src/framework/runtime/program/search-commands.js";
import type { ArgumentSpec, CommandSpec } from "../../../../src/framework/spec/types.js";
import { createPaint } from "../../../../src/framework/util/style.js";
import { folderWith, ROOT } from "../../../support/cli.js";
import { listOf, makeSpec, unionOf } from "../../../support/specs.js";

const PAGE = { width: 80, paint: createPaint(false, {}) };
const choiceOf = (...words: string[]) => ({ kind: "choice", choices: words.map((word) => ({ word, value: word })) });
const mapOf = (value: object) => ({ kind: "map", container: "record", key: { kind: "string" }, value });
const named = (id: string, more = {}): CommandSpec => makeSpec({}, { id, summary: `Does ${id}.`, ...more });

function makeProgram(specs: (CommandSpec & { owner?: string })[], more: Partial<Program> = {}): Program {
  const files = specs.map((spec) => [`specs/${spec.id.replaceAll(" ", "/")}.json`, JSON.stringify(spec)]);
  const buildFolder = folderWith(Object.fromEntries(files));
  const commands = specs.map((spec) => ({ owner: "app", buildFolder, ...spec }));
  return { words: ["app"], version: "1", description: "", topics: [], commands, ...more };
}

const helpOf = (spec: CommandSpec, page = PAGE) => formatCommandHelp(makeProgram([spec]), spec, page);

/** A command with one union, whose members are lists of input names. A `?` marks an optional one. */
function withUnion(inputs: object, members: string[][], selector?: string): CommandSpec {
  const spec = makeSpec({ target: { type: "json", hidden: true, description: "Where it goes." }, ...inputs });
  const toMember = (names: string[], index: number) => ({
    when: selector && [spec.inputs[1].type.choices[index].value],
    value: {
      kind: "object",
      required: true,
      fields: names.map((key) => ({
        key,
        value: { kind: "input", name: key.replace("?", ""), required: !key.endsWith("?") },
      })),
    },
  });
  const union = { kind: "union", required: true, whole: "target", selector, members: members.map(toMember) };
  return { ...spec, positionals: ["target"], call: { ...spec.call, arguments: [union as ArgumentSpec] } };
}

describe("the list of commands", () => {
  test("of mytool fits 40 lines of 80 columns, with the tools first and each topic once", () => {
    const text = formatListHelp(readProgram(ROOT), "", PAGE);
    const lines = text.trimEnd().split("\n");
    expect(lines.length).toBeLessThanOrEqual(40);
    expect(lines.filter(({ length }) => length > 80)).toEqual([]);
    expect(text).toMatch(/\n {2}columns .*CSV[^]*\n {2}sync [^]*\n {2}mcp [^]*--interactive/);
    expect(text.match(/^ {2}(columns|plugins)\b/gm)).toEqual(["  columns", "  plugins"]);
  });

  test("of a small program has every command, with plugins apart and the framework's last", () => {
    const program = makeProgram([
      named("gui", { builtIn: {} }),
      { ...named("shop order"), owner: "shop" },
      named("push", { group: "Sharing" }),
      named("tag add"),
      named("tag list"),
      named("secret", { hidden: true }),
    ]);
    expect(formatListHelp(program, "", PAGE).split("Global options")[0]).toBe(`Usage: app <command> [options]

Commands:
  tag add   Does tag add.
  tag list  Does tag list.

Sharing:
  push  Does push.

Plugin shop:
  shop order  Does shop order.

Built-in commands:
  gui   Does gui.

`);
  });

  test("of a large one folds its topics, and names the commands of one that has no summary", () => {
    const many = Array.from({ length: 30 }, (_, index) => named(`db c${index}`));
    const topics = [{ id: "db", summary: "Keeps data." }];
    const program = makeProgram([...many, named("tag add"), named("tag list"), named("lone one")], { topics });
    expect(formatListHelp(program, "", PAGE)).toContain(
      "  db        Keeps data.\n  lone one  Does lone one.\n  tag       add, list\n",
    );
    expect(formatListHelp(program, "db", PAGE).match(/^ {2}db c\d+/gm)).toHaveLength(30);
  });

  test("shows the shared flags that all its commands have", () => {
    const site = { type: "string", short: "n", fromConstructor: true };
    const file = { type: "file", fromConstructor: true };
    const program = makeProgram([makeSpec({ site, file }, { id: "config get" }), makeSpec({ site }, { id: "get" })]);
    expect(formatListHelp(program, "", PAGE)).toContain("Shared options:\n  -n, --site <string>\n\n");
    expect(formatListHelp(program, "config", PAGE)).toContain("  -n, --site <string>\n      --file <file>\n");
  });

  test("is part of the main command's help", () => {
    const main = makeSpec({ url: { type: "url", required: true } }, { id: "fetch", positionals: ["url"] });
    const text = formatCommandHelp(makeProgram([main, named("cache clear")], { main: "fetch" }), main, PAGE);
    expect(text).toMatch(/^Usage: app <url>\n {7}app <command>\n[^]*Commands:\n {2}cache clear {2}Does/);
    expect(text).not.toContain("fetch");
  });
});

describe("a command's help", () => {
  test("has the required and common options first, then the groups, and shared options last", () => {
    const spec = makeSpec({
      site: { type: "string", fromConstructor: true },
      depth: { type: "integer", group: "Tuning" },
      old: { type: "boolean", deprecated: "" },
      quick: "boolean",
      key: { type: "string", group: "Tuning", required: true },
    });
    expect(
      helpOf(spec)
        .match(/^[A-Z][\w ]+:$|^ {2}--\w+\b(?!,)/gm)
        ?.join(""),
    ).toBe("Options:  --key  --quick  --oldTuning:  --depthShared options:  --siteGlobal options:");
  });

  test("says which flags of a union go together, and never shows its JSON word", () => {
    const inputs = { kind: choiceOf("s3", "disk"), bucket: "string", region: "string", folder: "folder" };
    const types = Object.fromEntries(Object.entries(inputs).map(([name, type]) => [name, { type }]));
    const spec = withUnion(
      types,
      [
        ["kind", "bucket", "region?"],
        ["kind", "folder"],
      ],
      "kind",
    );
    expect(helpOf(spec).split("Global options")[0])
      .toBe(`Usage: app act (--kind s3 --bucket <string> | --kind disk --folder <folder>)
         [options]

Target:
  Where it goes. Give one of these:
    --kind s3 --bucket <string> [--region <string>]
    --kind disk --folder <folder>

  --kind <s3|disk>
  --bucket <string>  (required with --kind s3)
  --region <string>  (only with --kind s3)
  --folder <folder>  (required with --kind disk)

`);
  });

  test("tells the members of a union with no selector by their flags", () => {
    const spec = withUnion({ token: "string", user: "string", realm: "string" }, [["token"], ["user", "realm?"]]);
    expect(formatUsage(spec)).toBe("(--token <string> | --user <string>) [options]");
    expect(spec.inputs.slice(1).map((input) => describeInput(spec, input))).toEqual(["", "", "(only with --user)"]);
  });

  test("leaves out the global flags that its own displace", () => {
    expect(helpOf(makeSpec({ json: "string" })).split("Global options")[1]).not.toContain("--json");
  });

  test("dims types and notes, also where they wrap", () => {
    const spec = makeSpec({ boxes: { type: "integer", description: "How many.", default: ["1"], env: "SHOP_BOXES" } });
    expect(helpOf(spec, { width: 50, paint: (style, text) => text && `<${style}>${text}</>` })).toContain(
      `  <cyan>--boxes</><dim> <integer></>  How many. <dim>(default: 1; env:</>\n${" ".repeat(21)}<dim>SHOP_BOXES)</>`,
    );
  });

  test("escapes what its author wrote", () => {
    const spec = makeSpec({
      a: { type: "string", description: "\x1b", group: "\x1b", placeholder: "\x1b", pattern: "\x1b" },
    });
    expect(helpOf(spec)).not.toContain("\x1b");
  });
});

const [numberOrBoolean, long] = [
  unionOf("number", "boolean"),
  choiceOf(..."abcdef".split("").map((one) => one.repeat(7))),
];
test.each<[object, string]>([
  [{ type: "count", short: "v", default: ["0"] }, "-v, --x (repeatable)"],
  [{ type: "duration", maximum: 90_000, default: ["30s"] }, "--x <duration> (at most 1m30s; default: 30s)"],
  [{ type: "bytes", minimum: 1024, maximum: 1e6 }, "--x <size> (1KiB to 1MB)"],
  [{ type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 }, "--x <number> (more than 0; less than 1)"],
  [{ type: "string", minLength: 1 }, "--x <string> (at least 1 character)"],
  [{ type: "string", minLength: 2, maxLength: 8, pattern: "^a" }, "--x <string> (2 to 8 characters; matches ^a)"],
  [{ type: "file", exists: true }, "--x <file> (must exist)"],
  [{ type: "string", placeholder: "HOST:PORT" }, "--x <HOST:PORT>"],
  [{ type: choiceOf("a", "b"), placeholder: "WHEN" }, "--x <WHEN> (a|b)"],
  [{ type: { kind: "string", template: { pattern: "", label: "<number>%" } } }, "--x <<number>%>"],
  [{ type: { kind: "stream", item: { kind: "string" } } }, "--x <file> (file of items, or a pipe)"],
  [{ type: "boolean", conflicts: ["y"], requires: ["z"] }, "--x (needs --z; not with --y)"],
  [{ type: "string", leadingShort: "C" }, "--x <string> (also: -C before the command)"],
  [{ type: long }, "--x <value> (aaaaaaa, bbbbbbb, ccccccc, ddddddd, eeeeeee or fffffff)"],
  [
    { type: { kind: "union", members: [mapOf(numberOrBoolean), ...numberOrBoolean.members] } },
    "--x [value] (number or boolean, alone or as key=value)",
  ],
  [
    { type: { kind: "union", members: [listOf("string"), { kind: "string" }] } },
    "--x <value> (string, once or repeated)",
  ],
  [
    { type: { kind: "union", members: [listOf("url"), { kind: "null" }] } },
    "--x <value> (null, or one or more of url)",
  ],
])("%j is shown as %s", (input, expected) => {
  const spec = makeSpec({ x: input, y: "string", z: "string" });
  expect(`${formatFlag(spec.inputs[0])} ${describeInput(spec, spec.inputs[0])}`.trim()).toBe(expected);
});

test("the GNU style attaches an optional value", () => {
  const colour = { type: { kind: "union", members: [{ kind: "boolean" }, choiceOf("auto")] }, placeholder: "WHEN" };
  expect(helpOf(makeSpec({ colour }, { style: "gnu" }))).toContain("--colour[=WHEN]");
});

test("a search ranks names above keywords, summaries and details", () => {
  const commands = [
    { ...named("a", { summary: "" }), details: "It can sort rows." },
    { ...named("b", { summary: "" }), details: "It makes a resort." },
    named("c", { summary: "Sorts." }),
    named("d", { keywords: ["sort"] }),
    named("rows sort"),
    named("sort"),
  ];
  expect(searchCommands(commands, "SORT").map(({ id }) => id)).toEqual(["sort", "rows sort", "d", "c", "a"]);
});
