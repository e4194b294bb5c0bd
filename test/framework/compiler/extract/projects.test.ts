// How the checker finds a project's types, and how little it loads.
import { expect, test } from "vitest";
import { extractFiles } from "./support.js";

const USES_SIZE = (from: string) =>
  `import type { Size } from "${from}";\n/** @command */\nexport function make(size: Size) {}`;
const SIZE = 'export type Size = "s" | "m";';
const json = JSON.stringify;

test.each<[string, Record<string, string>]>([
  [
    "references",
    {
      "tsconfig.json": json({
        files: [],
        references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }],
      }),
      "tsconfig.node.json": json({ include: ["vite.config.ts"] }),
      "tsconfig.app.json": json({ include: ["src"], compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
      "src/a.ts": USES_SIZE("@/size"),
    },
  ],
  [
    "baseUrl",
    {
      "tsconfig.json": json({ compilerOptions: { baseUrl: "src", moduleResolution: "node" } }),
      "src/a.ts": USES_SIZE("size"),
    },
  ],
  [
    "customConditions",
    {
      "tsconfig.json": json({ compilerOptions: { customConditions: ["source"] } }),
      "package.json": json({ imports: { "#size": { source: "./src/size.ts", default: "./out/other.js" } } }),
      "src/a.ts": USES_SIZE("#size"),
    },
  ],
  [
    "imports through outDir",
    {
      "tsconfig.json": json({ compilerOptions: { rootDir: "src", outDir: "dist" } }),
      "package.json": json({ imports: { "#*": "./dist/*.js" } }),
      "src/a.ts": USES_SIZE("#size"),
    },
  ],
  [
    "a global declaration",
    {
      "tsconfig.json": "{}",
      "src/globals.d.ts": 'type Size = "s" | "m";',
      "src/a.ts": "/** @command */\nexport function make(size: Size) {}",
    },
  ],
  [
    "a package that takes the type from another",
    {
      "tsconfig.json": "{}",
      "node_modules/outer/index.d.ts": 'export * from "inner";',
      "node_modules/inner/index.d.ts": SIZE,
      "src/a.ts": USES_SIZE("outer"),
    },
  ],
])("a type is found through %s", async (_name, files) => {
  const { errors, inputs } = await extractFiles(
    { "src/size.ts": SIZE, ...files },
    { files: ["src/a.ts"], tsconfig: "tsconfig.json" },
  );
  expect(errors).toEqual([]);
  expect(inputs("make").size!.type).toMatchObject({ kind: "choice" });
});

test("Yarn Plug'n'Play is named", async () => {
  const { errors } = await extractFiles({ ".pnp.cjs": "", "a.ts": USES_SIZE("absent") });
  expect(errors).toEqual([expect.stringMatching(/Plug'n'Play[^]*nodeLinker/)]);
});

test("JavaScript has its types in JSDoc, in either kind of module", async () => {
  const { errors, commands, inputs } = await extractFiles({
    "a.js": `
      /**
       * @typedef {object} Options
       * @property {boolean} [loud] - Shout.
       */
      /**
       * @param {string} name - Who.
       * @param {number} [times] - How often.
       * @param {Options} [options]
       * @command
       */
      export function greet(name, times, options) {}`,
    "b.cjs": `
      /** @param {number} n @command */
      function double(n) {}
      module.exports = { twice: double };`,
    "c.cjs": "/** @param {number} n @command */\nexports.half = function (n) {};",
  });
  expect(errors).toEqual([]);
  expect(commands.map(({ id, call, positionals }) => [id, call.exportName, positionals])).toEqual([
    ["double", "twice", ["n"]],
    ["greet", "greet", ["name"]],
    ["half", "half", ["n"]],
  ]);
  expect(inputs("greet")).toMatchObject({
    times: { required: false, type: { kind: "number" } },
    loud: { description: "Shout." },
  });
});

test("a script with no extension is TypeScript", async () => {
  const { commands } = await extractFiles(
    { greet: "#!/usr/bin/env -S mytool run\n/** @command */\nexport function hi(n: number) {}" },
    { files: ["greet"] },
  );
  expect(commands).toMatchObject([{ call: { source: "greet" }, inputs: [{ type: { kind: "number" } }] }]);
});

test("types that only a function's body uses are not loaded", async () => {
  const { program } = await extractFiles({
    "a.ts": `import { readFileSync } from "node:fs";
      import { parse } from "yaml";
      import type { Context, FilePath } from "mytool";
      /** @command @short path p */
      export function show(path: FilePath, context: Context) { return parse(readFileSync(path, "utf8")); }`,
  });
  expect(
    program
      .getSourceFiles()
      .map(({ fileName }) => fileName)
      .filter((name) => /@types.node|yaml/.test(name)),
  ).toEqual([]);
});

test("the bulk of the standard library is loaded only for a signature that names it, and Node's types are not", async () => {
  const read = async (signature: string) => {
    const { program, inputs } = await extractFiles({ "a.ts": `/** @command */\nexport function run(${signature}) {}` });
    const loads = (text: string) => program.getSourceFiles().some((file) => file.text.includes(text));
    return [Object.values(inputs("run"))[0]!.type, loads("namespace Intl"), loads("namespace NodeJS")];
  };
  expect(await read("rows: AsyncIterable<Uint8Array>")).toEqual([{ kind: "stream" }, true, false]);
  expect(await read('options: Pick<Intl.CollatorOptions, "numeric">')).toEqual([{ kind: "boolean" }, true, false]);
  expect(await read("when: Date")).toEqual([{ kind: "date" }, false, false]);
});

// Without Node's types each of these would be read as something else, and most of them with no error.
test.each([
  ['options: Pick<RmOptions, "force"> & {}', "force", "boolean"],
  ["options: Extended", "max-retries", "number"],
  ["signal: keyof typeof constants.signals", "signal", "choice"],
  ["cwd = process.cwd()", "cwd", "string"],
  ["link: URL | number", "link", "union"],
  ["rows: AsyncIterable<Buffer>", "rows", "stream"],
  ["encoding: BufferEncoding", "encoding", "choice"],
])("Node's types are loaded for %s", async (signature, name, kind) => {
  const { inputs } = await extractFiles({
    "a.ts": `import type { RmOptions } from "node:fs";
      import { constants } from "os";
      interface Extended extends RmOptions { own?: string }
      /** @command */
      export function run(${signature}) {}`,
  });
  expect(inputs("run")[name]!.type.kind).toBe(kind);
});
