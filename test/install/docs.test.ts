// The pages that have `console install` blocks, which need the npm registry or make an executable. Here each such page is
// played whole. `npm test` plays its other blocks.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needsInstall, PAGES, readSteps } from "../docs/steps.js";
import { playSteps } from "../docs/transcript.js";
import { folderWith, ROOT, run } from "../support/cli.js";

const pages = PAGES.map((page) => [page, readSteps(readFileSync(join(ROOT, page), "utf8"))] as const);

test.for(pages.filter(([, steps]) => steps.some(needsInstall)))("%s", { timeout: 900_000 }, async ([, steps]) => {
  const faults = await playSteps(steps);
  expect(faults.length, `\n${faults.join("\n")}\n`).toBe(0);
});

// mytool does not check types, so a recipe could run and still show errors in the reader's editor.
test("the sources in the pages for authors pass strict type checking", () => {
  const files = pages
    .filter(([page]) => /^docs\/(guide|types|command-line|results|cookbook)\.md$/.test(page))
    .flatMap(([page, steps]) =>
      steps.flatMap((step) => (step.kind === "file" ? [[`${page}/${step.path}`, step.content]] : [])),
    );
  const compilerOptions = {
    ...JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")).compilerOptions,
    paths: { mytool: [join(ROOT, "dist/types/index.d.ts")] },
  };
  const cwd = folderWith({
    ...Object.fromEntries(files),
    "package.json": '{ "type": "module" }',
    // The checkout does not have NestJS.
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["docs"], exclude: ["**/nest"] }),
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  expect(run(process.execPath, [tsc], { cwd })).toMatchObject({ status: 0, stdout: "" });
});
