import type { Pair } from "../plan/pair.js";
import type { SyncOptions } from "../sync-options.js";
import { findName, toText, type RawPath } from "../walk/paths.js";
import { compileExpression } from "./expressions.js";
import { compileGlobs } from "./globs.js";
import { ASIDE_SUFFIX, LOCK_FOLDER } from "./own-names.js";
import { listTracked } from "./tracked.js";

/** Which paths a sync may act on. A folder is asked about before its content. */
export interface Selection {
  /** Whether to copy a file of the source, or to go into a folder of it. */
  isCopied(path: RawPath, isFolder: boolean): boolean;
  /** Whether to delete a file found only in the destination, or to go into such a folder. */
  isDeleted(path: RawPath, isFolder: boolean): boolean;
  /** Whether a folder is wanted for its own sake, and not only for the files in it that pass the filters. */
  isFolderWanted(path: RawPath): boolean;
}

export async function compileSelection(pair: Pair, options: SyncOptions): Promise<Selection> {
  const { repo1 = false, repo2 = false, exclude = [] } = options;
  const mayDelete = options.noDeletion !== true && options.copy1to2 !== true;
  const filter = compileFilter(options.filter, "--filter");
  const filterCopy = compileFilter(options.filterCopy, "--filter-copy");
  const isExcluded = await compileGlobs(exclude, "--exclude");
  const trackedInSource = repo1 ? await listTracked(pair.source) : undefined;
  const trackedInDestination = repo2 && pair.destinationExists ? await listTracked(pair.destination) : undefined;
  const reserved = [...pair.reserved];

  const passesFilter = (path: RawPath): boolean => filter === undefined || filter(toText(path).toLowerCase());
  const passesFilterCopy = (path: RawPath): boolean => filterCopy === undefined || filterCopy(toText(path));
  const isSeen = (path: RawPath, isFolder: boolean): boolean =>
    !(isFolder && findName(path) === LOCK_FOLDER) &&
    !reserved.some((own) => path === own || path.startsWith(own + ASIDE_SUFFIX)) &&
    !((repo1 || repo2) && /(^|\/)\.(git|svn)$/.test(path)) &&
    isExcluded?.(path, isFolder) !== true &&
    (isFolder || passesFilter(path));

  return {
    isCopied: (path, isFolder) =>
      isSeen(path, isFolder) && trackedInSource?.has(path) !== false && (isFolder || passesFilterCopy(path)),
    isDeleted: (path, isFolder) => mayDelete && isSeen(path, isFolder) && trackedInDestination?.has(path) !== false,
    isFolderWanted: (path) => passesFilter(path) && passesFilterCopy(path),
  };
}

function compileFilter(filter: SyncOptions["filter"], flag: string): ((path: string) => boolean) | undefined {
  if (filter === undefined || typeof filter === "function") return filter;
  const expression = compileExpression(filter, flag);
  return (path) => expression.test(path);
}
