import { CommandError, type Context } from "mytool";
import { isHousekeeping, isTemporary } from "../select/own-names.js";
import type { Selection } from "../select/selection.js";
import { TreeReader, type Listing, type TreeListings } from "../walk/addon.js";
import { forEachFolder } from "../walk/concurrency.js";
import { describeError, makeSystemError } from "../walk/errors.js";
import {
  countEntries,
  EntryIndex,
  indexListing,
  listSubfolders,
  readFolder,
  unpackListing,
  type Entry,
} from "../walk/listing.js";
import { startsFileSystem } from "../walk/mounts.js";
import { joinPath, quotePath, type RawPath } from "../walk/paths.js";

interface ScanOptions {
  readonly oneFileSystem: boolean;
  /** The destination, if each folder's copy is to be read along with it. */
  readonly destination: RawPath | undefined;
  readonly signal: AbortSignal;
  readonly progress: Context["progress"];
}

/** The source, as it was scanned. */
export class SourceTree {
  /** The packed content of each folder that was read. */
  readonly listings = new Map<RawPath, Listing>();
  /** The folders where `--one-file-system` stopped the scan. */
  readonly mountPoints = new Set<RawPath>();
  readonly #errors = new Map<RawPath, string>();
  readonly #wanted = new Map<RawPath, boolean>();
  readonly #index = new EntryIndex((folder) => {
    const listing = this.listings.get(folder);
    return listing && indexListing(listing);
  });

  /** @param ahead - What the addon read in one go. It may hold folders that the selection leaves out. */
  private constructor(
    private readonly selection: Selection,
    readonly ahead: TreeListings | undefined,
  ) {}

  /** Reads the source. The addon's threads begin at once, so the caller can do other work before it awaits this. */
  static async scan(root: RawPath, selection: Selection, options: ScanOptions): Promise<SourceTree> {
    const { oneFileSystem, signal, progress } = options;
    const tree = new SourceTree(selection, oneFileSystem ? undefined : await readAhead(root, selection, options));
    let done = 0;
    /** Records a folder's listing, and returns the subfolders to enter. */
    const add = (folder: RawPath, listing: Listing): RawPath[] => {
      tree.listings.set(folder, listing);
      done += countEntries(listing);
      const subfolders = listSubfolders(listing).map((name) => joinPath(folder, name));
      return subfolders.filter((path) => selection.isCopied(path, true));
    };
    const [pending, unread] = [[""], [] as RawPath[]];
    for (const folder of pending) {
      const listing = tree.ahead?.listings.get(folder);
      if (listing === undefined) unread.push(folder);
      else if (listing.errno !== 0) tree.#errors.set(folder, describeError(makeSystemError(listing.errno)));
      else for (const subfolder of add(folder, listing)) pending.push(subfolder);
    }
    await forEachFolder(unread, async (folder) => {
      signal.throwIfAborted();
      progress({ label: "Scanning", done, unit: "files" });
      if (oneFileSystem && folder !== "" && startsFileSystem(joinPath(root, folder))) {
        tree.mountPoints.add(folder);
        return [];
      }
      const listing = await readFolder(joinPath(root, folder), true).catch((error: unknown) => {
        tree.#errors.set(folder, describeError(error));
      });
      return listing === undefined ? [] : add(folder, listing);
    });
    const error = tree.findError("");
    if (error === undefined) return tree;
    throw new CommandError(`The source ${quotePath(root)} cannot be read: ${error}.`, { code: "UNREADABLE" });
  }

  /** A folder's entries, without the temporary files of a sync into it. */
  list(folder: RawPath): Entry[] {
    const listing = this.listings.get(folder);
    return listing === undefined ? [] : unpackListing(listing).filter(({ name }) => !isTemporary(name));
  }

  /** The entry at a relative path. */
  find(path: RawPath): Entry | undefined {
    const entry = this.#index.find(path);
    return entry === undefined || isTemporary(entry.name) ? undefined : entry;
  }

  /** Each entry that is not a folder, with its path. */
  *listFiles(): Generator<readonly [RawPath, Entry]> {
    for (const folder of this.listings.keys()) {
      for (const entry of this.list(folder)) if (entry.kind !== "folder") yield [joinPath(folder, entry.name), entry];
    }
  }

  /** Why a folder could not be read, if so. */
  findError(folder: RawPath): string | undefined {
    return this.#errors.get(folder);
  }

  /** Whether the source looks like a drive that is not mounted, or was just formatted. */
  isEmpty(): boolean {
    return this.list("").every(({ name }) => isHousekeeping(name));
  }

  /** Whether a folder was read, and has no file at any depth. */
  hasNoFiles(folder: RawPath): boolean {
    const isEmpty = ({ name, kind }: Entry): boolean =>
      isHousekeeping(name) || (kind === "folder" && this.hasNoFiles(joinPath(folder, name)));
    return this.listings.has(folder) && this.list(folder).every(isEmpty);
  }

  /** Whether a folder is worth creating: filters should not leave a skeleton of folders with nothing in them. */
  isWorthCreating(folder: RawPath): boolean {
    if (this.selection.isFolderWanted(folder) || this.#errors.has(folder)) return true;
    const isWanted =
      this.#wanted.get(folder) ??
      this.list(folder).some(({ name, kind }) => {
        const path = joinPath(folder, name);
        return this.isCopied(path, kind) && (kind !== "folder" || this.isWorthCreating(path));
      });
    this.#wanted.set(folder, isWanted);
    return isWanted;
  }

  /** An entry that could not be examined may be a folder, so a filter on files does not hide its failure. */
  isCopied(path: RawPath, kind: Entry["kind"]): boolean {
    return this.selection.isCopied(path, kind === "folder" || kind === "unreadable");
  }
}

/** Reads the tree with the addon, if there is one. Folders that may be left out are left for later. */
async function readAhead(
  root: RawPath,
  { unlikelyFolders }: Selection,
  { destination, signal, progress }: ScanOptions,
): Promise<TreeListings | undefined> {
  const reader = TreeReader.create();
  if (reader === undefined) return undefined;
  const reading = reader.read(root, unlikelyFolders, destination);
  const timer = setInterval(() => progress({ label: "Scanning", done: reader.entriesRead, unit: "files" }), 100);
  signal.addEventListener("abort", reader.cancel);
  try {
    return await reading;
  } finally {
    clearInterval(timer);
    signal.removeEventListener("abort", reader.cancel);
    signal.throwIfAborted();
  }
}
