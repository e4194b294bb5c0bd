import type { ByteSize, FilePath, FolderPath, Integer } from "mytool";

/** One thing that a sync did, or would do in a dry run. */
export interface SyncOperation {
  /**
   * `copy` a file or a link, `create` a folder, `update` a mode or a time, or `delete`. The rest change nothing: `skip`
   * is for what cannot be copied, such as a FIFO, and `conflict` and `fail` leave the destination out of date.
   */
  readonly action: "copy" | "create" | "update" | "delete" | "skip" | "conflict" | "fail";
  /** The path from the top of either folder, with forward slashes. */
  readonly path: string;
  /**
   * Why: `new`, `size`, `date`, `content`, `type`, `mode`, `extra` or `temporary`, or a problem in words. `renamed`
   * marks both the new path and the old one of something that was renamed, and `linked` a copy made as a hard link.
   */
  readonly reason: string;
  /** The size of the file copied or deleted. It is 0 for anything else, a rename and a hard link included. */
  readonly bytes: number;
}

/** How {@link synchronizeFolder} compares, what it leaves out and what it keeps. */
export interface SyncOptions {
  /** Lists what would be done, and changes nothing. */
  readonly dryRun?: boolean;
  /** Creates the destination if it is missing. */
  readonly createDest?: boolean;
  /** Globs of files and folders that are neither copied nor deleted, such as `*.tmp` or `build/`. */
  readonly exclude?: readonly string[];
  /** Keeps what is found only in the destination. */
  readonly noDeletion?: boolean;
  /** A status file that records what was synced, so that the next run need not scan the destination. */
  readonly fileDate?: FilePath;
  /** Compares the content of every file, changes nothing, and exits with 1 on any difference. */
  readonly check?: boolean;
  /** Files of globs to exclude, one to a line, as in rsync. `-` is standard input. */
  readonly excludeFrom?: readonly FilePath[];
  /** A regular expression searched in the lower-cased relative path. Other files are neither copied nor deleted. */
  readonly filter?: RegExp | string | ((path: string) => boolean);
  /** A regular expression searched in the relative path. Other files are seen, but not copied. */
  readonly filterCopy?: RegExp | string | ((path: string) => boolean);
  /** Copies only the files that git or SVN tracks in the source. */
  readonly repo1?: boolean;
  /** Deletes only the files that git or SVN tracks in the destination. */
  readonly repo2?: boolean;
  /** Does not enter other drives that are mounted in the source. */
  readonly oneFileSystem?: boolean;
  /** Keeps whatever is replaced or deleted in this folder, under the same relative path. */
  readonly backupDir?: FolderPath;
  /**
   * Deletes no more than this many files and folders, and exits with 1 if more are left.
   * @minimum 0
   */
  readonly maxDelete?: Integer;
  /** Replaces a file even when the destination's is newer. */
  readonly overwriteNewer?: boolean;
  /**
   * Deletes and replaces doubtful files for good, and goes ahead with a mass deletion or a drive that the status file
   * does not know.
   */
  readonly force?: boolean;
  /** Only ever copies, as --no-deletion does. */
  readonly copy1to2?: boolean;
  /** Compares the content of all files of equal size, whatever their times. */
  readonly checksum?: boolean;
  /** Scans the destination in spite of the status file, and repairs what was lost. */
  readonly verify?: boolean;
  /**
   * Takes two times for the same if they are no more than this many seconds apart.
   * @minimum 0
   */
  readonly modifyWindow?: Integer;
  /**
   * Up to this size, files of equal size and different times are compared by content. 0 never compares.
   * @defaultValue 1048576
   * @minimum 0
   */
  readonly hashSize?: ByteSize;
  /** Replaces a file only when the sizes differ. This misses an edit that keeps the size. */
  readonly sizeDifferent?: boolean;
  /**
   * An earlier snapshot, to which unchanged files are hard-linked instead of copied. As in rsync, a relative path
   * starts at the destination.
   */
  readonly linkDest?: FolderPath;
  /** Files that are hard links to each other in the source are so in the destination. */
  readonly hardLinks?: boolean;
  /** pyquickhelper's name for `dryRun`. */
  readonly avoidCopy?: boolean;
  /**
   * Takes the place of copying and deleting. It is called for each change in turn, with the two whole paths, and
   * returns true once the change is made: only that is recorded in the status file. False drops the change from the
   * result.
   */
  readonly operations?: (
    operation: SyncOperation & { readonly source: string; readonly destination: string },
  ) => boolean | void | Promise<boolean | void>;
}
