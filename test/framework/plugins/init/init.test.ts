import { existsSync, linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runCommand } from "mytool/testing";
import { expect, test } from "vitest";
import { packMytool } from "../../../../src/framework/plugins/init/pack-mytool.js";
import { planPlugin, type InitReport } from "../../../../src/framework/plugins/init/plan.js";
import { folderWith, ROOT, run } from "../../../support/cli.js";
import { build } from "../../compiler/build/support.js";

test.for([
  ["Café ${x} `Crème`", "cafe-x-creme", "cafe-x-creme"],
  ["mytool-plugin-sync", "mytool-plugin-sync", "my-sync"],
  ["mytool", "mytool-plugin", "plugin"],
] as const)("the folder %j gives the package %s and the topic %s", ([folder, name, topic]) => {
  expect(planPlugin(join("/projects", folder), ["sync"])).toMatchObject({ name, words: ["mytool", topic, "hello"] });
});

test("a new plugin is written, and builds as it stands", async () => {
  const cwd = folderWith();
  const root = join(cwd, "mytool-plugin-sync");
  const report = (await runCommand<InitReport>(["init", "mytool-plugin-sync"], { root: ROOT, cwd })).value!;
  expect(report.nextSteps.at(-1)).toBe("mytool my-sync hello Ada");
  expect(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).name).toBe("mytool-plugin-sync");
  for (const file of report.files) expect(existsSync(join(root, file))).toBe(true);
  const changed = ["src/commands/my-sync/hello.ts", "oclif.manifest.json"];
  expect(await build(root)).toMatchObject({ commands: ["my-sync hello"], changed, warnings: [] });
});

test("the copy of mytool holds what its package.json lists, with no script run and no hard link", async () => {
  const files = ["bin", "dist", "!dist/.*", "native", "!native/*/build", "prebuilds", "tsdoc.json"];
  const home = folderWith({
    "package.json": JSON.stringify({ version: "1.2.3", files, scripts: { prepare: "exit 1" } }),
    ...Object.fromEntries(
      ["dist/a.js", "dist/.built", "native/x/build/x.o", "src/a.ts", "tsdoc.json"].map((path) => [path, path]),
    ),
  });
  linkSync(join(home, "dist/a.js"), join(home, "dist/b.js"));
  const [path, bytes] = await packMytool({ home, announce: () => undefined });
  expect(path).toBe("vendor/mytool-1.2.3.tgz");
  const listing = run("tar", ["-tzvf", "-"], { input: bytes }).stdout;
  expect(listing.match(/(?<=^-.* package\/)\S+$/gm)).toEqual(["package.json", "dist/a.js", "dist/b.js", "tsdoc.json"]);
});

test.for([
  [["."], "is not empty"],
  [["notes.txt"], "is a file"],
  [["new", "--cli", "My Shop"], "cannot name a program"],
  [["new", "--cli", "../shop"], "cannot name a program"],
  [["new", "--cli", "mytool"], "is taken"],
] as const)("init %j is refused, and writes nothing", async ([argv, cause]) => {
  const cwd = folderWith({ "notes.txt": "mine" });
  const result = await runCommand(["init", ...argv], { root: ROOT, cwd });
  expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
  expect(readdirSync(cwd)).toEqual(["notes.txt"]);
});
