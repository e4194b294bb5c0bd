import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mytool } from "../../../support/cli.js";

// The warning about `size` is given only by a build, and so shows whether the cache was used.
const MAIN = `import { word } from "./word";
import type { Size } from "./size.js";
/** Says it. @command */
export function say(size: Size) { return word + size; }`;
const FILES = { "main.ts": MAIN, "word.ts": 'export const word = "a";', "size.ts": 'export type Size = "s";' };

function project(files: Record<string, string> = FILES) {
  const cwd = folderWith(files);
  const cache = folderWith();
  const run = (argv: string[], env = {}) =>
    mytool(["run", "main.ts", ...argv], { cwd, env: { XDG_CACHE_HOME: cache, ...env } });
  return { cwd, cache, run };
}

test("the cache goes by content, that of imports and of imported types included", () => {
  const { cwd, run } = project();
  expect(run(["say", "s"])).toMatchObject({ stdout: "as\n", stderr: expect.stringContaining("Warning") });
  utimesSync(join(cwd, "main.ts"), 0, 0);
  expect(run(["say", "s"])).toMatchObject({ stdout: "as\n", stderr: "" });
  writeFileSync(join(cwd, "word.ts"), 'export const word = "b";');
  expect(run(["say", "s"]).stdout).toBe("bs\n");
  writeFileSync(join(cwd, "size.ts"), 'export type Size = "m";');
  expect(run(["say", "m"]).stdout).toBe("bm\n");
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
});

test("a damaged or unwritable cache only costs a build", () => {
  const { cache, run } = project();
  run(["say", "s"]);
  for (const path of readdirSync(cache, { recursive: true }) as string[])
    if (path.endsWith(".mjs")) writeFileSync(join(cache, path), "");
  expect(run(["say", "s"]).stdout).toBe("as\n");
  expect(run(["say", "s"], { XDG_CACHE_HOME: "/dev/null" }).stdout).toBe("as\n");
});

test("a file may await, find its neighbours, and import packages and mytool's libraries", () => {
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
  expect(run(["tell"])).toEqual({ status: 0, stdout: "beside\nthing\nfunction\n", stderr: "" });
});

test("a file that is also a script does not take itself for the main one", () => {
  const { run } = project({
    "old.cjs": 'module.exports = { word: "told" }; if (require.main === module) console.log("old");',
    "main.ts": `import old from "./old.cjs";
      /** Tells. @command */
      export function tell() { return old.word; }
      if (require.main === module || module === require.main || !module.parent) console.log("main");`,
  });
  expect(run(["tell"])).toEqual({ status: 0, stdout: "told\n", stderr: "" });
});

test("experimentalDecorators work, validators included", () => {
  const { run } = project({
    "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
    "main.ts": `import { command as cmd, topic } from "mytool";
      const odd = { parameters: { n: { validate: (n: number) => n % 2 === 1 || "it must be odd." } } };
      @topic("t") export class T {
        @cmd(odd) static one(n: number) { return n; }
        @cmd(odd) two(n: number) { return n; }
      }`,
  });
  expect(run(["t", "one", "1"]).stdout).toBe("1\n");
  for (const name of ["one", "two"]) expect(run(["t", name, "2"]).stderr).toContain("it must be odd.");
});

test("the build never runs the file, nor does --help", () => {
  const { run } = project({ "main.ts": 'throw new Error("ran");\n/** Acts. @command */\nexport function act() {}' });
  expect(run(["act", "--help"]).status).toBe(0);
  expect(run(["act"])).toMatchObject({ status: 1, stderr: expect.stringContaining("ran") });
});

test.each([
  [{}, 2, "There is no file main.ts."],
  [{ "main.ts": "export function plain() {}" }, 1, "holds no command"],
  [
    { "main.ts": 'import "./gone";\n/** Acts. @command */\nexport function act() {}' },
    1,
    'main.ts:1:8: error: Could not resolve "./gone"',
  ],
])("a file that cannot run says why, under --json too (%#)", (files, status, message) => {
  const result = project(files).run(["act", "--json"]);
  expect([result.status, JSON.parse(result.stdout).error.message]).toEqual([status, expect.stringContaining(message)]);
});
