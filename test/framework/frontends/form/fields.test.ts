// How a command's inputs become the form's sections, and how what the form holds becomes words again.
import { Readable } from "node:stream";
import type { IncomingMessage } from "node:http";
import { existsSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { joinTupleItems, splitTupleWords } from "../../../../src/framework/frontends/completion/value-words.js";
import { expandUnions, layOutForm } from "../../../../src/framework/frontends/form/layout.js";
import { listCommandGroups } from "../../../../src/framework/frontends/form/page/command-groups.js";
import {
  joinEntries,
  joinTuple,
  splitEntry,
} from "../../../../src/framework/frontends/form/page/fields/collection-words.js";
import { FormValues } from "../../../../src/framework/frontends/form/page/fields/values.js";
import type { FormAnswers, UnionItem } from "../../../../src/framework/frontends/form/protocol.js";
import { Uploads } from "../../../../src/framework/frontends/form/uploads.js";
import { viewCommand } from "../../../../src/framework/frontends/form/views.js";
import type { RawValue } from "../../../../src/framework/runtime/bind/raw-values.js";
import type { ArgumentSpec, CommandSpec, InputSpec, ValueType } from "../../../../src/framework/spec/types.js";
import { parseWords } from "../../../../src/framework/spec/values/convert.js";

const TEXT = { kind: "string" } as const;
const input = (name: string, more: Partial<InputSpec> = {}): InputSpec => ({
  ...{ name, key: name, type: TEXT, question: "text" },
  ...{ required: false, description: "", aliases: [] },
  ...more,
});
const object = (...names: string[]): ArgumentSpec => ({
  kind: "object",
  required: true,
  fields: names.map((name) => ({ key: name, value: { kind: "input", name, required: true } })),
});
const objectType = (...keys: string[]): ValueType => ({
  kind: "object",
  fields: keys.map((key) => ({ key, type: TEXT, required: true })),
});

const SPEC: CommandSpec = {
  ...{ version: 2, id: "send", aliases: [], summary: "", examples: [], positionals: ["file"] },
  inputs: [
    input("retries", { group: "Network", type: { kind: "integer" }, exclusiveMinimum: 0, maximum: 9 }),
    input("label", { minLength: 2, maxLength: 2 }),
    input("file"),
    input("staff", { hidden: true }),
    input("region", { fromConstructor: true }),
    input("target", {
      hidden: true,
      type: { kind: "union", members: [objectType("kind", "bucket"), objectType("kind", "folder")] },
    }),
    input("kind", { type: { kind: "choice", choices: ["s3", "disk"].map((word) => ({ word, value: word })) } }),
    input("bucket"),
    input("folder"),
  ],
  call: {
    ...{ source: "a.ts", exportName: "send" },
    arguments: [
      {
        ...{ kind: "union", required: true, whole: "target", selector: "kind" },
        members: [
          { when: ["s3"], value: object("kind", "bucket") },
          { when: ["disk"], value: object("kind", "folder") },
        ],
      },
    ],
  },
};

function openForm(given: FormAnswers, settings: Record<string, string> = {}) {
  const program = { words: ["shop"], version: "1", description: "", topics: [], commands: [] };
  const rawValues = new Map(
    Object.entries(settings).map(([name, data]): [string, RawValue] => [
      name,
      { kind: "data", data, origin: "shop.toml" },
    ]),
  );
  const view = viewCommand(program, SPEC, { rawValues, inEnvironment: new Set(), problems: [] }, undefined);
  return { view, values: new FormValues(view, given), union: view.sections[0]!.items[1] as UnionItem };
}

describe("the sections", () => {
  it("start with what is required or positional, and fold all groups", () => {
    expect(
      layOutForm(SPEC).map(({ title, isFolded, items }) => [title, isFolded, items.map(({ name }) => name)]),
    ).toEqual([
      ["Arguments", false, ["file", "target"]],
      ["Options", false, ["label", "staff"]],
      ["Network", true, ["retries"]],
      ["Shared options", true, ["region"]],
    ]);
  });

  it("leave the first group open where there is nothing else", () => {
    const inputs = [input("a", { group: "A" }), input("b", { group: "B" })];
    const spec = { ...SPEC, inputs, positionals: [], call: { ...SPEC.call, arguments: [] } };
    expect(layOutForm(spec).map(({ isFolded }) => isFolded)).toEqual([false, true]);
  });

  it("state each field's limits", () => {
    expect(
      openForm([])
        .view.fields.slice(0, 2)
        .map(({ limits }) => limits),
    ).toEqual([["> 0", "≤ 9"], ["2 characters"]]);
  });
});

describe("a union", () => {
  it("that was given as JSON is filled in field by field", () => {
    const expand = (json: string) => Object.fromEntries(expandUnions(SPEC, new Map([["target", [json]]])));
    expect(expand('{"kind":"disk","folder":"old"}')).toEqual({ kind: ["disk"], folder: ["old"] });
    for (const json of ['{"kind":"s3","folder":"old"}', "{"]) expect(expand(json)).toEqual({ target: [json] });
  });

  it.each<[FormAnswers, Record<string, string>, number | undefined]>([
    [[], {}, undefined],
    [[["kind", ["disk"]]], {}, 1],
    [[["folder", ["old"]]], { kind: "s3" }, 1],
    [[], { kind: "disk" }, 1],
    [[], { bucket: "logs" }, 0],
  ])("starts, for %j over the settings %j, at option %s", (given, settings, choice) => {
    const { values, union } = openForm(given, settings);
    expect(values.getChoice(union)).toBe(choice);
  });

  it("gives only the chosen member's values, and keeps the others'", () => {
    const { values, union } = openForm([["bucket", ["logs"]]]);
    values.choose(union, 1);
    expect(values.read()).toEqual([["kind", ["disk"]]]);
    values.choose(union, 0);
    expect(Object.fromEntries(values.read())).toEqual({ kind: ["s3"], bucket: ["logs"] });
  });
});

it("shows a hidden input only when it comes with a value", () => {
  const isShown = (given: FormAnswers) =>
    openForm(given)
      .values.listShown()
      .some(({ name }) => name === "staff");
  expect([isShown([]), isShown([["staff", ["a"]]])]).toEqual([false, true]);
});

it("turns the boxes of records and tuples into words, and back", () => {
  expect(joinEntries([splitEntry("a=b=c"), [], [undefined, "v"]])).toEqual({ words: ["a=b=c", "=v"] });
  expect([false, true].map((mayRepeat) => joinEntries([["a"], ["a"]], mayRepeat).problem)).toEqual([
    'The key "a" is given twice.',
    undefined,
  ]);
  const pair = { kind: "tuple", items: [TEXT, TEXT], required: 1 } as const;
  expect([splitTupleWords(pair, ['["a,b",1]']), splitTupleWords(pair, ["a,1"])]).toEqual([
    ["a,b", "1"],
    ["a", "1"],
  ]);
  expect(joinTuple(pair, [undefined, undefined], [], ["1", "2"])).toEqual({});
  expect(joinTuple(pair, [undefined, "5"], [], ["1", "2"])).toEqual({ words: ["1", "5"] });
  expect(joinTuple(pair, ["a,b", undefined], [], undefined)).toEqual({ words: ['["a,b"]'] });
  expect(joinTuple(pair, [undefined, "5"], [], undefined).problem).toContain("no gap");
});

it("gives any tuple of text its items as they were typed, and fills its boxes with the same", () => {
  const word = fc.string({ unit: fc.constantFrom(...'a,[]" '), maxLength: 4 });
  fc.assert(
    fc.property(fc.array(word, { minLength: 1, maxLength: 3 }), fc.nat(1), fc.boolean(), (items, spare, hasRest) => {
      const count = hasRest ? 1 + spare : items.length + spare;
      const type = {
        kind: "tuple",
        items: Array(count).fill(TEXT),
        required: 1,
        ...(hasRest && { rest: TEXT }),
      } as const;
      const words = joinTupleItems(type, items);
      expect([parseWords(type, words, {}), splitTupleWords(type, words)]).toEqual([items, items]);
    }),
  );
});

it("lists commands by group and by topic, with the framework's last", () => {
  const commands = [
    { id: "build", isFramework: true },
    { id: "db dump" },
    { id: "ls", group: "Files" },
    { id: "hello" },
  ];
  const groups = listCommandGroups(
    commands.map((one) => ({ aliases: [], summary: "", owner: "shop", isFramework: false, ...one })),
  );
  expect(groups.map(({ title, topic }) => [title, topic])).toEqual([
    ["Commands", ""],
    ["db", "db"],
    ["Files", ""],
    ["Built-in commands", ""],
  ]);
});

it("limits each upload and their total, and frees the room of one that no run was given", async () => {
  const uploads = new Uploads({ fileBytes: 6, totalBytes: 10 });
  onTestFinished(() => uploads.close());
  const send = (text: string) => {
    const request = { url: "/upload?name=a", headers: { "content-type": "application/octet-stream" } };
    return uploads.receive(
      Object.assign(Readable.from([...text].map((one) => Buffer.from(one))), request) as IncomingMessage,
    );
  };
  await expect(send("1234567")).rejects.toThrow("takes 6 B at most");
  const [kept, dropped] = [await send("12345"), await send("12345")];
  await expect(send("1")).rejects.toThrow("keeps 10 B of uploads");
  expect(uploads.keepAmong([`name=${kept.path}`])).toBe(1);
  for (const { path } of [kept, dropped]) uploads.discard(path);
  expect([existsSync(kept.path), existsSync(dropped.path), (await send("1234")).bytes]).toEqual([true, false, 4]);
});
