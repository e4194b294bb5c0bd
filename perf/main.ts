// `npm run perf -- <name> [words]` runs perf/<name>/index.ts.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";

const names = readdirSync("perf").filter((name) => existsSync(`perf/${name}/index.ts`));
const [name, ...words] = process.argv.slice(2);

if (name === undefined || !names.includes(name)) {
  console.error(`Usage: npm run perf -- <${names.join("|")}>`);
  process.exit(2);
}

// Node reads this certificate file at every start, which adds the same time to both sides and flatters a ratio.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
const { status } = spawnSync(process.execPath, ["scripts/run.js", `perf/${name}/index.ts`, ...words], {
  stdio: "inherit",
  env,
});
process.exitCode = status ?? 1;
