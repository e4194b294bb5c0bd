// From a folder that a user names to the package that it belongs to.
import { UsageError } from "../errors/errors.js";
import { fs } from "../files/fs.js";
import { quoteForShell } from "../text/shell.js";
import { findFolderHolding } from "./package.js";

/** The real path of a folder that must exist. */
export function resolveFolder(folder: string): string {
  const stats = fs.statSync(folder, { throwIfNoEntry: false });
  if (stats === undefined) throw new UsageError(`There is no folder ${folder}.`);
  if (stats.isDirectory()) return fs.realpathSync(folder);
  const advice = /\.[cm]?[jt]sx?$/.test(folder) ? ` For one file, use "mytool run ${quoteForShell(folder)}".` : "";
  throw new UsageError(`${folder} is a file, not a package's folder.${advice}`);
}

/** The package that is this folder, or holds it. */
export function findProject(folder: string): string {
  const root = findFolderHolding("package.json", resolveFolder(folder));
  if (root !== undefined) return root;
  throw new UsageError(`There is no package.json in ${folder} or above it. For one file, use "mytool run FILE".`);
}
