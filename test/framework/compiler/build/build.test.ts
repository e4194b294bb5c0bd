import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith, mytool, ROOT, run, start } from "../../../support/cli.js";
import { fixturePath } from "../../support.js";

const PACKAGE = JSON.stringify({
  name: "shop",
  version: "1.0.0",
  type: "module",
  files: ["dist"],
  oclif: { bin: "shop", commands: "./dist/commands", topicSeparator: " " },
});
const source = (name: string) => `/** Does it. @command ${name} */\nexport function act() { return "acted"; }\n`;
const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const generated = (folder: string) => readdirSync(join(folder, "src/commands"), { recursive: true }).sort();
const ids = (folder: string) => Object.keys(JSON.parse(read(folder, "oclif.manifest.json")).commands);

test("the generated files follow a command that is added, renamed or deleted", () => {
  const cwd = folderWith({
    "package.json": PACKAGE,
    "src/a.ts": source("one"),
    "src/deep/b.ts": source("group two"),
    "src/a.test.ts": source("no"),
  });
  expect(mytool(["build"], { cwd }).stdout).toBe("2 commands; 3 generated files changed.\n");
  expect([generated(cwd), ids(cwd)]).toEqual([
    ["group", "group/two.ts", "one.ts"],
    ["group:two", "one"],
  ]);
  expect(mytool(["build", "--check"], { cwd }).status).toBe(0);

  writeFileSync(join(cwd, "src/a.ts"), source("three"));
  rmSync(join(cwd, "src/deep"), { recursive: true });
  expect(mytool(["build", "--check"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("src/commands/three.ts"),
  });
  expect(generated(cwd)).toContain("one.ts");

  mytool(["build"], { cwd });
  expect([generated(cwd), ids(cwd), readdirSync(join(cwd, "dist/commands"))]).toEqual([
    ["three.ts"],
    ["three"],
    ["three.js"],
  ]);
});

test("a hand-written file in src/commands is never removed", () => {
  const cwd = folderWith({ "package.json": PACKAGE, "src/a.ts": source("one"), "src/commands/mine.ts": "// mine" });
  expect(mytool(["build"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("src/commands/mine.ts"),
  });
  expect(read(cwd, "src/commands/mine.ts")).toBe("// mine");
});

test("the output is the same in any folder, zone and locale, and oclif agrees with it and runs it", () => {
  const [here, there] = [
    { TZ: "UTC", LANG: "C" },
    { TZ: "Asia/Tokyo", LANG: "tr_TR.UTF-8" },
  ].map((env) => {
    const cwd = folderWith({
      "package.json": PACKAGE,
      "src/index.ts": source("index"),
      "run.js": 'await (await import("@oclif/core")).execute({ dir: import.meta.url });',
    });
    for (const name of ["cases.ts", "types.ts", "shapes.ts", "documented.ts"])
      cpSync(fixturePath(name), join(cwd, "src", name));
    expect(mytool(["build"], { cwd, env }).status).toBe(0);
    return cwd;
  });
  const ours = read(here, "oclif.manifest.json");
  expect(read(there, "oclif.manifest.json")).toBe(ours);
  expect(ours).not.toContain(here);

  symlinkSync(join(ROOT, "node_modules"), join(here, "node_modules"));
  expect(run(process.execPath, [join(ROOT, "node_modules/oclif/bin/run.js"), "manifest"], { cwd: here }).status).toBe(
    0,
  );
  expect(JSON.parse(read(here, "oclif.manifest.json"))).toEqual(JSON.parse(ours));
  expect(run(process.execPath, ["run.js", "numbers", "-.5", "--y", "-2"], { cwd: here }).stdout).toBe("-0.5\n-2\n");
  expect(
    run(process.execPath, ["run.js", "awkward", "--help"], { cwd: here }).stdout.replaceAll("\u2060", ""),
  ).toContain("Greets <%= name %>");
});

test("oclif agrees with our own manifest", () => {
  const script = `const { Plugin } = require("@oclif/core"); const plugin = new Plugin({ root: ".", type: "core", ignoreManifest: true, errorOnManifestCreate: true }); plugin.load().then(() => console.log(JSON.stringify(plugin.manifest)));`;
  expect(
    JSON.parse(run(process.execPath, ["-e", script], { cwd: ROOT, env: { NODE_ENV: "production" } }).stdout),
  ).toEqual(JSON.parse(read(ROOT, "oclif.manifest.json")));
});

test("--watch rebuilds, and outlives an error", async () => {
  const cwd = folderWith({ "package.json": PACKAGE, "src/a.ts": source("one") });
  const { child, output, ended } = start(["build", "--watch"], { cwd });
  try {
    await vi.waitFor(() => expect(output.stderr).toContain("Watching"), 60_000);
    writeFileSync(join(cwd, "src/a.ts"), source("Not A Name!"));
    await vi.waitFor(() => expect(output.stderr).toContain("cannot be a name"), 60_000);
    writeFileSync(join(cwd, "src/a.ts"), source("two"));
    await vi.waitFor(() => expect(ids(cwd)).toEqual(["two"]), 60_000);
  } finally {
    child.kill("SIGINT");
  }
  expect((await ended).status).toBe(130);
  expect(existsSync(join(cwd, "src/commands/one.ts"))).toBe(false);
});

test.for([["build"], ["docs", "--project"], ["mcp", "--project"], ["plugins", "link"]])(
  "%s names a damaged package.json, and tells a file from a folder",
  (words) => {
    const cwd = folderWith({ "cut/package.json": "{", "list/package.json": "[]", "a.ts": "" });
    for (const name of ["cut", "list"])
      expect(mytool([...words, name], { cwd }).stderr).toContain(`${join(cwd, name, "package.json")} is damaged`);
    expect(mytool([...words, "a.ts"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('use "mytool run a.ts"'),
    });
  },
);
