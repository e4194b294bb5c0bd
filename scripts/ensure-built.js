// Installs and builds whatever is missing or older than its source, so that `npm start` and `npm test` work on a
// fresh clone. It uses no dependency, and writes to stderr only, since stdout belongs to the command that follows.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

process.chdir(join(import.meta.dirname, ".."));
const LOCK = ".build-lock";
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** A folder's own time counts, since only that shows a removed file. */
function newestUnder(folder) {
  const times = readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return modified(path);
    return folder.startsWith("native") && entry.name === "build" ? 0 : newestUnder(path);
  });
  return Math.max(modified(folder), ...times);
}

/** By content, as file times say nothing after a copy or a checkout. npm writes its own record last. */
function isInstalled() {
  const readPackages = (path) => JSON.parse(readFileSync(path, "utf8")).packages;
  const wanted = Object.entries(readPackages("package-lock.json")).filter(([path, { optional }]) => path && !optional);
  try {
    const installed = readPackages("node_modules/.package-lock.json");
    return wanted.every(([path, { version }]) => installed[path]?.version === version && existsSync(path));
  } catch {
    return false;
  }
}

function isBuilt() {
  const settings = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.types.json"].map(modified);
  return modified("dist/.built") >= Math.max(...settings, ...["src", "scripts", "native"].map(newestUnder));
}

/** Both sides of `npm start | npm start` come here at once, and one must wait for the other. */
async function takeLock() {
  for (;;) {
    try {
      writeFileSync(LOCK, String(process.pid), { flag: "wx" });
      return process.on("exit", () => rmSync(LOCK, { force: true }));
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
    }
    await sleep(200);
    if (isAbandoned()) rmSync(LOCK, { force: true });
  }
}

function isAbandoned() {
  try {
    const pid = Number(readFileSync(LOCK, "utf8"));
    // After a restart, the number may be another process's.
    const isOld = Date.now() - modified(LOCK) > (pid > 0 ? 900_000 : 2000);
    return isOld || (pid > 0 && !process.kill(pid, 0));
  } catch (error) {
    return error.code === "ESRCH";
  }
}

function npm(...words) {
  const { status } = spawnSync("npm", words, { stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled() || !isBuilt()) {
  await takeLock();
  if (!isInstalled()) {
    rmSync("dist/.built", { force: true });
    // The level is named, or `npm start --silent` would hide why an install failed.
    npm("ci", "--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error");
  }
  if (!isBuilt()) npm("run", "--silent", "build");
}
