import type { Context } from "mytool";
import type { Pair } from "../plan/pair.js";
import type { SyncOptions } from "../sync-options.js";
import { findName, findParent, joinPath, toText, type RawPath } from "../walk/paths.js";
import { compileExpression } from "./expressions.js";
import { compileGlobs, listNameGlobs, readExcludeFiles, withAlternatives } from "./globs.js";
import { ASIDE_SUFFIX, isDriveFolder, KEPT_FOLDER, LOCK_FOLDER, SYSTEM_GLOBS } from "./own-names.js";
import { listTracked } from "./tracked.js";

type PathTest = (path: RawPath) => boolean;

/** Which paths a sync may act on. A folder is asked about before its content. */
export interface Selection {
  /** Whether to copy a file of the source, or to go into a folder of it. */
  isCopied(path: RawPath, isFolder: boolean): boolean;
  /** Whether to delete a file found only in the destination, or to go into such a folder. */
  isDeleted(path: RawPath, isFolder: boolean): boolean;
  /** Whether a folder is wanted for its own sake, and not only for the files in it that pass the filters. */
  isFolderWanted(path: RawPath): boolean;
  /** Whether a path is left after the globs and `--filter`, whatever a repository tracks. */
  isSeen(path: RawPath, isFolder: boolean): boolean;
  /**
   * Globs for the names of the folders that may be left out, which are not worth reading before `isCopied` is asked.
   * They are only a hint: a miss in either direction costs time, and nothing else.
   */
  readonly unlikelyFolders: readonly RawPath[];
  /** The filters that were given, by their flags. */
  readonly filters: ReadonlyMap<string, PathTest>;
}

export async function compileSelection(pair: Pair, options: SyncOptions, context?: Context): Promise<Selection> {
  const { repo1 = false, repo2 = false, exclude = [], excludeFrom = [] } = options;
  const mayDelete = options.noDeletion !== true && options.copy1to2 !== true;
  const filter = compileFilter(options.filter, "--filter");
  const filterCopy = compileFilter(options.filterCopy, "--filter-copy");
  const globs = [...withAlternatives(exclude, "--exclude"), ...(await readExcludeFiles([excludeFrom].flat(), context))];
  const isExcluded = compileGlobs(globs, "--exclude", context);
  const trackedInSource = repo1 ? await listTracked(pair.source) : undefined;
  const trackedInDestination = repo2 && pair.destinationExists ? await listTracked(pair.destination) : undefined;
  const reserved = [...pair.reserved];
  const isBackupHistory = compileBackupHistory(pair.backupInDestination);

  const passesFilter: PathTest = (path) => filter === undefined || filter(toText(path).toLowerCase());
  const passesFilterCopy: PathTest = (path) => filterCopy === undefined || filterCopy(toText(path));
  const isDriveTop: PathTest = (folder) =>
    folder === "" || [pair.source, pair.destination].some((root) => pair.mounts.isMountPoint(joinPath(root, folder)));
  const isSystemFolder: PathTest = (path) =>
    path === KEPT_FOLDER ||
    findName(path) === LOCK_FOLDER ||
    (isDriveFolder(findName(path)) && isDriveTop(findParent(path)));
  const isSeen = (path: RawPath, isFolder: boolean): boolean =>
    !(isFolder && isSystemFolder(path)) &&
    !reserved.some((own) => path === own || path.startsWith(own + ASIDE_SUFFIX)) &&
    !((repo1 || repo2) && /(^|\/)\.(git|svn)$/.test(path)) &&
    isExcluded?.(path, isFolder) !== true &&
    (isFolder || passesFilter(path));

  const filters = new Map<string, PathTest>();
  if (filter !== undefined) filters.set("--filter", passesFilter);
  if (trackedInSource !== undefined) filters.set("--repo1", (path) => trackedInSource.has(path));
  if (filterCopy !== undefined) filters.set("--filter-copy", passesFilterCopy);
  return {
    isCopied: (path, isFolder) =>
      isSeen(path, isFolder) && trackedInSource?.has(path) !== false && (isFolder || passesFilterCopy(path)),
    isDeleted: (path, isFolder) =>
      mayDelete &&
      isSeen(path, isFolder) &&
      trackedInDestination?.has(path) !== false &&
      !`/${path}/`.includes(`/${KEPT_FOLDER}/`) &&
      !(isFolder && isBackupHistory(path)),
    isFolderWanted: (path) => passesFilter(path) && passesFilterCopy(path),
    isSeen,
    unlikelyFolders: repo1 ? ["*"] : [...SYSTEM_GLOBS, ...(repo2 ? [".git", ".svn"] : []), ...listNameGlobs(globs)],
    filters,
  };
}

function compileFilter(filter: SyncOptions["filter"], flag: string): ((path: string) => boolean) | undefined {
  if (filter === undefined || typeof filter === "function") return filter;
  const expression = compileExpression(filter, flag);
  return (path) => expression.test(path);
}

/**
 * Finds the folders of the destination that hold the backup folder or its forerunners. Those are the folders on its
 * path, and those whose paths differ from them only in their numbers: `attic/day1` for `attic/day2`.
 */
function compileBackupHistory(backupFolder: RawPath | undefined): PathTest {
  if (backupFolder === undefined) return () => false;
  const maskNumbers = (path: RawPath): string => `${path.replace(/\d+/g, "0")}/`;
  const pattern = maskNumbers(backupFolder);
  return (path) => pattern.startsWith(maskNumbers(path));
}
