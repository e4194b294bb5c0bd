// Programs that tests run, such as another Node, come from the npm registry into a cache. As dependencies they would
// replace `node` or `npm` in every script, and each install would pay for them.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

const CACHE = join(import.meta.dirname, "../node_modules/.cache");

/** Installs a package, whichever platform it is for, unless the cache has it. Gives its folder. */
export function fetchPackage(name, version) {
  const folder = join(CACHE, `${name}-${version}`);
  if (!existsSync(folder)) install(`${name}@${version}`, folder);
  return join(folder, "node_modules", name);
}

/** The folder appears whole or not at all, since an install may be interrupted, and two test files may want it at once. */
function install(spec, folder) {
  mkdirSync(CACHE, { recursive: true });
  const partial = mkdtempSync(`${folder}.partial-`);
  try {
    const flags = ["--prefix", partial, "--force", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    execFileSync("npm", ["install", ...flags, spec], { stdio: ["ignore", "ignore", "inherit"] });
    renameSync(partial, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}
