import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, posix, win32 } from "node:path";
import { create } from "tar";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addNodeToPath } from "../../../src/framework/plugins/run-tool.js";
import { folderWith, hasProgram, run } from "../../support/cli.js";
import { buildPlugin, commitAll, copyPlugin, editJson, newUser, sourceOf, succeed, writePlugin } from "./fixtures.js";

/** A registry that has nothing, and notes what it is asked for. Another process serves it, since the tests block. */
const REGISTRY = `const server = require("http").createServer((request, response) => {
  require("fs").appendFileSync(process.argv[1], request.url + "\\n");
  response.writeHead(404).end("{}");
}).listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`;

const requests = join(folderWith({ requests: "" }), "requests");
const registry = spawn(process.execPath, ["-e", REGISTRY, requests]);
let env: Record<string, string>;
let first: string;

beforeAll(async () => {
  const port = Number(await once(registry.stdout, "data"));
  env = { npm_config_registry: `http://127.0.0.1:${port}/`, npm_config_cache: folderWith() };
  first = await buildPlugin("first", { "src/a.ts": sourceOf("one", "first") }, { files: ["dist"] });
  rmSync(join(first, "src"), { recursive: true });
});
afterAll(() => void registry.kill());

/** As `npm pack` would, without the time that npm takes to start. */
function pack(cwd: string) {
  const file = join(folderWith(), "plugin.tgz");
  create({ cwd, file, prefix: "package", gzip: true, sync: true }, readdirSync(cwd));
  return file;
}

test("a plugin that depends on mytool never gets it from the registry, and outlives its tarball", () => {
  const needs = { dependencies: { mytool: "^9.0.0" }, peerDependencies: { mytool: "*" } };
  const tarball = pack(copyPlugin(first, "@scope/first", needs));
  const user = newUser(undefined, env);
  expect(succeed(user("plugins", "install", tarball)).stdout).toBe("Installed @scope/first 1.0.0: first\n");
  rmSync(tarball);
  succeed(user("plugins", "install", copyPlugin(first, "second", { peerDependencies: { mytool: "^9" } })));
  expect(user("first").stdout).toBe("one: first\n");
  expect(readFileSync(requests, "utf8")).toBe("");
  const imported = 'console.log(typeof (await import("mytool")).command)';
  const cwd = join(user.plugins, "node_modules/second");
  expect(run(process.execPath, ["--input-type=module", "-e", imported], { cwd }).stdout).toBe("function\n");

  succeed(user("plugins", "uninstall", "@scope/first"));
  expect(existsSync(join(user.plugins, "node_modules/@scope/first"))).toBe(false);
  expect(readdirSync(join(user.plugins, "tarballs"))).toEqual([expect.stringMatching(/^second-/)]);
  expect(user("first")).toMatchObject({ stdout: "one: first\n", stderr: "" });
});

test.runIf(hasProgram("git"))("repositories are built by the running mytool, at the revision asked for", () => {
  const tools = { scripts: { prepare: "mytool build" }, devDependencies: { mytool: "^0.1.0" }, files: ["dist"] };
  const [a, b] = ["a", "b"].map((name) => writePlugin(name, { "src/a.ts": sourceOf("old", name) }, tools)) as [
    string,
    string,
  ];
  const [urlA, urlB] = [commitAll(a), commitAll(b)];
  run("git", ["tag", "v1"], { cwd: a });
  writeFileSync(join(a, "src/a.ts"), "not TypeScript: @command (");
  commitAll(a);

  const user = newUser(undefined, env);
  succeed(user("plugins", "install", `${urlA}#v1`));
  succeed(user("plugins", "install", urlB));
  expect(user("plugins", "install", urlA)).toMatchObject({ status: 1, stderr: expect.stringContaining("src/a.ts:1") });
  expect([user("a").stdout, user("b").stdout]).toEqual(["old: a\n", "old: b\n"]);
  expect(readFileSync(requests, "utf8")).toBe("");
});

test("a version that cannot be used leaves the earlier one in place", () => {
  const user = newUser(undefined, env);
  succeed(user("plugins", "install", first));
  const newer = copyPlugin(first, "first");
  editJson(join(newer, "dist/mytool/index.json"), (index) => (index.version = 99));
  expect(user("plugins", "install", newer)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("newer mytool"),
  });
  const plain = pack(folderWith({ "package.json": '{"name": "plain", "version": "1.0.0"}' }));
  expect(user("plugins", "install", plain)).toMatchObject({ status: 1, stderr: expect.stringContaining("plugin") });
  expect(user("first")).toMatchObject({ stdout: "one: first\n", stderr: "" });
  expect(existsSync(join(user.plugins, "node_modules/plain"))).toBe(false);
  expect(readdirSync(join(user.plugins, "tarballs"))).toHaveLength(1);
});

test.for([
  ["mytool", 2, "not this program"],
  ["mytool@latest", 2, "not this program"],
  ["other@npm:mytool", 2, "is not a folder, a tarball"],
  ["./missing", 2, "There is no file or folder"],
  ["plugins/missing", 2, "There is no file or folder"],
  ["missing.tgz", 2, "There is no file or folder"],
  ["", 2, "is not a folder, a tarball"],
  ["git+file:///no/such/repository", 1, "Cannot clone"],
  ["unheard-of", 1, "404"],
] as const)("install refuses %j", ([source, status, cause]) => {
  const user = newUser(undefined, env);
  expect(user("plugins", "install", source)).toMatchObject({ status, stderr: expect.stringContaining(cause) });
  expect(readFileSync(requests, "utf8").replaceAll("/unheard-of\n", "")).toBe("");
});

test.for([
  [win32, { Path: "C:\\git", A: "a" }, "C:\\node\\node.exe", { PATH: "C:\\git;C:\\node", A: "a" }],
  [posix, { Path: "other", PATH: "/bin" }, "/node/node", { Path: "other", PATH: "/bin:/node" }],
  [posix, {}, "/node/node", { PATH: "/node" }],
] as const)("npm and git get the user's PATH and Node's folder (%#)", ([path, given, node, expected]) => {
  expect(addNodeToPath(given, node, path)).toEqual(expected);
});
