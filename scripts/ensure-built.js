// Installs and builds whatever is missing or older than its source, so that `npm start` and `npm test` work on a
// fresh clone. It uses no dependency, and writes to stderr only, since stdout belongs to the command that follows.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function newestUnder(folder) {
  const entries = readdirSync(join(root, folder), { withFileTypes: true });
  const times = entries.map((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return modified(path);
    return folder.startsWith("native") && entry.name === "build" ? 0 : newestUnder(path);
  });
  return Math.max(...times, 0);
}

function npm(...words) {
  const options = { cwd: root, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  const { status } = spawnSync("npm", words, options);
  if (status !== 0) process.exit(status ?? 1);
}

if (modified("node_modules/.package-lock.json") === 0) npm("ci", "--include=dev");

const newestSource = Math.max(modified("package.json"), ...["src", "scripts", "native"].map(newestUnder));
if (modified("dist/.built") < newestSource) npm("run", "--silent", "build");
