// Runs the test suite, and all that it starts, on Node 24. Further words go to vitest.
// The binary comes from the npm registry into a cache, since as a dependency it would replace `node` in every script.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const root = join(import.meta.dirname, "..");
const name = `node-${process.platform}-${process.arch}`;
const cache = join(root, "node_modules/.cache/node-24");
const bin = join(cache, "node_modules", name, "bin");

function run(program, words, env) {
  const { status, error } = spawnSync(program, words, { cwd: root, env, stdio: "inherit" });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(join(cache, "node_modules/.package-lock.json")))
  run("npm", ["install", "--prefix", cache, "--ignore-scripts", "--no-audit", "--no-fund", `${name}@24`]);

const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
run(join(bin, "node"), ["--print", "`Testing on Node ${process.version}`"], env);
run(join(bin, "node"), ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)], env);
