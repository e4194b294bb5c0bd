import type { Listing } from "./addon.js";
import { readFolder, unpackListing, type Entry } from "./listing.js";
import { joinPath, type RawPath } from "./paths.js";

/** A step of a walk. `folder` is relative to the root, whose own path is empty. */
export type Visit =
  | { readonly kind: "opened"; readonly folder: RawPath; readonly listing: Listing }
  | { readonly kind: "entries"; readonly folder: RawPath; readonly entries: readonly Entry[] }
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

/** How many folders are read before their turn, which keeps the thread pool busy and hides a slow drive's delay. */
const READ_AHEAD = 16;

/** Walks a tree lazily, and never follows a link below the root. Entries come in the byte order of their whole paths. */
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
    for (const later of stack.slice(-2 * READ_AHEAD).reverse()) {
      if (later.kind === "subfolder") later.opening ??= open(later.folder);
    }
    const visit = await opening;
    yield visit;
    if (visit.kind === "unreadable") continue;
    for (const part of arrange(visit.folder, unpackListing(visit.listing), enter).reverse()) stack.push(part);
  }
}

/** Puts each subfolder's content where it sorts, which is not always next to it: `a`, `a.txt`, `a/b`. */
function arrange(folder: RawPath, entries: Entry[], enter: (folder: RawPath) => boolean): (Visit | Subfolder)[] {
  const parts: (Visit | Subfolder)[] = [];
  const waiting: RawPath[] = [];
  let start = 0;
  for (let index = 0; index <= entries.length; index++) {
    const entry = entries[index];
    for (let name = waiting.at(-1); name !== undefined; name = waiting.at(-1)) {
      if (entry !== undefined && entry.name < `${name}/`) break;
      if (start < index) parts.push({ kind: "entries", folder, entries: entries.slice(start, index) });
      parts.push({ kind: "subfolder", folder: joinPath(folder, name) });
      start = index;
      waiting.pop();
    }
    if (entry?.kind === "folder" && enter(joinPath(folder, entry.name))) waiting.push(entry.name);
  }
  if (start < entries.length) parts.push({ kind: "entries", folder, entries: entries.slice(start) });
  return parts;
}
