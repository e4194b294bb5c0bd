// The files of a new plugin or CLI.
import type { PackageJson } from "../../runtime/program/package.js";
import type { Files } from "../../util/update-folder.js";
import { listFirstSteps, type Plan } from "./plan.js";

/** What the `bin` script of an own CLI loads, from the package's folder. */
export const CLI_RUNTIME = "dist/mytool/runtime/cli.mjs";

/**
 * @param host - mytool's own package.json, whose versions of the tools are known to work together.
 * @param tarball - The path in the new package of its copy of mytool.
 */
export function generateScaffold(plan: Plan, host: PackageJson, tarball: string): Files {
  return new Map([
    ["package.json", formatJson(describePackage(plan, host, tarball))],
    ["tsconfig.json", formatJson(TSCONFIG)],
    [".gitignore", "node_modules/\ndist/\n/*.tgz\n"],
    ["README.md", writeReadme(plan, tarball)],
    ...(plan.kind === "cli" ? [["bin/run.cjs", writeLauncher(plan.name)] as const] : []),
    ["src/greetings.ts", writeSource(plan)],
    ["test/greetings.test.ts", writeTest(plan)],
  ]);
}

/** The `bin` script of an own CLI. Its check of Node's version is that of mytool's own bin/run.js. */
export function writeLauncher(name: string): string {
  return `#!/usr/bin/env node
const [major, minor] = process.versions.node.split(".").map(Number);
if (!(major > 22 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19))) {
  console.error(\`${name} needs Node 20.19 or a later 20.x, or Node 22.13 or later. This is Node \${process.versions.node}.\`);
  process.exit(1);
}
require("../${CLI_RUNTIME}");
`;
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

function describePackage(plan: Plan, host: PackageJson, tarball: string): object {
  const { kind, name } = plan;
  const versions = { ...host.dependencies, ...host.devDependencies };
  const pick = (...names: string[]): object => Object.fromEntries(names.map((tool) => [tool, versions[tool]]));
  return {
    name,
    version: "0.1.0",
    description: "Greets people.",
    type: "module",
    engines: host.engines,
    ...(plan.kind === "cli"
      ? { bin: { [name]: "bin/run.cjs" }, files: ["bin", "dist"] }
      : {
          oclif: {
            commands: "./dist/commands",
            topicSeparator: " ",
            topics: { [plan.topic]: { description: "Greets people." } },
          },
          mytool: { syncTopics: true },
          files: ["dist", "oclif.manifest.json"],
        }),
    scripts: {
      build: "mytool build",
      docs: "mytool docs --project .",
      // npm warns each user who installs a package that has a `prepare` script, and a program's users run npm themselves.
      [kind === "cli" ? "prepack" : "prepare"]: "mytool build",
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

function writeReadme(plan: Plan, tarball: string): string {
  const isCli = plan.kind === "cli";
  const sharing = isCli
    ? "`npm pack` makes a tarball for `npm install --global`. It needs Node and nothing else."
    : "`mytool plugins install` takes this folder, its git URL, or the tarball that `npm pack` makes.";
  const generated = isCli
    ? ""
    : "\n`src/commands` and `oclif.manifest.json` are generated: commit them, and do not edit them.\n";
  return `# ${plan.name}

${isCli ? "A command-line program, built with mytool." : "A plugin for mytool."}

\`\`\`sh
${listFirstSteps(plan).join("\n")}
\`\`\`

Add \`--help\` to see a command's options, \`--interactive\` to be asked for them, or \`--json\` for a script.
\`${plan.words[0]} gui\` opens a form in the browser.

## Adding a command

Decorate a method with \`@command()\`, or tag an exported function \`@command\`, in any file under \`src\`. Its signature
gives the arguments and flags, and its doc comment the help.
${generated}
| script | what it does |
|---|---|
| \`npm run build\` | Builds the commands. With \`-- --watch\`, it does so at each change. |
| \`npm test\` | Builds, and runs the tests. |
| \`npm run typecheck\` | Checks the types. |
| \`npm run docs\` | Prints a command reference. |

## Sharing it

${sharing}

\`${tarball}\` is the mytool that builds this package. Commit it: the package named mytool in the npm
registry is another project.
`;
}
