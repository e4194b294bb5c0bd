import { loadAddon } from "../../common/addon.js";
import { makeSystemError } from "./errors.js";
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
  /**
   * A hash of the names and types, and of the modes, sizes and mtimes of all but the subfolders. Only the addon computes
   * it, for a listing with stats that holds only files, folders and links. Without it, a comparison is only slower.
   */
  readonly fileDigest?: number;
  /** A hash of the same, of the subfolders' numbers too, and of every inode and birth time. */
  readonly fullDigest?: number;
}

interface SyncAddon {
  /**
   * Lists folders, whose paths each end in a NUL. `names` holds the names of all the listings, one after another. For
   * each folder, `numbers` has an `errno`. If that is 0, the lengths of the listing's three parts follow, its two digests or zeros, and then its
   * `numbers` and its `subfolders`.
   */
  readFolders(paths: RawPath, withStats: boolean): Promise<{ readonly names: RawPath; readonly numbers: Float64Array }>;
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

interface Request {
  readonly path: RawPath;
  readonly resolve: (listing: Listing) => void;
  readonly reject: (error: unknown) => void;
}

/** The size of Node's thread pool, unless `UV_THREADPOOL_SIZE` sets another. */
const DEFAULT_THREADS = 4;
const MOST_FOLDERS_IN_A_TASK = 16;

/** The requests that wait for the end of this turn of the event loop: those without stats, and those with. */
const waiting: readonly [Request[], Request[]] = [[], []];

/** Lists a folder. Requests made together share a task, since waking a thread costs as much as reading a small folder. */
export function readFolderNatively(addon: SyncAddon, path: RawPath, withStats: boolean): Promise<Listing> {
  const requests = waiting[withStats ? 1 : 0];
  if (requests.length === 0) {
    process.nextTick(() => {
      const threads = Number(process.env.UV_THREADPOOL_SIZE) || DEFAULT_THREADS;
      const size = Math.min(MOST_FOLDERS_IN_A_TASK, Math.ceil(requests.length / threads));
      while (requests.length > 0) {
        const batch = requests.splice(0, size);
        readBatch(addon, batch, withStats).catch((error: unknown) => batch.forEach(({ reject }) => reject(error)));
      }
    });
  }
  return new Promise((resolve, reject) => requests.push({ path, resolve, reject }));
}

async function readBatch(addon: SyncAddon, batch: readonly Request[], withStats: boolean): Promise<void> {
  const { names, numbers } = await addon.readFolders(batch.map(({ path }) => `${path}\0`).join(""), withStats);
  let [at, textAt] = [0, 0];
  const next = (): number => numbers[at++] ?? 0;
  for (const { resolve, reject } of batch) {
    const errno = next();
    if (errno !== 0) {
      reject(makeSystemError(errno));
      continue;
    }
    const [textLength, count, subfolderCount] = [next(), next(), next()];
    resolve({
      fileDigest: next() || undefined,
      fullDigest: next() || undefined,
      names: names.slice(textAt, (textAt += textLength)),
      numbers: numbers.subarray(at, (at += count)),
      subfolders: numbers.subarray(at, (at += subfolderCount)),
    });
  }
}
