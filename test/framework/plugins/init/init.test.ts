import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mytool } from "../../../support/cli.js";

test.for([
  ["Café ${x} `Crème`", "cafe-x-creme", "cafe-x-creme"],
  ["mytool-plugin-sync", "mytool-plugin-sync", "my-sync"],
  ["mytool", "mytool-plugin", "plugin"],
] as const)("the folder %j gives the package %s and the topic %s", ([folder, name, topic]) => {
  const cwd = folderWith();
  const report = JSON.parse(mytool(["init", folder, "--json"], { cwd }).stdout);
  expect(report.nextSteps.at(-1)).toBe(`mytool ${topic} hello Ada`);
  expect(JSON.parse(readFileSync(join(cwd, folder, "package.json"), "utf8")).name).toBe(name);
  for (const file of report.files) expect(existsSync(join(cwd, folder, file))).toBe(true);
});

test.for([
  [["."], "is not empty"],
  [["notes.txt"], "is a file"],
  [["new", "--cli", "My Shop"], "cannot name a program"],
  [["new", "--cli", "../shop"], "cannot name a program"],
  [["new", "--cli", "mytool"], "is taken"],
] as const)("init %j is refused, and writes nothing", ([argv, cause]) => {
  const cwd = folderWith({ "notes.txt": "mine" });
  expect(mytool(["init", ...argv], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(readdirSync(cwd)).toEqual(["notes.txt"]);
});
