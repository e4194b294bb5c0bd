// Builds the package: the addons, the entry points with their types, and then its own commands, as `mytool build` does.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { buildProject } from "../src/framework/compiler/build/build-project.js";
import { keepEagerCodeTogether } from "../src/framework/compiler/emit/bundle-plugins.js";
import { BUNDLE_DEFAULTS, listExternal } from "../src/framework/compiler/emit/bundle.js";
import { readPackage } from "../src/framework/runtime/program/package.js";
import { bundlePage } from "./bundle-page.js";

async function runNode(...words: string[]): Promise<void> {
  const { stderr } = await promisify(execFile)(process.execPath, words, { maxBuffer: Infinity });
  process.stderr.write(stderr);
}

/** Each group is bundled apart, so that the launcher is not split into a chunk for each thing that it shares. */
async function bundleEntries(...groups: Record<string, string>[]): Promise<void> {
  for (const entryPoints of groups) {
    const chunkNames = `chunks/${Object.keys(entryPoints)[0]}-[name]-[hash]`;
    await build({
      ...BUNDLE_DEFAULTS,
      entryPoints,
      chunkNames,
      outdir: "dist",
      sourcemap: process.env.MYTOOL_SOURCE_MAPS ? "external" : false,
      external: listExternal(readPackage(".")),
      plugins: entryPoints.launcher ? [keepEagerCodeTogether(resolve(entryPoints.launcher))] : [],
    });
  }
}

for (const name of readdirSync("dist"))
  if (!name.startsWith(".build-")) rmSync(join("dist", name), { recursive: true });

const libraries = readdirSync("src/lib").filter((name) => existsSync(`src/lib/${name}/index.ts`));
const others = readdirSync("src").filter((name) => name.endsWith(".ts") && name !== "index.ts");
try {
  const slowSteps = Promise.all([
    runNode("native/build.js", "--if-needed"),
    runNode("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"),
  ]);
  await bundlePage();
  await bundleEntries(
    { index: "src/index.ts", ...Object.fromEntries(libraries.map((name) => [name, `src/lib/${name}/index.ts`])) },
    ...others.map((name) => ({ [name.slice(0, -3)]: `src/${name}` })),
  );
  await Promise.all([slowSteps, buildProject(process.cwd(), { warn: (message) => console.error(`warning: ${message}`) })]);
  writeFileSync("dist/.built", "");
} catch (error) {
  const { message, stdout = "" } = error as Error & { stdout?: string };
  console.error(message, stdout);
  process.exitCode = 1;
}
