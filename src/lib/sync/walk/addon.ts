import { loadAddon } from "../../shared/addon.js";
import type { RawPath } from "./paths.js";

/** A folder's content, packed: a large tree is held as two objects a folder, not several a file. */
export interface Listing {
  /** The names in byte order, joined by slashes. */
  readonly names: RawPath;
  /**
   * For each name its mode and, with stats, its size, mtime, ctime and count of links. Where the stat failed, the mode
   * is 0 and the size is the `errno`.
   */
  readonly numbers: Float64Array;
}

interface SyncAddon {
  /** Gives the listing, or an `errno`. */
  readFolder(path: RawPath, withStats: boolean): Promise<Listing | number>;
}

/** The functions of `native/sync`, where it is built. */
export function loadSyncAddon(): SyncAddon | undefined {
  return loadAddon<SyncAddon>("sync");
}
