import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { LAYERS } from "../../eslint.config.js";
import { ROOT } from "../support/cli.js";

const listFolders = (path: string) =>
  readdirSync(join(ROOT, "src/framework", path), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? entry.name : [],
  );

test("every folder of the framework has its place in the order that ESLint enforces", () => {
  expect(listFolders(".").sort()).toEqual(Object.keys(LAYERS).sort());
  for (const [layer, folders] of Object.entries<string[]>(LAYERS))
    if (folders.length > 0) expect(listFolders(layer).sort(), layer).toEqual(folders.toSorted());
});

test.each([
  ["spec/names.ts", 'await import("../runtime/run/route.js");', 1],
  ["runtime/bind/bind.ts", 'import type {} from "../run/route.js";', 1],
  ["frontends/mcp/tools.ts", 'await import("../../compiler/extract/extract.js");', 1],
  ["commands/gui.ts", 'await import("../../lib/columns/index.js");', 1],
  ["commands/gui.ts", 'await import("../compiler/extract/extract.js");', 0],
])("in %s, %s has %i faults", async (file, code, count) => {
  const rule = "import-x/no-restricted-paths";
  const overrideConfig = { languageOptions: { parserOptions: { projectService: false } } };
  const eslint = new ESLint({ cwd: ROOT, overrideConfig, ruleFilter: ({ ruleId }) => ruleId === rule });
  const [result] = await eslint.lintText(code, { filePath: `src/framework/${file}` });
  expect(result!.messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill(rule));
});
