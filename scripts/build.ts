// Builds the package: the addons, the entry points, and with --types the declarations.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const run = (...words: string[]): unknown => execFileSync(process.execPath, words, { stdio: ["ignore", 2, 2] });

for (const name of readdirSync("dist")) {
  if (name !== "types" && !name.startsWith(".")) rmSync(join("dist", name), { recursive: true });
}
run("native/build.js", "--if-needed");

const libraries = readdirSync("src/lib").filter((name) => existsSync(`src/lib/${name}/index.ts`));
await build({
  entryPoints: {
    index: "src/index.ts",
    ...Object.fromEntries(libraries.map((name) => [name, `src/lib/${name}/index.ts`])),
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
writeFileSync("dist/.built", "");

if (process.argv.includes("--types")) {
  rmSync("dist/types", { recursive: true, force: true });
  run("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json");
  writeFileSync("dist/types/.built", "");
}
