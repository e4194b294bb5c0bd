// Projects of each shape, with small packages written here. test/install/projects.test.ts uses real ones.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runCommand } from "mytool/testing";
import { describe, expect, test } from "vitest";
import { ROOT, run } from "../../../support/cli.js";
import {
  build,
  call,
  CLI,
  PLUGIN,
  read,
  runMytool,
  snapshot,
  sourceOf,
  write,
  writePackage,
} from "../build/support.js";

const tell = (imports: string, result: string) =>
  `${imports}\n/** Tells. @command */\nexport async function tell() { return ${result}; }`;

/** Runs `tell` from a build of the package, and by `mytool run`, and expects the same of both. */
async function tellBothWays(root: string, file = "src/main.ts") {
  await build(root);
  const { stdout, stderr } = await runCommand(["tell", "--json"], { file: join(root, file) });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(call(root, "tell"));
  return JSON.parse(stdout);
}

describe("packages", () => {
  const PACKAGES = {
    "node_modules/dynamic/package.json": {},
    "node_modules/dynamic/index.js": 'for (const name of ["camel"]) module.exports[name] = () => name;',
    "node_modules/dynamic/deep.js": 'module.exports = "deep";',
    "node_modules/babel/package.json": {},
    "node_modules/babel/index.js": 'exports.__esModule = true; exports.default = "default";',
    "node_modules/dual/package.json": { exports: { import: "./index.mjs", require: "./index.cjs" } },
    "node_modules/dual/index.mjs": 'export const kind = "import";',
    "node_modules/dual/index.cjs": 'exports.kind = "require";',
    "node_modules/modern/package.json": { type: "module" },
    "node_modules/modern/part.js": 'export default await "part";',
  };
  const dependencies = { dynamic: "*", babel: "*", dual: "*", modern: "*" };
  const main = tell(
    `import { camel } from "dynamic"; import deep from "dynamic/deep"; import babel from "babel";
    import { kind } from "dual"; import part from "modern/part";`,
    '[camel(), deep, babel, kind, part, (await import("dynamic")).camel(), (await import("./old.cjs")).word]',
  );
  const files = { ...PACKAGES, "src/main.ts": main, "src/old.cjs": 'exports.word = "old";' };

  test("in a CommonJS project they load as by require", async () => {
    const root = writePackage({ ...CLI, type: undefined, dependencies }, files);
    expect(await tellBothWays(root)).toEqual(["camel", "deep", "default", "require", "part", "camel", "old"]);
    expect(read(root, "dist/mytool/modules/src+main.ts.mjs"), "a dependency is not copied in").not.toContain('"deep"');
  });

  test("in an ES module, default is what Node makes it", async () => {
    const babel = { __esModule: true, default: "default" };
    const root = writePackage({ ...CLI, dependencies }, files);
    expect(await tellBothWays(root)).toEqual(["camel", "deep", babel, "import", "part", "camel", "old"]);
  });

  test("a workspace package that exports TypeScript is bundled, with its own version of a dependency", async () => {
    const version = (text: string) => `export default "${text}";`;
    const root = writePackage(
      {},
      {
        "app/package.json": { ...CLI, dependencies: { lib: "workspace:*", shared: "1" } },
        "app/run.cjs": 'require("./dist/mytool/runtime/cli.mjs");',
        "app/src/main.ts": tell('import { both } from "lib"; import own from "shared";', "[own, ...both]"),
        "app/node_modules/shared/package.json": { main: "index.mjs" },
        "app/node_modules/shared/index.mjs": version("one"),
        "lib/package.json": { type: "module", exports: "./index.ts" },
        "lib/index.ts":
          'import other from "shared"; export const both: string[] = [other, import.meta.url.slice(-12)];',
        "lib/node_modules/shared/package.json": { main: "index.mjs" },
        "lib/node_modules/shared/index.mjs": version("two"),
      },
    );
    symlinkSync("../../lib", join(root, "app/node_modules/lib"));
    expect(await tellBothWays(join(root, "app"))).toEqual(["one", "two", "lib/index.ts"]);
  });

  test("a type may be re-exported from an ES module without the word type, as tsc allows", async () => {
    const reexport = 'export { Shape, kind, default as other } from "dual";';
    const root = writePackage(
      { ...CLI, dependencies },
      {
        ...PACKAGES,
        "node_modules/dual/index.mjs": 'export const kind = "import"; export default "other";',
        "src/index.ts": reexport,
        "src/main.ts": tell(`import { kind, other } from "./index.js"; export * from "./index.js";`, "[kind, other]"),
      },
    );
    expect(await tellBothWays(root)).toEqual(["import", "other"]);
  });

  test("the imports that set a command up run before a file that commands share, and before an ES module", async () => {
    const note = (word: string) => `(globalThis.importOrder ??= []).push("${word}");`;
    const root = writePackage(
      { ...CLI, type: undefined, sideEffects: false, dependencies: { dual: "*", modern: "*" } },
      {
        ...PACKAGES,
        "node_modules/dual/index.cjs": note("dual"),
        "node_modules/modern/index.js": `${note("modern")} export const one = 1;`,
        "src/setup.ts": note("setup"),
        "src/db.ts": `export const db = ${note("db")}`,
        "src/other.ts": `export { db } from "./db.js";\n${sourceOf("other")}`,
        "src/main.ts": tell(
          `// First.\nimport type { Context } from "mytool"; import "dual"; import "./setup.js"
          import { one } from "modern"; import { db } from "./db.js";`,
          "one && db && globalThis.importOrder.splice(0).slice(0, 2)",
        ),
      },
    );
    expect(await tellBothWays(root)).toEqual(["dual", "setup"]);
  });

  test("CommonJS that asks for its folder keeps its this, and may return", async () => {
    const root = writePackage(CLI, {
      "src/old.cjs":
        '"use strict";\nthis.folder = __dirname; exports.early = true; if (__filename) return; exports.early = false;',
      "src/main.ts": tell('import old from "./old.cjs";', "old"),
    });
    expect(await tellBothWays(root)).toEqual({ folder: join(root, "src"), early: true });
  });

  test("Yarn Plug'n'Play is named where it hides a type", async () => {
    const main = 'import type { Size } from "zipped";\n/** Acts. @command */\nexport function act(size: Size) {}';
    await expect(build(writePackage(CLI, { ".pnp.cjs": "", "src/main.ts": main }))).rejects.toThrow(
      /Plug'n'Play[^]*nodeLinker/,
    );
  });
});

describe("tsconfig", () => {
  test("a file that asks for its own folder keeps its settings, and resolves from there", async () => {
    const root = writePackage(CLI, {
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true, jsx: "react", jsxFactory: "make" } },
      "src/t.txt": "",
      "src/main.tsx": tell(
        `const make = (tag: string) => tag; let key: unknown;
        class A { constructor(@((_t: object, _k: unknown, index: number) => void (key = index)) a: string) {} }`,
        '[<b />, key, __dirname, require.resolve("./t.txt"), import.meta.resolve("./t.txt"), import.meta.filename]',
      ),
    });
    const src = join(root, "src");
    expect(await tellBothWays(root, "src/main.tsx")).toEqual([
      "b",
      0,
      src,
      `${src}/t.txt`,
      `file://${src}/t.txt`,
      `${src}/main.tsx`,
    ]);
  });

  test("references are followed to the one that includes the sources, unless another is chosen", async () => {
    const mapTo = (folder: string) => ({ compilerOptions: { paths: { "@/*": [`./src/${folder}/*`] } } });
    const root = writePackage(CLI, {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
      "tsconfig.node.json": { ...mapTo("node"), include: ["vite.config.ts"] },
      "tsconfig.app.json": { ...mapTo("app"), include: ["src"] },
      "src/app/word.ts": 'export default "app";',
      "src/node/word.ts": 'export default "node";',
      "src/main.ts": tell('import word from "@/word";', "word"),
    });
    expect(await tellBothWays(root)).toBe("app");
    await build(root, { tsconfig: join(root, "tsconfig.node.json") });
    expect(call(root, "tell")).toBe("node");
    const words = ["run", "--tsconfig", "tsconfig.node.json", "src/main.ts", "tell"];
    expect((await runMytool(words, { cwd: root })).stdout).toBe("node\n");
  });

  test("#imports follow customConditions and outDir, and a source wins over its old output", async () => {
    const imports = { "#a": { source: "./src/a.ts", default: "./gone.js" }, "#lib/*": "./out/lib/*.js" };
    const decorated = (word: string) => `class A { m(@(() => {}) a: string) {} } export default "${word}" as string;`;
    const root = writePackage(
      { ...CLI, imports },
      {
        "tsconfig.json": {
          compilerOptions: {
            customConditions: ["source"],
            outDir: "out",
            rootDir: "src",
            experimentalDecorators: true,
          },
        },
        "src/a.ts": decorated("a"),
        "src/lib/b.ts": decorated("b"),
        "src/c.ts": decorated("c"),
        "src/c.js": 'export default "old";',
        "src/main.ts": tell('import a from "#a"; import b from "#lib/b"; import c from "./c.js";', "a + b + c"),
      },
    );
    expect(await tellBothWays(root)).toBe("abc");
  });

  test("emitDecoratorMetadata records what tsc records, and classes keep their names", async () => {
    const root = writePackage(CLI, {
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
      "src/parts.ts":
        "export class Store {} export interface Shape { a: 1 } export type Id = string; export enum Size { S }",
      "src/other.ts": "export class Store { static self = Store; }",
      "src/main.ts": tell(
        `import "reflect-metadata"; import { Store, Shape, Id, Size } from "./parts.js"; import * as other from "./other.js";
        @(() => {}) class Service { constructor(a: Store, b: Shape, c: Id, d: Size, e: string | null, f: other.Store) {} }`,
        'Reflect.getMetadata("design:paramtypes", Service).map((type: Function) => type.name)',
      ),
    });
    mkdirSync(join(root, "node_modules"));
    symlinkSync(join(ROOT, "node_modules/reflect-metadata"), join(root, "node_modules/reflect-metadata"));
    expect(await tellBothWays(root)).toEqual(["Store", "Object", "String", "Number", "String", "Store"]);
  });

  test("the generated files add no error to the project's tsc, with no mytool installed", async () => {
    const compilerOptions = {
      module: "commonjs",
      strict: true,
      declaration: true,
      allowJs: true,
      checkJs: true,
      types: [],
      skipDefaultLibCheck: true,
      lib: ["es2020"],
      rootDir: "src",
      outDir: "lib",
    };
    const root = writePackage(
      { ...PLUGIN, type: undefined },
      { "tsconfig.json": { compilerOptions, include: ["src"] }, "src/a.ts": sourceOf("db one") },
    );
    await build(root);
    expect(run(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], { cwd: root })).toMatchObject({
      status: 0,
      stdout: "",
    });
  });
});

test("a worker's script and a computed import are compiled too, but not their like in a string", async () => {
  const root = writePackage(CLI, {
    "src/worker.ts": 'import { parentPort } from "node:worker_threads"; parentPort?.postMessage("worker" as string);',
    "src/lang/en.ts": 'export default "en" as string;',
    "src/lang/fr.js": 'export default "fr";',
    "src/late.mjs": 'export default "late";',
    "src/main.ts": tell(
      `import { once } from "node:events"; import { join } from "node:path"; import { Worker } from "node:worker_threads";
      const ask = async (script: URL | string) => (await once(new Worker(script), "message"))[0];
      const load = async (name: string) => [await import(\`./lang/\${name}.js\`), await import("./lang/" + name)].map((each) => each.default).join();
      const late = ["./late", "mjs"].join(".");`,
      `[await ask(new URL("./worker.ts", import.meta.url)), await ask(join(__dirname, "worker.js")), await load("en"),
        await load("fr"), (await import(late)).default, "import(late)"]`,
    ),
  });
  expect(await tellBothWays(root)).toEqual(["worker", "worker", "en,en", "fr,fr", "late", "import(late)"]);
});

test("commands are found in JavaScript, in an own CLI's src/commands, and under the framework's own paths", async () => {
  const root = writePackage(CLI, {
    "src/commands/deploy.ts": sourceOf("deploy"),
    "src/framework/commands/gui.ts": sourceOf("hi"),
    "src/plain.js":
      "/** Adds.\n * @param {number} a - First.\n * @command */\nexport function add(a) { return a + 1; }",
    "src/old.cjs":
      "/** Halves.\n * @param {number} a - Whole.\n * @command */\nfunction half(a) { return a / 2; }\nmodule.exports = { half };",
  });
  expect((await build(root)).commands).toEqual(["add", "deploy", "half", "hi"]);
  expect([call(root, "add", "1"), call(root, "half", "4"), call(root, "hi")]).toEqual([2, 2, "acted"]);
  write(root, { "src/applied.ts": 'import { command } from "mytool";\nexport function act() {}\ncommand({})(act);' });
  await expect(build(root), "options with no tag are not passed over").rejects.toThrow("applied.ts:3:1");
});

test("a shared class that its file does not export is one class to every module", async () => {
  const root = writePackage(CLI, {
    "src/db.ts": `import { shared } from "mytool";
      /** A database. */ @shared() class Db {}
      export type { Db }; export const isDb = (value: unknown) => value instanceof Db;`,
    "src/main.ts":
      'import { isDb, type Db } from "./db.js";\n/** Tells. @command */\nexport function tell(db: Db) { return isDb(db); }',
  });
  expect(await tellBothWays(root)).toBe(true);
});

test("a source that is a link has its unexported shared class too", async () => {
  const root = writePackage(CLI, {
    "lib/main.ts":
      "/** A store. @shared */\nclass Db { size = 1 }\n/** Tells. @command */\nexport const tell = (db: Db) => db.size;",
  });
  mkdirSync(join(root, "src"));
  symlinkSync("../lib/main.ts", join(root, "src/main.ts"));
  expect(await tellBothWays(root)).toBe(1);
});

test("the reader of delimited text is carried only for a stream of rows", async () => {
  const count = (item: string) => `/** Lists.\n * @param rows - Them.\n * @command */
    export async function list(rows: AsyncIterable<${item}>) { const all = []; for await (const row of rows) all.push(row); return all; }`;
  const root = writePackage(CLI, { "src/main.ts": count("string"), "rows.csv": "size;name\n2;a\n" });
  const size = () => Object.values(snapshot(join(root, "dist"))).join("").length;
  await build(root);
  const without = size();
  write(root, { "src/main.ts": count("{ size: number; name: string }") });
  await build(root);
  expect(size()).toBeGreaterThan(without + 100_000);
  expect(call(root, "list", join(root, "rows.csv"))).toEqual([{ size: 2, name: "a" }]);
});
