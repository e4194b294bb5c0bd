import { loadAddon } from "../../common/addon.js";
import type { RawPath } from "./paths.js";

/** A folder's content, packed: a large tree is held as two objects a folder, not several a file. */
export interface Listing {
  /** The names in byte order, joined by slashes. */
  readonly names: RawPath;
  /**
   * For each name its mode and, with stats, its size, mtime, ctime, count of links, inode and birth time. Where the
   * stat failed, the mode is 0 and the size is the `errno`.
   */
  readonly numbers: Float64Array;
  /** The positions of the subfolders among the names. */
  readonly subfolders: Float64Array;
}

interface SyncAddon {
  /** Gives the listing, or an `errno`. */
  readFolder(path: RawPath, withStats: boolean): Promise<Listing | number>;
  /**
   * Copies files. `paths` holds, for each, its source, its temporary name and its target, each ended by a NUL. The
   * bytes copied are added to `control[0]`, and setting `control[1]` cancels. For each file, the answer has five
   * numbers: an index into `COPY_OUTCOMES`, the `errno` of a failure, the `errno` with which its mode or time was
   * refused, and the size and mtime of what was copied.
   */
  copyFiles(paths: RawPath, flush: boolean, control: BigInt64Array): Promise<Float64Array>;
  /** Flushes each file system that holds one of the folders, each ended by a NUL. Gives an `errno`. Linux only. */
  readonly flushFileSystems?: (folders: RawPath) => Promise<number>;
}

/** The functions of `native/sync`, where it is built. */
export function loadSyncAddon(): SyncAddon | undefined {
  return loadAddon<SyncAddon>("sync");
}
