import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mytool } from "../support/cli.js";

// The debugger sees every script that V8 compiles, however it was loaded.
const SPY = `const session = new (require("inspector").Session)();
const urls = [];
session.connect();
session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
session.post("Debugger.enable");
process.on("exit", () => require("fs").writeFileSync(__dirname + "/loaded", urls.join("\\n")));`;

function packagesLoadedBy(argv: string[], cwd = folderWith()) {
  const spy = folderWith({ "spy.cjs": SPY });
  expect(mytool(argv, { cwd, env: { NODE_OPTIONS: `--require "${join(spy, "spy.cjs")}"` } }).status).toBe(0);
  const names = readFileSync(join(spy, "loaded"), "utf8").matchAll(/node_modules\/((?:@[^/]+\/)?[^/]+)/g);
  return [...new Set([...names].map(([, name]) => name))];
}

test.each(["--help", "--version", "ls --help", "ls", "datasets rand 1", "build --help"])(
  "%s loads no package",
  (line) => {
    expect(packagesLoadedBy(line.split(" "))).toEqual([]);
  },
);

test("the compiler is loaded to build a file, and not once it is cached", () => {
  const cwd = folderWith({ "a.ts": "/** Acts. @command */\nexport function act() {}" });
  expect(packagesLoadedBy(["run", "a.ts", "act"], cwd)).toContain("@ts-morph/common");
  expect(packagesLoadedBy(["run", "a.ts", "act"], cwd)).toEqual([]);
});
