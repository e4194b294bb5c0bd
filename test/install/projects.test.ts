// Small projects of each common shape, with real packages. Each must give what its own tsx or tsc gives.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { CLI, call, write } from "../framework/compiler/build/support.js";
import { succeed } from "../framework/plugins/fixtures.js";
import { folderWith, mytool, ROOT, run } from "../support/cli.js";

const PACKAGES = {
  lodash: "4",
  "@types/lodash": "4",
  "p-queue": "6",
  semver: "7",
  "@types/semver": "7",
  "date-fns": "4",
  "pretty-bytes": "6",
  "@nestjs/common": "11",
  "@nestjs/core": "11",
  "reflect-metadata": "0.2",
  rxjs: "7",
  pnpm: "9",
};
const TSX = join(ROOT, "node_modules/tsx/dist/cli.mjs");

/** The packages are installed once, above all the projects. */
const top = folderWith({ "package.json": JSON.stringify({ dependencies: PACKAGES }) });
beforeAll(
  () => void succeed(run("npm", ["install", "--prefer-offline", "--no-audit", "--ignore-scripts"], { cwd: top })),
);

const node = (cwd: string, ...argv: string[]) => succeed(run(process.execPath, argv, { cwd })).stdout;
const tell = (head: string, result: string) =>
  `${head}\n/** Tells. @command */\nexport async function tell() { return ${result}; }`;

function writeProject(name: string, pack: object, files: Record<string, string | object>): string {
  write(join(top, name), {
    "package.json": { ...CLI, ...pack },
    "run.cjs": 'require("./dist/mytool/runtime/cli.mjs");',
    "src/peer.ts":
      'import { tell } from "./main.js";\ntell().then((result: unknown) => console.log(JSON.stringify(result)));',
    ...files,
  });
  return join(top, name);
}

function expectBothWays(root: string, file: string, peerOutput: string, expected: unknown): void {
  expect(JSON.parse(peerOutput)).toEqual(expected);
  expect(mytool(["build", root])).toMatchObject({ status: 0, stderr: "" });
  expect(call(root, "tell")).toEqual(expected);
  expect(JSON.parse(succeed(mytool(["run", join(root, file), "tell", "--json"])).stdout)).toEqual(expected);
}

test("CommonJS", () => {
  const root = writeProject(
    "commonjs",
    { type: undefined, dependencies: { lodash: "4", "p-queue": "6" } },
    {
      "tsconfig.json": { compilerOptions: { module: "commonjs", moduleResolution: "node", esModuleInterop: true } },
      "src/main.ts": tell(
        'import { camelCase } from "lodash"; import chunk from "lodash/chunk"; import Queue from "p-queue"; import path = require("path");',
        '[camelCase("a b"), chunk([1, 2], 1), await new Queue().add(() => 3), path.basename(__filename)]',
      ),
    },
  );
  expectBothWays(root, "src/main.ts", node(root, TSX, "src/peer.ts"), ["aB", [[1], [2]], 3, "main.ts"]);
});

test("a pnpm workspace, before and after an upgrade", () => {
  const lib = (semver: string) => ({
    name: "lib",
    version: "1.0.0",
    type: "module",
    exports: "./index.ts",
    dependencies: { semver },
  });
  const root = writeProject(
    "workspace/app",
    { dependencies: { lib: "workspace:*" } },
    {
      "../package.json": {},
      "../pnpm-workspace.yaml": "packages: [app, lib]",
      "../lib/package.json": lib("6.3.1"),
      "../lib/index.ts": 'import semver from "semver";\nexport const isNew: boolean = "RELEASE_TYPES" in semver;',
      "src/main.ts": tell('import { isNew } from "lib";', "isNew"),
    },
  );
  for (const [version, isNew] of [
    ["6.3.1", false],
    ["7.6.3", true],
  ] as const) {
    write(root, { "../lib/package.json": lib(version) });
    node(
      join(root, ".."),
      join(top, "node_modules/pnpm/bin/pnpm.cjs"),
      "install",
      "--no-frozen-lockfile",
      "--store-dir",
      join(top, "store"),
    );
    expectBothWays(root, "src/main.ts", node(root, TSX, "src/peer.ts"), isNew);
  }
});

test("Vite's tsconfig layout", () => {
  const compilerOptions = {
    module: "esnext",
    moduleResolution: "bundler",
    allowImportingTsExtensions: true,
    verbatimModuleSyntax: true,
    noEmit: true,
  };
  const root = writeProject(
    "vite",
    { dependencies: { "date-fns": "4" } },
    {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }] },
      "tsconfig.app.json": {
        compilerOptions: { ...compilerOptions, lib: ["ES2022", "DOM"], paths: { "@/*": ["./src/*"] } },
        include: ["src"],
      },
      "tsconfig.node.json": { compilerOptions, include: ["vite.config.ts"] },
      "src/lib/days.ts": 'export { getDaysInMonth } from "date-fns";',
      "src/main.ts": tell('import { getDaysInMonth } from "@/lib/days.ts";', "getDaysInMonth(new Date(2024, 1))"),
    },
  );
  expectBothWays(root, "src/main.ts", node(root, TSX, "--tsconfig", "tsconfig.app.json", "src/peer.ts"), 29);
});

test("JavaScript with JSDoc", () => {
  const root = writeProject(
    "jsdoc",
    { dependencies: { semver: "7" } },
    {
      "src/main.js": `import semver from "semver";
      /**
       * Tells.
       * @param {"major" | "minor"} [part] - What to raise.
       * @command
       */
      export async function tell(part = "minor") { return semver.inc("1.2.3", part); }`,
    },
  );
  expectBothWays(root, "src/main.js", node(root, TSX, "src/peer.ts"), "1.3.0");
  expect(call(root, "tell", "--part", "major")).toBe("2.0.0");
  expect(() => call(root, "tell", "--part", "patch")).toThrow("major");
});

test("a NestJS service with constructor injection", () => {
  const dependencies = { "@nestjs/common": "11", "@nestjs/core": "11", "reflect-metadata": "0.2", rxjs: "7" };
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const root = writeProject(
    "nest",
    { type: undefined, dependencies },
    {
      "tsconfig.json": {
        compilerOptions: {
          ...decorators,
          module: "nodenext",
          target: "es2023",
          rootDir: "src",
          outDir: "dist",
          noCheck: true,
        },
      },
      "src/prices.ts":
        'import { Injectable } from "@nestjs/common";\nexport interface Rate { percent: number }\n@Injectable() export class Prices { net = 50; }',
      "src/orders.ts": `import { Inject, Injectable } from "@nestjs/common"; import { Prices, Rate } from "./prices";
      @Injectable() export class Orders {
        constructor(private readonly prices: Prices, @Inject("RATE") private readonly rate: Rate) {}
        total() { return this.prices.net + (this.prices.net * this.rate.percent) / 100; }
      }`,
      "src/main.ts": tell(
        `import { Module } from "@nestjs/common"; import { NestFactory } from "@nestjs/core";
      import { Orders } from "./orders"; import { Prices } from "./prices";
      @Module({ providers: [Orders, Prices, { provide: "RATE", useValue: { percent: 20 } }] }) class App {}`,
        "(await NestFactory.createApplicationContext(App, { logger: false })).get(Orders).total()",
      ),
    },
  );
  node(root, join(ROOT, "node_modules/typescript/bin/tsc"));
  expectBothWays(root, "src/main.ts", node(root, "dist/peer.js"), 60);
  expect(node(root, "dist/peer.js"), "the project's own output is still there").toBe("60\n");
});

test.for([
  [["semver", "satisfies", "1.2.3", "^1"], "true"],
  [["date-fns", "add-days", "2024-01-01", "5"], "2024-01-06"],
  [["pretty-bytes", "1337"], "1.34 kB"],
  [["lodash", "camel-case", "a b"], "aB"],
] as const)("mytool run %j", ([argv, expected]) => {
  const result = mytool(["run", ...argv], { cwd: top, env: { TZ: "UTC" } });
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining(expected), stderr: "" });
});
