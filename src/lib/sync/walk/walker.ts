import type { Listing } from "./addon.js";
import { readFolder, splitNames, unpackListing, type Entry } from "./listing.js";
import { joinPath, type RawPath } from "./paths.js";

/** Consecutive entries of one folder. */
export interface EntryRange {
  readonly kind: "entries";
  readonly folder: RawPath;
  readonly listing: Listing;
  /**
   * All the names of the folder, and the indexes of the range's first and past its last. Without it, the range is all.
   */
  readonly part?: readonly [names: readonly RawPath[], start: number, end: number];
}

export function listEntries({ listing, part }: EntryRange): Entry[] {
  return part === undefined ? unpackListing(listing) : unpackListing(listing, ...part);
}

/** A step of a walk. `folder` is relative to the root, whose own path is empty. */
type Visit =
  | { readonly kind: "opened"; readonly folder: RawPath; readonly listing: Listing }
  | EntryRange
  | { readonly kind: "unreadable"; readonly folder: RawPath; readonly error: unknown };

interface WalkOptions {
  readonly withStats?: boolean;
  /** Whether to go into a folder, given its relative path. */
  readonly enter?: (folder: RawPath) => boolean;
}

type Opening = Exclude<Visit, { kind: "entries" }>;

/** A folder whose turn is yet to come. */
interface Subfolder {
  readonly kind: "subfolder";
  readonly folder: RawPath;
  opening?: Promise<Opening>;
}

/**
 * How far ahead of their turn folders are read, at least. This keeps the thread pool busy and hides a slow drive's
 * delay.
 */
const READ_AHEAD = 32;

/**
 * Walks a tree lazily, and never follows a link below the root. Entries come in the byte order of their whole paths.
 */
export async function* walkTree(
  root: RawPath,
  { withStats = false, enter = () => true }: WalkOptions = {},
): AsyncGenerator<Visit, void, undefined> {
  const open = (folder: RawPath): Promise<Opening> =>
    readFolder(joinPath(root, folder), withStats).then(
      (listing) => ({ kind: "opened", folder, listing }),
      (error: unknown) => ({ kind: "unreadable", folder, error }),
    );
  const stack: (Visit | Subfolder)[] = [{ kind: "subfolder", folder: "" }];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (next.kind !== "subfolder") {
      yield next;
      continue;
    }
    const opening = next.opening ?? open(next.folder);
    readAhead(stack, open);
    const visit = await opening;
    yield visit;
    if (visit.kind === "opened") pushInReverse(stack, arrange(visit.folder, visit.listing, enter));
  }
}

function pushInReverse<Item>(stack: Item[], items: Item[]): void {
  for (const item of items.reverse()) stack.push(item);
}

/** Reads are started many at a time, since waking a thread of the pool costs as much as reading a small folder. */
function readAhead(stack: readonly (Visit | Subfolder)[], open: (folder: RawPath) => Promise<Opening>): void {
  let depth = READ_AHEAD;
  for (let place = 1; place <= Math.min(depth, stack.length); place++) {
    const later = stack[stack.length - place];
    if (later?.kind !== "subfolder" || later.opening !== undefined) continue;
    later.opening = open(later.folder);
    depth = 4 * READ_AHEAD;
  }
}

/** Puts each subfolder's content where it sorts, which is not always next to it: `a`, `a.txt`, `a/b`. */
function arrange(folder: RawPath, listing: Listing, enter: (folder: RawPath) => boolean): (Visit | Subfolder)[] {
  if (listing.subfolders.length === 0) return listing.names === "" ? [] : [{ kind: "entries", folder, listing }];
  const names = splitNames(listing.names);
  const prefixes = Array.from(listing.subfolders, (index) => `${names[index]}/`).sort();
  const parts: (Visit | Subfolder)[] = [];
  let start = 0;
  for (const prefix of prefixes) {
    const subfolder = joinPath(folder, prefix.slice(0, -1));
    if (!enter(subfolder)) continue;
    let end = start;
    while (end < names.length && (names[end] ?? "") < prefix) end++;
    if (start < end) parts.push({ kind: "entries", folder, listing, part: [names, start, end] });
    parts.push({ kind: "subfolder", folder: subfolder });
    start = end;
  }
  if (start < names.length) parts.push({ kind: "entries", folder, listing, part: [names, start, names.length] });
  return parts;
}
