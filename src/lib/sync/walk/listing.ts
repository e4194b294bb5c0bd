import type { Dirent, Stats } from "node:fs";
import { loadSyncAddon, readFolderNatively, type Listing } from "./addon.js";
import { describeError, findErrno, hasCode, makeSystemError } from "./errors.js";
import { findName, findParent, fs, joinPath, toRaw, toSystem, type RawPath } from "./paths.js";

/** One name in a folder. The numbers are 0 when it was listed without stats. */
export interface Entry {
  readonly name: RawPath;
  /** `special` is a FIFO, a socket or a device. `unreadable` has the `errno` of its stat as its size. */
  readonly kind: "file" | "folder" | "link" | "special" | "unreadable";
  /** The type and permission bits. */
  readonly mode: number;
  readonly size: number;
  /** When the content last changed, in milliseconds with a fraction. */
  readonly mtime: number;
  /** When the content or an attribute last changed. No program can set it. */
  readonly ctime: number;
  /** How many hard links it has. */
  readonly links: number;
  readonly inode: number;
  /** When the file was created on this drive, or 0 where the drive does not say. A copy has its own. */
  readonly birth: number;
}

/**
 * Not an object literal. V8 may decide that a literal's objects are long-lived and make them in the old generation,
 * where a million that are dropped at once stay as 200 MB of garbage.
 */
class ListedEntry implements Entry {
  constructor(
    readonly name: RawPath,
    readonly kind: Entry["kind"],
    readonly mode: number,
    readonly size: number,
    readonly mtime: number,
    readonly ctime: number,
    readonly links: number,
    readonly inode: number,
    readonly birth: number,
  ) {}
}

const [TYPE_BITS, FILE, FOLDER, LINK, FIFO] = [0o170000, 0o100000, 0o040000, 0o120000, 0o010000];
export const NUMBERS_WITH_STATS = 7;

/** An entry that has no ctime and no count of links. */
export function makeEntry(name: RawPath, mode: number, size = 0, mtime = 0, inode = 0, birth = 0): Entry {
  return new ListedEntry(name, findKind(mode), mode, size, mtime, 0, 0, inode, birth);
}

export function findKind(mode: number): Entry["kind"] {
  const type = mode & TYPE_BITS;
  if (type === FILE) return "file";
  if (type === FOLDER) return "folder";
  if (type === LINK) return "link";
  return type === 0 ? "unreadable" : "special";
}

/** Lists one folder. Links in it are never followed. */
export function readFolder(path: RawPath, withStats: boolean): Promise<Listing> {
  const addon = loadSyncAddon();
  if (addon !== undefined) return readFolderNatively(addon, path, withStats);
  return withStats ? readWithStats(path) : readTypes(path);
}

/** The whole of a listing, or the entries from `start` up to `end`. */
export function unpackListing(
  { names, numbers }: Listing,
  split: readonly RawPath[] = splitNames(names),
  start = 0,
  end = split.length,
): Entry[] {
  const withStats = numbers.length > split.length;
  const entries: Entry[] = [];
  for (let index = start; index < end; index++) {
    const name = split[index] ?? "";
    entries.push(withStats ? unpackEntry(numbers, index, name) : makeEntry(name, (numbers[index] ?? 0) | 0));
  }
  return entries;
}

/** One entry, from the numbers of a listing with stats. */
export function unpackEntry(numbers: Float64Array, index: number, name: RawPath): Entry {
  const at = index * NUMBERS_WITH_STATS;
  const mode = (numbers[at] ?? 0) | 0;
  const size = numbers[at + 1] ?? 0;
  const mtime = numbers[at + 2] ?? 0;
  const ctime = numbers[at + 3] ?? 0;
  const links = (numbers[at + 4] ?? 0) | 0;
  const inode = numbers[at + 5] ?? 0;
  const birth = numbers[at + 6] ?? 0;
  return new ListedEntry(name, findKind(mode), mode, size, mtime, ctime, links, inode, birth);
}

export function splitNames(names: RawPath): RawPath[] {
  return names === "" ? [] : names.split("/");
}

/** Describes one path without following it. Returns undefined when nothing is there. */
export function lookUp(path: RawPath): Promise<Entry | undefined> {
  // `fs.promises` takes milliseconds to load, and a run with nothing to do has no other use for it.
  return new Promise((resolve) => {
    fs.lstat(toSystem(path), (error, stats) => resolve(error ? describeFailure(path, error) : toEntry(path, stats)));
  });
}

/** On a local drive the calls are made on this thread, since handing one to another takes longer than making it. */
export async function lookUpAll(paths: readonly RawPath[], isLocal: boolean): Promise<(Entry | undefined)[]> {
  return isLocal ? paths.map(lookUpSync) : Promise.all(paths.map(lookUp));
}

function lookUpSync(path: RawPath): Entry | undefined {
  try {
    const stats = fs.lstatSync(toSystem(path), { throwIfNoEntry: false });
    return stats && toEntry(path, stats);
  } catch (error) {
    return describeFailure(path, error);
  }
}

function toEntry(path: RawPath, { mode, size, mtimeMs, ctimeMs, nlink, ino, birthtimeMs }: Stats): Entry {
  return new ListedEntry(findName(path), findKind(mode), mode, size, mtimeMs, ctimeMs, nlink, ino, birthtimeMs);
}

function describeFailure(path: RawPath, error: unknown): Entry | undefined {
  return hasCode(error, "ENOENT", "ENOTDIR") ? undefined : makeEntry(findName(path), 0, findErrno(error));
}

/** Why an `unreadable` entry is so. */
export function describeUnreadable(entry: Entry): string {
  return describeError(makeSystemError(entry.size));
}

export function compareNames(a: { readonly name: RawPath }, b: { readonly name: RawPath }): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}

async function readWithStats(path: RawPath): Promise<Listing> {
  const names = (await fs.promises.readdir(toSystem(path), "latin1")).sort();
  const numbers = new Float64Array(names.length * NUMBERS_WITH_STATS);
  names.forEach((name, index) => {
    try {
      const { mode, size, mtimeMs, ctimeMs, nlink, ino, birthtimeMs } = fs.lstatSync(toSystem(joinPath(path, name)));
      numbers.set([mode, size, mtimeMs, ctimeMs, nlink, ino, birthtimeMs], index * NUMBERS_WITH_STATS);
    } catch (error) {
      numbers[index * NUMBERS_WITH_STATS + 1] = findErrno(error);
    }
  });
  return pack(names, numbers);
}

async function readTypes(path: RawPath): Promise<Listing> {
  let found: Dirent[];
  try {
    found = await fs.promises.readdir(toSystem(path), { withFileTypes: true });
  } catch (error) {
    // Where a file system gives no types, Node stats each decoded name, and misses one that is not UTF-8.
    if (hasCode(error, "ENOENT", "ERR_INVALID_ARG_TYPE")) return dropStats(await readWithStats(path));
    throw error;
  }
  if (found.some(({ name }) => name.includes("\ufffd"))) return dropStats(await readWithStats(path));
  const entries = found.map((entry) => ({ name: toRaw(entry.name), mode: findTypeBits(entry) })).sort(compareNames);
  return pack(
    entries.map(({ name }) => name),
    new Float64Array(entries.map(({ mode }) => mode)),
  );
}

function dropStats(listing: Listing): Listing {
  return { ...listing, numbers: listing.numbers.filter((_, index) => index % NUMBERS_WITH_STATS === 0) };
}

function pack(names: readonly RawPath[], numbers: Float64Array): Listing {
  const stride = numbers.length / names.length;
  const subfolders = [...names.keys()].filter((index) => findKind(numbers[index * stride] ?? 0) === "folder");
  return { names: names.join("/"), numbers, subfolders: new Float64Array(subfolders) };
}

function findTypeBits(entry: Dirent): number {
  if (entry.isFile()) return FILE;
  if (entry.isDirectory()) return FOLDER;
  return entry.isSymbolicLink() ? LINK : FIFO;
}

/** How many entries a listing with stats has. */
export function countEntries({ numbers }: Listing): number {
  return numbers.length / NUMBERS_WITH_STATS;
}

/** The names at some indexes, which must ascend. Unlike splitting the names, this makes no string for the others. */
export function pickNames(names: RawPath, indexes: Iterable<number>): RawPath[] {
  const picked: RawPath[] = [];
  let at = 0;
  let start = 0;
  for (const index of indexes) {
    for (; at < index; at++) start = names.indexOf("/", start) + 1;
    const end = names.indexOf("/", start);
    picked.push(names.slice(start, end === -1 ? undefined : end));
  }
  return picked;
}

export function listSubfolders(listing: Listing): RawPath[] {
  const { subfolders } = listing;
  return subfolders.length === 0 ? [] : pickNames(listing.names, subfolders);
}

/** A folder's sorted names, and a way to unpack the entry of each. */
export interface IndexedFolder<Found> {
  readonly names: readonly RawPath[];
  unpack(index: number): Found;
}

export function indexListing(listing: Listing): IndexedFolder<Entry> {
  const { numbers } = listing;
  const names = splitNames(listing.names);
  return { names, unpack: (index) => unpackEntry(numbers, index, names[index] ?? "") };
}

/**
 * Finds entries by their relative paths. It holds only the folders last used, since paths are mostly asked in order.
 */
export class EntryIndex<Found extends Entry> {
  static readonly #CAPACITY = 64;
  readonly #folders = new Map<RawPath, IndexedFolder<Found>>();

  constructor(private readonly open: (folder: RawPath) => IndexedFolder<Found> | undefined) {}

  find(path: RawPath): Found | undefined {
    const parent = findParent(path);
    const folder = this.#folders.get(parent) ?? this.open(parent);
    if (folder === undefined) return undefined;
    // A map keeps the order of insertion, so its first key is the one that has gone unused the longest.
    this.#folders.delete(parent);
    this.#folders.set(parent, folder);
    if (this.#folders.size > EntryIndex.#CAPACITY) this.#folders.delete(this.#folders.keys().next().value ?? "");

    const { names } = folder;
    const name = findName(path);
    let low = 0;
    for (let high = names.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((names[middle] ?? "") < name) low = middle + 1;
      else high = middle;
    }
    return names[low] === name ? folder.unpack(low) : undefined;
  }
}
