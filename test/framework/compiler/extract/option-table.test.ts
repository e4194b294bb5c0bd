import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDoc } from "../../../../src/framework/compiler/extract/doc-comment.js";
import { findIntendedTag } from "../../../../src/framework/compiler/extract/doc-tags.js";
import { OPTION_TAGS, VALUE_OPTIONS } from "../../../../src/framework/compiler/extract/option-table.js";
import { ts } from "../../../../src/framework/compiler/extract/typescript.js";
import { ROOT } from "../../../support/cli.js";
import { extractFiles } from "./support.js";

test("tsdoc.json defines each tag of the table, and lets those of values be repeated", () => {
  const defined = new Map<string, { syntaxKind: string; allowMultiple?: boolean }>(
    JSON.parse(readFileSync(join(ROOT, "tsdoc.json"), "utf8")).tagDefinitions.map((tag: { tagName: string }) => [
      tag.tagName.slice(1),
      tag,
    ]),
  );
  // TSDoc itself defines @readonly. The other three are TypeDoc's, which mytool's own source uses.
  expect([...defined.keys(), "readonly"].sort()).toEqual(
    [...OPTION_TAGS.keys(), "module", "function", "inline"].sort(),
  );
  const valueTags = Object.values(VALUE_OPTIONS).flatMap(({ tag }) => (tag && tag.name !== "hidden" ? tag.name : []));
  for (const [name, { usage, isList }] of OPTION_TAGS) {
    if (name === "readonly") continue;
    const isRepeated = isList === true || valueTags.includes(name);
    const { syntaxKind, allowMultiple = false } = defined.get(name)!;
    expect([name, syntaxKind, allowMultiple]).toEqual([
      name,
      usage === "" && !isRepeated ? "modifier" : "block",
      isRepeated,
    ]);
  }
});

test("a decorator and doc tags give the same spec", async () => {
  const signature = "fetch(url: string, size = 1, output?: FilePath, quiet = false, resume = false, unused = 0)";
  const read = async (source: string) => {
    const { commands, errors } = await extractFiles({
      "a.ts": `import { command, type FilePath } from "mytool";\nexport class A {\n${source}\n${signature} {} }`,
    });
    expect(errors).toEqual([]);
    return commands;
  };
  const decorated = await read(String.raw`/** Fetches. */ @command({
    main: true, style: "gnu", readOnly: true, group: "Network tools", keywords: ["get", "download"], aliases: ["f"], skip: ["unused"],
    parameters: {
      url: { pattern: "^https?://\\S+ @x{1,2}, ${"`"}", minLength: 8, maxLength: 99, placeholder: "URL" },
      size: { exclusiveMinimum: 0, exclusiveMaximum: 10, short: "1", env: "SIZE" },
      output: { exists: true, group: "Where to write", short: "h" },
      quiet: { conflicts: ["size", "resume"] },
      resume: { requires: ["output"] },
    } })`);
  expect(decorated).toMatchObject([{ id: "fetch", main: true, style: "gnu", readOnly: true, version: 2 }]);
  expect(decorated[0]!.inputs).toMatchObject([
    { minLength: 8, placeholder: "URL" },
    { short: "1", conflicts: ["quiet"] },
    { exists: true, short: "h" },
    { conflicts: ["size", "resume"] },
    { requires: ["output"], conflicts: ["quiet"] },
  ]);
  expect(decorated[0]!.inputs.filter(({ short }) => short)).toHaveLength(2);
  expect(
    await read(String.raw`/**
     * Fetches.
     * @command @main @style gnu @readonly
     * @group Network tools
     * @keywords get, download
     * @alias f
     * @skip unused
     * @pattern url ^https?://\S+ @x{1,2}, ${"`"}
     * @minLength url 8 @maxLength url 99
     * @placeholder url URL
     * @exclusiveMinimum size 0 @exclusiveMaximum size 10 @short size 1 @env size SIZE
     * @exists output
     * @group output Where to write
     * @short output h
     * @conflicts quiet size
     * @conflicts quiet resume
     * @requires resume output
     * @requires module:fs
     * @see https://example.com
     * @category Network
     * @since 2.0
     */`),
  ).toEqual(decorated);
});

describe("a doc comment", () => {
  const read = (text: string) => {
    const comment = `/** ${text.replaceAll("\n", "\n * ")} */`;
    return parseDoc(ts.createSourceFile("a.ts", comment, ts.ScriptTarget.Latest), { pos: 0, end: comment.length });
  };

  test.each([
    "Pings a user such as @alias or @hidden in chat",
    "Pings a user such as\n@alias or @hidden in chat.",
    "Mentions @alias in chat.",
    "Shows @hidden users",
    "Lists users. @hidden users are left out.",
    "Reads the @default tag.",
    "Finds a @command in a file",
    "Works like @skip",
    "Writes to @main when it is done",
  ])("%j is prose", (text) => expect(read(text)).toMatchObject({ description: text.replace("\n", " "), tags: [] }));

  test.each([
    ["Greets. @command", ["command"]],
    ["Greets @command hello @hidden", ["command", "hello", "hidden"]],
    ["Adds b to a @command", ["command"]],
    ["Overwrites b with a @destructive @command", ["destructive", "command"]],
    ["Weight of A @minimum 0", ["minimum", "0"]],
    ["Everything @short a", ["short", "a"]],
    ["Wipes it. @destructive for good.", ["destructive", "for", "good."]],
    ["What to connect to\n@hidden", ["hidden"]],
    ["A code. @pattern ^[a-z]*", ["pattern", "^[a-z]*"]],
  ])("%j has tags", (text, tags) =>
    expect(read(text).tags.flatMap(({ name, words }) => [name, ...words])).toEqual(tags),
  );

  test("a pattern is read as it is written", () =>
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(..."a @{}\\`<>,^$.[]|", "@hidden"), minLength: 1 }), (text) => {
        const { tags } = read(`A code.\n@pattern ^${text}$\n@short c\n`);
        expect(tags.map(({ line }) => line)).toEqual([`^${text}$`, "c"]);
      }),
    ));

  test("other tools' tags are not taken for mistyped ones", () => {
    const typedoc = readFileSync(join(ROOT, "node_modules/typedoc/tsdoc.json"), "utf8");
    const others = [
      ...typedoc.match(/(?<="@)\w+/g)!,
      ..."see since todo mixin mixes member exports enum required format min max minItems maxItems title sort comment".split(
        " ",
      ),
    ];
    expect(others.filter((name) => !OPTION_TAGS.has(name) && findIntendedTag(name))).toEqual([]);
  });
});

describe("the package's settings", () => {
  const source = `
    /** @command */
    export function get(kind: string, options: { dryRun?: boolean; db?: { host?: string }; /** @env OWN */ user?: string }) {}
    /** @command @style argparse */
    export function put(force = false) {}`;

  test("become part of each spec", async () => {
    const settings = { style: "gnu", envPrefix: "KUBE", config: "kube", dotenv: true, inline: [] };
    const { command, errors } = await extractFiles({ "a.ts": source }, { settings });
    expect(errors).toEqual([]);
    expect(command("get")).toMatchObject({ style: "gnu", configName: "kube", dotenv: true });
    expect(command("get").inputs.map(({ env }) => env)).toEqual([undefined, "KUBE_DRY_RUN", "KUBE_DB_HOST", "OWN"]);
    expect(command("put").style).toBe("argparse");
  });

  test("are checked where they are written", async () => {
    const settings = { style: "posix", envPrefix: "my-app", config: "kube.toml", dotenv: "yes", envprefix: "A" };
    const files = { "a.ts": source, "package.json": JSON.stringify({ mytool: settings }, null, 2) };
    const { errors } = await extractFiles(files, { settings });
    expect(errors.map((error) => /^package.json:(\d):.*?"(\w+)"/.exec(error)?.slice(1))).toEqual(
      Object.keys(settings).map((key, index) => [String(index + 3), key]),
    );
    expect((await extractFiles(files, { settings: "gnu" })).errors).toEqual([expect.stringContaining("not an object")]);
  });
});
