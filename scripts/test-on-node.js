// Runs the test suite, and all that it starts, on another major version of Node: `npm run test:node -- 26`.
// Further arguments go to vitest.
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { fetchPackage } from "./fetch-package.js";

const [major = "", ...vitestArgs] = process.argv.slice(2);
if (!/^\d+$/.test(major)) {
  console.error("Name a major version of Node, as in: npm run test:node -- 26");
  process.exit(2);
}
const bin = join(fetchPackage(`node-${process.platform}-${process.arch}`, major), "bin");

function runNode(...args) {
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  const options = { cwd: join(import.meta.dirname, ".."), env, stdio: "inherit" };
  const { status, error } = spawnSync(join(bin, "node"), args, options);
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

runNode("--print", "`Testing on Node ${process.version}`");
runNode("node_modules/vitest/vitest.mjs", "run", ...vitestArgs);
