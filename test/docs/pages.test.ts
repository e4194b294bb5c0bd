// One page alone: npx vitest run test/docs -t docs/guide.md
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.js";
import { findBrokenLinks } from "./links.js";
import { needsInstall, PAGES, readSteps } from "./steps.js";
import { matchesOutput, playSteps } from "./transcript.js";
import { openUserShell } from "./user-shell.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

describe.for(PAGES)("%s", (page) => {
  const steps = readSteps(read(page)).filter((step) => !needsInstall(step));

  test("has no broken link", () => {
    expect(findBrokenLinks(join(ROOT, page))).toEqual([]);
  });

  if (steps.some(({ kind }) => kind !== "file"))
    test("prints what its transcripts and examples say", { timeout: 300_000 }, async () => {
      const faults = await playSteps(steps, page.startsWith("examples/") ? join(ROOT, dirname(page)) : undefined);
      expect(faults.length, `\n${faults.join("\n")}\n`).toBe(0);
    });
});

test("the README shows the file that it runs, as it is", () => {
  const path = "examples/greet.ts";
  expect(readSteps(read("README.md"))[0]).toMatchObject({ path, content: read(path) });
});

// The build checks that each command's examples parse. Here the first of each is run.
describe("the first example in the help of", () => {
  const commands = Object.values<any>(JSON.parse(read("oclif.manifest.json")).commands);
  const examples = new Map<string, string>(commands.map(({ spec }) => [spec.id, spec.examples[0].lines.join("\n")]));
  /** These take one plugin through its life, in order. */
  const PLUGIN_COMMANDS = ["init", "build", "plugins link", "plugins uninstall", "plugins install"];
  // The form serves until it is stopped, and opens a browser: test/framework/frontends/form starts it.
  const others = [...examples.keys()].filter((id) => id !== "gui" && !PLUGIN_COMMANDS.includes(id));

  const shell = openUserShell();
  afterAll(shell.close);
  async function succeed(folder: string, script: string) {
    expect(await shell.run(`cd '${resolve(shell.folder, folder)}'`)).toEqual({ status: 0, output: "" });
    const result = await shell.run(`(set -e -o pipefail\n${script}\n)`);
    expect(result?.status, `${script}\n${result?.output}`).toBe(0);
  }
  async function runExample(id: string, folder: string) {
    expect(examples.get(id)).toContain(`mytool ${id}`);
    await succeed(folder, examples.get(id)!);
  }

  test.for(others)("%s", async (id) => {
    const files = {
      "work/package.json": "{}",
      "work/node_modules/a": "",
      "work/parcels.ts": read("examples/parcels.ts"),
    };
    await runExample(id, join(folderWith(files), "work"));
  });

  test(PLUGIN_COMMANDS.join(", "), async () => {
    await runExample("init", ".");
    await runExample("build", "my-plugin");
    await runExample("plugins link", ".");
    await runExample("plugins uninstall", ".");
    // Without its scripts and dependencies, the plugin packs and installs with no registry.
    const path = join(shell.folder, "my-plugin/package.json");
    const pack = { ...JSON.parse(readFileSync(path, "utf8")), scripts: {}, dependencies: {}, version: "1.0.0" };
    writeFileSync(path, JSON.stringify(pack));
    await succeed(".", "npm pack --silent ./my-plugin");
    await runExample("plugins install", ".");
  });
});

describe("the checks themselves", () => {
  const fence = (info: string, ...lines: string[]) => ["```" + info, ...lines, "```", ""].join("\n");
  const play = (...blocks: string[]) => playSteps(readSteps(blocks.join("\n")));

  test.for([
    ["a\nb\n", "a\nb\n", true],
    ["a\n", "a\nb\n", false],
    ["", "a\n", false],
    ["a\n", "", false],
    ["a\n...\nd\n", "a\nb\nc\nd\n", true],
    ["a\n...\nd\n", "a\nd\n", true],
    ["a\n...\nd\n", "a\nd\ne\n", false],
    ["took ... ms\n", "took 1.5 ms\n", true],
    ["took ... ms\n", "took 1\n2 ms\n", false],
    ["a.c\n", "abc\n", false],
  ] as const)("%j against %j is %s", ([expected, actual, isMatch]) => {
    expect(matchesOutput(expected, actual)).toBe(isMatch);
  });

  test("blocks share a folder and a shell, and a file is written where it stands", async () => {
    const page = [
      fence('txt title="in/a.txt"', "it's one"),
      fence("console", "$ cd in; cat \\", "  a.txt", "it's one", "$ mytool nonsense", "...nonsense...", "..."),
      fence('txt title="in/a.txt"', "two"),
      fence("console", "$ cat a.txt; false", "two", "$ echo $?", "1"),
      fence("sh", "$ exit"),
    ];
    expect(await play(...page)).toEqual([]);
  });

  test("a wrong transcript fails, with its line", async () => {
    expect(await play(fence("console", "$ echo a", "b", "$ exit"))).toEqual([
      expect.stringContaining("line 2: $ echo a"),
      "line 4: $ exit\nended the shell",
    ]);
  });

  test("a warning of a build is printed by the page's own command", async () => {
    const source = fence('ts title="a.ts"', "/** Waits. @command */", "export function wait(seconds: number) {}");
    const transcript = fence(
      "console",
      "$ mytool run a.ts wait 1 </dev/null",
      'Warning: ..."seconds" has no description...',
    );
    expect(await play(source, transcript)).toEqual([]);
  });

  test.for([
    ["a wrong value", ["[...rand([2])].length; // => 3"], "--- it printed\n2"],
    ["an exception", ["rand([-1]);"], "exit code 1"],
    [
      "a failed test",
      ['import { expect, test } from "vitest";', 'test("a", async () => expect(await 1).toBe(2));'],
      "expected 1 to be 2",
    ],
  ] as const)("a library example fails for %s", async ([, lines, message]) => {
    const example = fence("ts", 'import { rand } from "mytool/datasets";', ...lines);
    expect(await play(example)).toEqual([expect.stringContaining(message)]);
  });

  test("a link to no file or no heading is broken", () => {
    const links = "[a](b.md#the-x-flag) [b](b.md#y) [c](c.md) [d](#top) [e](https://example.com) `[f](f.md)`";
    const folder = folderWith({ "a.md": `# Top\n${links}`, "b.md": "## The `x` flag" });
    expect(findBrokenLinks(join(folder, "a.md"))).toEqual(["b.md#y", "c.md"]);
  });
});
