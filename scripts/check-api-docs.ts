// Fails if docs/api is not what TypeDoc would write now.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { planUpdate } from "../src/framework/util/update-folder.js";
import { listFiles } from "../src/framework/util/files.js";

const folder = mkdtempSync(join(tmpdir(), "mytool-api-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

const { status } = spawnSync(process.execPath, ["node_modules/typedoc/bin/typedoc", "--out", folder], {
  stdio: "inherit",
});
if (status !== 0) process.exit(status ?? 1);

const pages = new Map(listFiles(folder).map((path) => [path, readFileSync(join(folder, path), "utf8")]));
// The plan is only read, never applied.
const { outdated, surplus } = planUpdate(".", "docs/api", pages, { mayReplace: () => true, mayRemove: () => true });
if (outdated.size + surplus.length > 0) {
  console.error(
    `docs/api is stale: ${[...outdated.keys(), ...surplus].join(", ")}. Run "npm run docs", and commit it.`,
  );
  process.exitCode = 1;
}
