import { readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { OPTION_TAGS } from "../../../../src/framework/compiler/extract/option-table.js";
import { folderWith, mytool, ROOT, run } from "../../../support/cli.js";
import { runMytool } from "../../compiler/build/support.js";

const SOURCE = `
import type { Integer, Secret } from "mytool";
/**
 * Greets.
 * @param name - Whom.
 * @param options - How.
 * @command
 */
export function greet(name: string, { times = 1, token = "hunter2" }: {
  /** How often.
   * @minimum 1 */
  times?: Integer;
  /** The key. */
  token?: Secret;
} = {}) {}
`;

async function listCommands(words: string[], cwd: string): Promise<string[]> {
  const { status, stdout, stderr } = await runMytool(["schema", ...words], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout).commands.map(({ id }: any) => id);
}

let project: string;
beforeAll(async () => {
  project = folderWith({
    "package.json": '{"name":"greeter","version":"2.0.0","type":"module","oclif":{"commands":"./dist/commands"}}',
    "src/greet.ts": SOURCE,
  });
  expect((await runMytool(["build"], { cwd: project })).status).toBe(0);
});

test("the snapshot is the same on stdout, under --json and in a file, and holds no machine path or secret", async () => {
  const { stdout } = await runMytool(["schema"], { cwd: project });
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    program: { name: "greeter", version: "2.0.0", words: ["mytool"] },
    commands: [{ version: 1, id: "greet", positionals: ["name"], inputSchema: { required: ["name"] } }],
  });
  expect((await runMytool(["schema", "--json"], { cwd: project })).stdout).toBe(stdout);
  await runMytool(["schema", "--output", "out/schema.json"], { cwd: project });
  expect(readFileSync(join(project, "out/schema.json"), "utf8")).toBe(stdout);
  expect(stdout).not.toContain(project);
  expect(stdout).not.toContain("hunter2");
  expect((await runMytool(["schema"], { cwd: ROOT })).stdout).not.toContain(ROOT);
});

test("inside a package with commands, or with --project, it is that package; elsewhere it is mytool", async () => {
  const other = folderWith({ "package.json": '{"dependencies":{"mytool":"*"}}' });
  expect(await listCommands([], join(project, "src"))).toEqual(["greet"]);
  expect(await listCommands(["--project", project], other)).toEqual(["greet"]);
  expect(await listCommands([], other)).toContain("columns sort");
});

test("the user's plugins are left out unless they are asked for", () => {
  const cwd = folderWith();
  const env = { XDG_DATA_HOME: folderWith() };
  const before = mytool(["schema"], { cwd, env }).stdout;
  expect(mytool(["plugins", "link", project], { cwd, env }).status).toBe(0);
  expect(mytool(["schema"], { cwd, env }).stdout).toBe(before);
  const { commands } = JSON.parse(mytool(["schema", "--plugins"], { cwd, env }).stdout);
  expect(commands.map(({ id }: { id: string }) => id)).toEqual(expect.arrayContaining(["greet", "columns sort"]));
  expect(mytool(["docs", "--plugins"], { cwd, env }).stdout).toContain("mytool greet <name>");
});

test("a package that is not built is an error, not a reason to describe mytool", async () => {
  const cwd = folderWith({ "package.json": '{"name":"fresh","oclif":{},"devDependencies":{"mytool":"*"}}' });
  expect(await runMytool(["schema"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("fresh is not built"),
  });
});

test("a build that is older than its source gives a warning", async () => {
  const later = new Date(Date.now() + 60_000);
  utimesSync(join(project, "src/greet.ts"), later, later);
  expect((await runMytool(["schema"], { cwd: project })).stderr).toContain("newer than its build");
});

test("with the shipped tsdoc.json, TypeDoc knows every tag that the build reads", () => {
  const tags = [...OPTION_TAGS.keys()];
  const cwd = folderWith({
    "index.ts": tags.map((tag) => `/**\n * Does.\n * @${tag}\n */\nexport function ${tag}Tag(): void {}`).join("\n"),
    "package.json": '{"name":"tags"}',
    "tsconfig.json": '{"compilerOptions":{"types":[],"lib":["es5"]}}',
    "tsdoc.json": JSON.stringify({
      extends: [join(ROOT, "node_modules/typedoc/tsdoc.json"), join(ROOT, "tsdoc.json")],
    }),
  });
  const words = [
    join(ROOT, "node_modules/typedoc/bin/typedoc"),
    "index.ts",
    "--emit",
    "none",
    // Links to sources need a git remote, and have nothing to do with tags.
    "--disableSources",
    "--treatWarningsAsErrors",
  ];
  const { status, stdout, stderr } = run(process.execPath, words, { cwd });
  expect(status, stdout + stderr).toBe(0);
  expect(tags).toContain("command");
});

test("--output refuses a folder", async () => {
  expect(await runMytool(["schema", "--output", "."], { cwd: folderWith() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(". is a folder"),
  });
});
