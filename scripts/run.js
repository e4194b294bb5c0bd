// Runs one of the project's TypeScript scripts: Node 20 cannot do so by itself.
import { mkdirSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const script = resolve(process.argv[2]);
const folder = join(import.meta.dirname, "..", "dist");
const outfile = join(folder, `.${basename(script, ".ts")}-${process.pid}.js`);

mkdirSync(folder, { recursive: true });
await build({
  entryPoints: [script],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  external: ["mytool", "mytool/*"],
});
process.on("exit", () => rmSync(outfile, { force: true }));
process.argv.splice(1, 2, script);
await import(pathToFileURL(outfile).href);
