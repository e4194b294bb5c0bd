// The files of a new plugin or CLI.
import type { PackageJson } from "../../runtime/program/package.js";
import type { Files } from "../../util/update-folder.js";
import type { Plan } from "./plan.js";
import { writeReadme } from "./readme.js";

/**
 * @param host - mytool's own package.json, whose versions of the tools are known to work together.
 * @param tarball - The path in the new package of its copy of mytool.
 */
export function generateScaffold(plan: Plan, host: PackageJson, tarball: string): Files {
  const launcher = `#!/usr/bin/env node\nrequire("../dist/mytool/runtime/cli.mjs");\n`;
  return new Map([
    ["package.json", formatJson(describePackage(plan, host, tarball))],
    ["tsconfig.json", formatJson(TSCONFIG)],
    [".gitignore", "node_modules/\ndist/\n/*.tgz\n"],
    ["README.md", writeReadme(plan, tarball)],
    ...(plan.kind === "cli" ? [["bin/run.cjs", launcher] as const] : []),
    ["src/greetings.ts", writeSource(plan)],
    ["test/greetings.test.ts", writeTest(plan)],
  ]);
}

const TSCONFIG = {
  compilerOptions: {
    target: "es2023",
    module: "nodenext",
    types: ["node"],
    strict: true,
    // mytool takes either kind of decorator, but vitest compiles only this one.
    experimentalDecorators: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ["src", "test"],
};

function formatJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function describePackage({ kind, name }: Plan, host: PackageJson, tarball: string): object {
  const versions = { ...host.dependencies, ...host.devDependencies };
  const pick = (...names: string[]): object => Object.fromEntries(names.map((tool) => [tool, versions[tool]]));
  return {
    name,
    version: "0.1.0",
    description: "Greets people.",
    type: "module",
    engines: { node: ">=20.19" },
    ...(kind === "cli"
      ? { bin: { [name]: "bin/run.cjs" }, files: ["bin", "dist"] }
      : { oclif: { commands: "./dist/commands", topicSeparator: " " }, files: ["dist", "oclif.manifest.json"] }),
    scripts: {
      build: "mytool build",
      docs: "mytool docs --project .",
      prepare: "mytool build",
      test: "mytool build && vitest run",
      typecheck: "tsc",
    },
    // A plugin loads oclif only inside a stock oclif CLI.
    ...(kind === "plugin" && { dependencies: pick("@oclif/core") }),
    devDependencies: { ...pick("@types/node"), mytool: `file:${tarball}`, ...pick("typescript", "vitest") },
  };
}

function writeSource(plan: Plan): string {
  const isPlugin = plan.kind === "plugin";
  return `import { command, ${isPlugin ? "topic, " : ""}type Integer } from "mytool";

/** Greets people. */${isPlugin ? `\n@topic("${plan.topic}")` : ""}
export class Greetings {
  /**
   * Says hello.
   *
   * @param name - Who to greet.
   * @param times - How many times.
   * @param loud - Shouts.
   * @example
   * \`${plan.words.join(" ")} Ada --times 2 --loud\`
   */
  @command({ parameters: { times: { minimum: 1, maximum: 100 } } })
  hello(name: string, times: Integer = 1, loud = false): string[] {
    const greeting = \`Hello, \${name}!\`;
    return Array.from({ length: times }, () => (loud ? greeting.toUpperCase() : greeting));
  }
}
`;
}

function writeTest({ words }: Plan): string {
  const id = words
    .slice(1)
    .map((word) => `"${word}"`)
    .join(", ");
  return `import { runCommand } from "mytool/testing";
import { expect, test } from "vitest";

test("greets as often as asked", async () => {
  const { value, stdout } = await runCommand([${id}, "Ada", "--times", "2"]);
  expect(value).toEqual(["Hello, Ada!", "Hello, Ada!"]);
  expect(stdout).toBe("Hello, Ada!\\nHello, Ada!\\n");
});

test("refuses to greet no times", async () => {
  const { exitCode, stderr } = await runCommand([${id}, "Ada", "--times", "0"]);
  expect(exitCode).toBe(2);
  expect(stderr).toContain("--times");
});
`;
}
