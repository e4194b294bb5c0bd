import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseArgv } from "../../../../src/framework/runtime/bind/parse-argv.js";
import { route } from "../../../../src/framework/runtime/run/route.js";
import type { CommandEntry } from "../../../../src/framework/runtime/program/program.js";
import { formatCommandLine } from "../../../../src/framework/frontends/prompts/command-line.js";
import type { CommandSpec, InputSpec, ValueType } from "../../../../src/framework/spec/types.js";
import { folderWith, hasProgram, run } from "../../../support/cli.js";

const TEXT = { kind: "string" } as const;
const TRAPS = [
  ..."'\"\\$`!*?~#%&;|<>(){}[]=, \t\n\r\x1b\x7f\u202e-",
  "--",
  "-x",
  "-1",
  "$(x)",
  "%self",
  "sub",
  "é",
  "😀",
];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...TRAPS), maxLength: 4 }),
  fc.string({ unit: "grapheme", maxLength: 5 }),
  fc.constantFrom("sub", "--help", "--GUI", "true", "--"),
);
const one = (word: fc.Arbitrary<string>) => word.map((only) => [only]);
const KINDS: [ValueType, fc.Arbitrary<string[]>][] = [
  [TEXT, one(text)],
  [{ kind: "secret" }, one(text)],
  [{ kind: "boolean" }, one(fc.constantFrom("true", "false"))],
  [{ kind: "number" }, one(fc.constantFrom("-1e3", "-.5", "0"))],
  [{ kind: "union", members: [{ kind: "boolean" }, TEXT] }, one(text)],
  [{ kind: "list", container: "array", item: TEXT }, fc.array(text, { maxLength: 3 })],
  [
    { kind: "map", container: "record", key: TEXT, value: TEXT },
    fc.array(
      text.map((value) => `k=${value}`),
      { maxLength: 2 },
    ),
  ],
  [{ kind: "tuple", items: [TEXT, TEXT], required: 2 }, fc.tuple(text, text)],
];

function specify(inputs: (Partial<InputSpec> & { name: string })[], more: Partial<CommandSpec>): CommandSpec {
  const base = { key: "", type: TEXT, question: "text", required: false, description: "", aliases: [] } as const;
  const call = { source: "", exportName: "", arguments: [] };
  const whole = inputs.map((input) => ({ ...base, ...input }));
  return {
    version: 1,
    id: "go",
    aliases: [],
    summary: "",
    examples: [],
    positionals: [],
    call,
    inputs: whole,
    ...more,
  };
}

const entry = (id: string): CommandEntry => ({ id, aliases: [], summary: "", owner: "", buildFolder });
const buildFolder = folderWith({ "specs/go/sub.json": JSON.stringify(specify([], { id: "go sub" })) });
const PROGRAM = { words: ["show"], commands: [entry("go"), entry("go sub")] };

const field = fc.constantFrom(...KINDS).chain(([type, words]) =>
  fc.record({
    type: fc.constant(type),
    words: fc.option(words, { nil: undefined }),
    required: fc.boolean(),
    isBare: fc.boolean(),
  }),
);
const commandWithAnswers = fc
  .tuple(fc.array(field, { maxLength: 5 }), fc.constantFrom(undefined, "argparse" as const), fc.boolean())
  .map(([fields, style, wantsPassThrough]) => {
    const inputs = fields.map((one, index) => ({ ...one, name: `v${index}`, required: one.required && !!one.words }));
    const isMany = ({ type }: { type: ValueType }) => type.kind === "list" || type.kind === "map";
    // The build allows one collection among the positionals, and passes through only into a last one.
    const bare = inputs
      .filter(({ isBare }) => isBare)
      .filter((input, _, all) => !isMany(input) || input === all.find(isMany));
    const passThrough = wantsPassThrough && bare.at(-1)?.type.kind === "list";
    const spec = specify(inputs, { style, passThrough, positionals: bare.map(({ name }) => name) });
    return { spec, answers: new Map(inputs.flatMap(({ name, words }) => (words ? [[name, words] as const] : []))) };
  });

describe.each([
  ["sh", `show() { printf '%s\\0' "$@"; printf '\\1'; }`],
  ["bash", `set -o history -H; HISTFILE=; show() { printf '%s\\0' "$@"; printf '\\1'; }`],
  ["zsh", `setopt extended_glob; show() { printf '%s\\0' "$@"; printf '\\1'; }`],
  ["fish", `function show; printf '%s\\0' $argv; printf '\\1'; end`],
])("pasted into %s", (name, preamble) => {
  test.skipIf(!hasProgram(name))("the line gives the same answers, less the secrets", () => {
    const cases = fc.sample(commandWithAnswers, 300);
    const lines = cases.map(({ spec, answers }) => formatCommandLine(PROGRAM, spec, answers, ["--quiet"]));
    expect(lines.join("")).not.toMatch(/[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]/);
    const cwd = folderWith({ script: [preamble, ...lines, ""].join("\n") });
    const { stdout, stderr } = run(name, ["script"], { cwd, env: { LC_ALL: "C.UTF-8" } });
    expect(stderr).toBe("");
    const received = stdout.split("\x01");
    cases.forEach(({ spec, answers }, index) => {
      const found = route(PROGRAM, received[index]!.split("\0").slice(0, -1), () => spec);
      const { rawValues, globals, problems } = parseArgv(spec, found.kind === "command" ? found.argv : []);
      const open = [...answers].filter(
        ([one]) => spec.inputs.find((input) => input.name === one)?.type.kind !== "secret",
      );
      expect(
        {
          command: found.kind === "command" && found.command.id,
          problems,
          globals,
          answers: Object.fromEntries([...rawValues].map(([one, { words }]) => [one, words])),
        },
        lines[index],
      ).toEqual({ command: "go", problems: [], globals: { quiet: true }, answers: Object.fromEntries(open) });
    });
  });
});

test("a hand-written oclif command gets a line that oclif reads", () => {
  const inputs = [
    { name: "from", default: ["here"] },
    { name: "to" },
    { name: "loud", type: { kind: "boolean" } as const },
  ];
  const spec = specify(inputs, { positionals: ["from", "to"] });
  const program = {
    words: ["show"],
    commands: [{ ...entry("go"), handWritten: { readSpec: () => spec, call: async () => {} } }],
  };
  const answers = new Map(Object.entries({ to: ["-x"], loud: ["false"] }));
  expect(formatCommandLine(program, spec, answers)).toBe("show go -- here -x");
});

test("a script is named as its user starts it, and a main command has no word", () => {
  const spec = specify([{ name: "to" }], { positionals: ["to"] });
  const program = { words: ["mytool", "run", "go.ts"], displayName: "./go.ts", main: "go" };
  expect(formatCommandLine(program, spec, new Map([["to", ["a b"]]]))).toBe("./go.ts 'a b'");
});
