import { loadAddon } from "../../common/addon.js";
import { makeSystemError } from "./errors.js";
import { addSeparator, type RawPath } from "./paths.js";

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
   * A hash of the names and types, and of the modes, sizes and mtimes of all but the subfolders. Only the addon
   * computes it, for a listing with stats that holds only files, folders and links. Without it, a comparison is only
   * slower.
   */
  readonly fileDigest?: number;
  /** A hash of the same, of the subfolders' numbers too, and of every inode and birth time. */
  readonly fullDigest?: number;
}

/**
 * Several listings. `names` holds the names of all, one after another. For each folder, `numbers` has an `errno`. If
 * that is 0, the lengths of the listing's three parts follow, its two digests or zeros, and then its `numbers` and
 * `subfolders`.
 */
interface PackedListings {
  readonly names: RawPath;
  readonly numbers: Float64Array;
}

/** All the paths under a folder, in byte order. */
interface TreeLines {
  /** Each path starts with the root, and ends in a line feed. A line feed within a name is a NUL. */
  readonly lines: Buffer;
  /** For each line, `d` if it is a folder, or else `f`. */
  readonly types: string;
  /** The relative paths of the folders that could not be read, each ended by a NUL. */
  readonly unreadable: RawPath;
  /** Their `errno`s. */
  readonly errors: Float64Array;
}

/**
 * In every list of paths, each ends in a NUL. A task adds what it has done to `control[0]`, and stops once `control[1]`
 * is set.
 */
interface SyncAddon {
  readFolders(paths: RawPath, withStats: boolean): Promise<PackedListings>;
  /**
   * Reads, with stats, every folder under a root that ends in a slash, except those whose names start as one of
   * `skipped`.
   */
  readTree(
    root: RawPath,
    threads: number,
    control: BigInt64Array,
    skipped: RawPath,
  ): Promise<(PackedListings & { readonly paths: RawPath })[]>;
  listTree(root: RawPath, threads: number, control: BigInt64Array): Promise<TreeLines>;
  /**
   * Copies files. `paths` holds, for each, its source, its temporary name and its target.
   * For each file, the answer has five
   * numbers: an index into `COPY_OUTCOMES`, the `errno` of a failure, the `errno` with which its mode or time was
   * refused, and the size and mtime of what was copied.
   */
  copyFiles(paths: RawPath, flush: boolean, control: BigInt64Array): Promise<Float64Array>;
  /** Flushes each file system that holds one of the folders. Returns an `errno`. Linux only. */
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

/** The size of Node's thread pool. */
const THREADS = Math.min(Number(process.env.UV_THREADPOOL_SIZE) || 4, 1024);
const MOST_FOLDERS_IN_A_TASK = 16;

/** The requests that wait for the end of this turn of the event loop: those without stats, and those with. */
const waiting: readonly [Request[], Request[]] = [[], []];

/**
 * Lists a folder. Requests made together share a task, since waking a thread costs as much as reading a small folder.
 */
export function readFolderNatively(addon: SyncAddon, path: RawPath, withStats: boolean): Promise<Listing> {
  const requests = waiting[withStats ? 1 : 0];
  if (requests.length === 0) {
    process.nextTick(() => {
      const size = Math.min(MOST_FOLDERS_IN_A_TASK, Math.ceil(requests.length / THREADS));
      while (requests.length > 0) {
        const batch = requests.splice(0, size);
        readBatch(addon, batch, withStats).catch((error: unknown) => batch.forEach(({ reject }) => reject(error)));
      }
    });
  }
  return new Promise((resolve, reject) => requests.push({ path, resolve, reject }));
}

async function readBatch(addon: SyncAddon, batch: readonly Request[], withStats: boolean): Promise<void> {
  const packed = await addon.readFolders(batch.map(({ path }) => `${path}\0`).join(""), withStats);
  splitListings(packed).forEach((listing, index) => {
    if (typeof listing === "number") batch[index]?.reject(makeSystemError(listing));
    else batch[index]?.resolve(listing);
  });
}

/** Returns each folder's listing, or its `errno`. */
function splitListings({ names, numbers }: PackedListings): (Listing | number)[] {
  const listings: (Listing | number)[] = [];
  let at = 0;
  let textAt = 0;
  const next = (): number => numbers[at++] ?? 0;
  while (at < numbers.length) {
    const errno = next();
    if (errno !== 0) {
      listings.push(errno);
      continue;
    }
    const textEnd = textAt + next();
    const count = next();
    const subfolderCount = next();
    listings.push({
      fileDigest: next() || undefined,
      fullDigest: next() || undefined,
      names: names.slice(textAt, (textAt = textEnd)),
      numbers: numbers.subarray(at, (at += count)),
      subfolders: numbers.subarray(at, (at += subfolderCount)),
    });
  }
  return listings;
}

/**
 * A read of a whole tree on the addon's own threads. It needs no JavaScript for each folder, and cannot ask about any.
 */
export class TreeReader {
  readonly #control = new BigInt64Array(new SharedArrayBuffer(16));

  private constructor(private readonly addon: SyncAddon) {}

  /** Returns undefined without the addon. */
  static create(): TreeReader | undefined {
    const addon = loadSyncAddon();
    return addon && new TreeReader(addon);
  }

  get entriesRead(): number {
    return Number(Atomics.load(this.#control, 0));
  }

  readonly cancel = (): void => void Atomics.store(this.#control, 1, 1n);

  /** Returns the listings, or the `errno`s, by the folders' relative paths. */
  async read(root: RawPath, skippedPrefixes: readonly RawPath[]): Promise<Map<RawPath, Listing | number>> {
    const skipped = skippedPrefixes.map((prefix) => `${prefix}\0`).join("");
    const listings = new Map<RawPath, Listing | number>();
    for (const batch of await this.#cancelOnExit(
      this.addon.readTree(addSeparator(root), THREADS, this.#control, skipped),
    )) {
      const paths = batch.paths.split("\0");
      splitListings(batch).forEach((listing, index) => listings.set(paths[index] ?? "", listing));
    }
    return listings;
  }

  list(root: RawPath): Promise<TreeLines> {
    return this.#cancelOnExit(this.addon.listTree(addSeparator(root), THREADS, this.#control));
  }

  /** Node waits for its thread pool before it exits, which would hold up Ctrl-C. */
  #cancelOnExit<Result>(task: Promise<Result>): Promise<Result> {
    process.on("exit", this.cancel);
    return task.finally(() => process.off("exit", this.cancel));
  }
}
