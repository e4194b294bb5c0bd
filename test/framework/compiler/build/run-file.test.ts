import { chmodSync, mkdirSync, readdirSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { delimiter, join } from "node:path";
import { runCommand } from "mytool/testing";
import { describe, expect, test } from "vitest";
import { BIN, folderWith, ROOT, run as runProgram } from "../../../support/cli.js";
import { write } from "./support.js";

// The warning about `size` is given only by a build, and so shows whether the cache was used.
const MAIN = `import { word } from "./word";
import type { Size } from "./size.js";
/** Says it. @command */
export function say(size: Size) { return word + size; }`;
const FILES = { "main.ts": MAIN, "word.ts": 'export const word = "a";', "size.ts": 'export type Size = "s";' };

function project(files: Record<string, string> = FILES, target = "main.ts") {
  const [cwd, cache] = [folderWith(files), folderWith()];
  const run = async (argv: string[], env = {}) => {
    const { value: _, ...result } = await runCommand(["run", target, ...argv], {
      root: ROOT,
      cwd,
      env: { XDG_CACHE_HOME: cache, ...env },
    });
    return result;
  };
  return { cwd, cache, run };
}

test("the cache goes by content, that of imports and of imported types included", async () => {
  const { cwd, run } = project();
  expect(await run(["say", "s"])).toMatchObject({ stdout: "as\n", stderr: expect.stringContaining("Warning") });
  utimesSync(join(cwd, "main.ts"), 0, 0);
  expect(await run(["say", "s"])).toMatchObject({ stdout: "as\n", stderr: "" });
  write(cwd, { "word.ts": 'export const word = "b";' });
  expect((await run(["say", "s"])).stdout).toBe("bs\n");
  write(cwd, { "size.ts": 'export type Size = "m";' });
  expect((await run(["say", "m"])).stdout).toBe("bm\n");
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
});

test("the cache sees a moved link, a file that takes another's place, and a new setting", async () => {
  const store = (version: string) => `node_modules/.pnpm/${version}/node_modules/@a/dep`;
  const { cwd, run } = project({
    [`${store("one")}/index.js`]: 'exports.version = "one";',
    [`${store("two")}/index.js`]: 'exports.version = "two";',
    "word/index.ts": 'export default "a";',
    "main.ts": `import { version } from "@a/dep"; import word from "./word";
      /** Tells.\n * @param end - It.\n * @command */ export function tell(end = "") { return version + word + end; }`,
  });
  const link = join(cwd, "node_modules/@a/dep");
  const tell = async () => (await run(["tell"], { MY_END: "!" })).stdout;
  mkdirSync(join(link, ".."));
  symlinkSync(join(cwd, store("one")), link);
  expect(await tell()).toBe("onea\n");
  rmSync(link);
  symlinkSync(join(cwd, store("two")), link);
  expect(await tell()).toBe("twoa\n");
  write(cwd, { "word.ts": 'export default "b";' });
  expect(await tell()).toBe("twob\n");
  write(cwd, { "package.json": { mytool: { envPrefix: "MY" } } });
  expect(await tell()).toBe("twob!\n");
});

test("a damaged or unwritable cache only costs a build", async () => {
  const { cache, run } = project();
  await run(["say", "--help"]);
  for (const path of readdirSync(cache, { recursive: true }) as string[])
    if (/\.(mjs|txt)$/.test(path)) write(cache, { [path]: "" });
  expect((await run(["say", "s"])).stdout).toBe("as\n");
  expect((await run(["say", "s"], { XDG_CACHE_HOME: "/dev/null" })).stdout).toBe("as\n");
});

test("a build that has just been replaced is kept however old it is, since a process may be running from it", async () => {
  const { cwd, cache, run } = project();
  await run(["say", "s"]);
  const folder = join(cache, "mytool/run", readdirSync(join(cache, "mytool/run"))[0]!);
  const listBuilds = () => readdirSync(folder).filter((name) => !name.includes("."));
  const editLater = async (word: string) => {
    for (const name of listBuilds()) utimesSync(join(folder, name), 0, 0);
    write(cwd, { "word.ts": `export const word = "${word}";` });
    await run(["say", "s"]);
  };
  const [first] = listBuilds();
  await editLater("b");
  expect(listBuilds()).toContain(first);
  await editLater("c");
  expect(listBuilds()).not.toContain(first);
});

test("a file may await, find its neighbours, and import packages and mytool's libraries", async () => {
  const { run } = project({
    "data.txt": "beside",
    "node_modules/thing/package.json": '{"main":"main.js"}',
    "node_modules/thing/main.js": "exports.thing = require('path').basename(__dirname);",
    "main.ts": `import { readFile } from "node:fs/promises";
      import { thing } from "thing";
      import { exploreFolder } from "mytool/sync";
      const text = await readFile(new URL("data.txt", import.meta.url), "utf8");
      /** Tells. @command */
      export default function tell() { return [text, thing, typeof exploreFolder]; }`,
  });
  expect(await run(["tell"])).toEqual({ exitCode: 0, stdout: "beside\nthing\nfunction\n", stderr: "" });
});

test("a file that is also a script does not take itself for the main one", async () => {
  const { run } = project({
    "old.cjs": 'module.exports = { word: "told" }; if (require.main === module || !module.parent) console.log("old");',
    "main.ts": `import old from "./old.cjs";
      /** Tells. @command */
      export function tell() { return old.word; }
      if (require.main === module || module === require.main || !module.parent) console.log("main");`,
  });
  expect(await run(["tell"])).toEqual({ exitCode: 0, stdout: "told\n", stderr: "" });
});

test("experimentalDecorators work, validators included", async () => {
  const { run } = project({
    "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
    "main.ts": `import { command as cmd, topic } from "mytool";
      const odd = { parameters: { n: { validate: (n: number) => n % 2 === 1 || "it must be odd." } } };
      @topic("t") export class T {
        @cmd(odd) static one(n: number) { return n; }
        @cmd(odd) two(n: number) { return n; }
      }`,
  });
  expect((await run(["t", "one", "1"])).stdout).toBe("1\n");
  for (const name of ["one", "two"]) expect((await run(["t", name, "2"])).stderr).toContain("it must be odd.");
});

test("the build never runs the file, nor does --help", async () => {
  const { run } = project({ "main.ts": 'throw new Error("ran");\n/** Acts. @command */\nexport function act() {}' });
  expect((await run(["act", "--help"])).exitCode).toBe(0);
  expect(await run(["act"])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("ran") });
});

test("a script with no extension runs by its #! line, under its own name", () => {
  const cwd = folderWith({
    greet:
      "#!/usr/bin/env -S mytool run\n/** Greets.\n * @param name - Who.\n * @main\n * @command */\nexport function greet(name: string) { return `Hi ${name}`; }",
  });
  chmodSync(join(cwd, "greet"), 0o755);
  const tools = folderWith();
  symlinkSync(BIN, join(tools, "mytool"));
  const inPath = (...folders: string[]) => ({ cwd, env: { PATH: [...folders, process.env.PATH].join(delimiter) } });
  expect(runProgram("./greet", ["Ada"], inPath(tools))).toEqual({ status: 0, stdout: "Hi Ada\n", stderr: "" });
  expect(runProgram("./greet", ["--help"], inPath(tools)).stdout).toContain("Usage: ./greet <name>");
  expect(runProgram("greet", ["--help"], inPath(tools, cwd)).stdout).toContain("Usage: greet <name>");
});

describe("with no annotation", () => {
  const TYPES =
    "export declare function addOne(a: number): number;\nexport declare function each(visit: () => void): void;";

  test("a file offers its functions, and says why one is left out", async () => {
    const { run } = project({
      "main.ts": "export const addOne = (a: number) => a + 1;\nexport function each(visit: () => void) {}",
    });
    expect(await run(["add-one", "1"])).toEqual({ exitCode: 0, stdout: "2\n", stderr: "" });
    for (const argv of [
      ["each", "x"],
      ["help", "each"],
    ])
      expect(await run(argv)).toMatchObject({
        exitCode: 2,
        stderr: expect.stringMatching(/^Error: each cannot be a command.*visit/),
      });
  });

  test("the methods of a default export are called on it", async () => {
    const { run } = project({ "main.ts": "export default { step: 2, add(a: number) { return a + this.step; } };" });
    expect(await run(["add", "1"])).toEqual({ exitCode: 0, stdout: "3\n", stderr: "" });
  });

  test.for([
    [
      "an ES module with its own types",
      {
        "p/package.json": '{"type":"module"}',
        "p/index.js": "export const addOne = (a) => a + 1;",
        "p/index.d.ts": TYPES,
      },
    ],
    [
      "CommonJS with @types",
      {
        "p/package.json": '{"main":"index.js"}',
        "p/index.js": "module.exports = { one: 1, addOne(a) { return a + this.one; } };",
        "@types/p/index.d.ts": TYPES,
      },
    ],
  ] as const)("a package does too: %s", async ([, files]) => {
    const { run } = project(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`node_modules/${path}`, text])),
      "p",
    );
    expect(await run(["add-one", "1"])).toEqual({ exitCode: 0, stdout: "2\n", stderr: "" });
  });

  test("a package that is one function needs no command word", async () => {
    const files = {
      "node_modules/p/package.json": "{}",
      "node_modules/p/index.js": "module.exports = (a) => a * 2;",
      "node_modules/p/index.d.ts": "declare function twice(a: number): number;\nexport = twice;",
    };
    expect((await project(files, "p").run(["4"])).stdout).toBe("8\n");
  });
});

test.for([
  ["main.ts", {}, 2, "There is no file main.ts."],
  ["main.ts", { "main.ts": "export const plain = 1;" }, 1, "holds no command"],
  [
    "main.ts",
    { "main.ts": 'import "./gone";\n/** Acts. @command */\nexport function act() {}' },
    1,
    'main.ts:1:8: error: Could not resolve "./gone"',
  ],
  ["notes.txt", { "notes.txt": "" }, 2, "is not a TypeScript file"],
  ["absent", {}, 2, "Nor is a package of that name installed"],
  ["@a/p", { "node_modules/@a/p/package.json": "{}", "node_modules/@a/p/index.js": "" }, 1, "@types/a__p"],
] as const)("%s cannot run, and says why under --json too (%#)", async ([target, files, exitCode, message]) => {
  const result = await project(files, target).run(["act", "--json"]);
  expect([result.exitCode, JSON.parse(result.stdout).error.message]).toEqual([
    exitCode,
    expect.stringContaining(message),
  ]);
});
