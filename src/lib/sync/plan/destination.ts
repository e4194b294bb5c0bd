import { isTemporary } from "../select/own-names.js";
import type { Listing } from "../walk/addon.js";
import { makeSystemError } from "../walk/errors.js";
import {
  countEntries,
  findKind,
  NUMBERS_WITH_STATS,
  pickNames,
  readFolder,
  unpackEntry,
  unpackListing,
  type Entry,
} from "../walk/listing.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import type { Pair } from "./pair.js";
import type { SourceTree } from "./source.js";
import { isSameTime } from "./times.js";

/** The sorted entries of a folder on each side. */
export interface FolderContents {
  readonly sources: readonly Entry[];
  readonly copies: readonly Entry[];
  /** How many files were left out of both lists, because their mode, size and time are the same. */
  readonly omitted: number;
}

/** How the planner learns what the destination holds: by a scan, or mostly from the status file. */
export interface DestinationView {
  /** Lists a folder that both sides have. With `mayOmit`, files that look the same need not be listed. */
  list(folder: RawPath, mayOmit: boolean): Promise<FolderContents>;
  /**
   * If everything under a folder is known to be up to date, returns how many files were compared there to know that.
   */
  countUpToDate(folder: RawPath): number | undefined;
}

export function viewByScanning({ destination }: Pair, tree: SourceTree): DestinationView {
  return {
    async list(folder, mayOmit) {
      const ready = tree.ahead?.copies.get(folder);
      if (ready !== undefined && ready.errno !== 0) throw makeSystemError(ready.errno);
      const source = tree.listings.get(folder);
      const copy = ready ?? (await readFolder(joinPath(destination, folder), true));
      if (mayOmit && source?.names === copy.names) return unpackDifferences(source, copy);
      return { sources: tree.list(folder), copies: unpackListing(copy), omitted: 0 };
    },
    countUpToDate: (folder) => tree.ahead?.listings.get(folder)?.mirroredFiles,
  };
}

/** Compares two listings that have the same names. In most folders of most runs, this unpacks nothing. */
function unpackDifferences(source: Listing, copy: Listing): FolderContents {
  const hasSameFiles = source.fileDigest !== undefined && source.fileDigest === copy.fileDigest;
  const indexes = hasSameFiles ? [...source.subfolders] : findDifferences(source.numbers, copy.numbers);
  const names = pickNames(source.names, indexes);
  const unpack = ({ numbers }: Listing): Entry[] =>
    indexes.map((index, at) => unpackEntry(numbers, index, names[at] ?? ""));
  const sources = unpack(source).filter(({ name }) => !isTemporary(name));
  return { sources, copies: unpack(copy), omitted: countEntries(source) - indexes.length };
}

/** The indexes of all entries but the files that have the same mode, size and time on both sides. */
function findDifferences(left: Float64Array, right: Float64Array): number[] {
  const indexes: number[] = [];
  for (let at = 0; at < left.length; at += NUMBERS_WITH_STATS) {
    const isSame =
      left[at] === right[at] && left[at + 1] === right[at + 1] && isSameTime(left[at + 2] ?? 0, right[at + 2] ?? 0);
    if (!isSame || findKind(left[at] ?? 0) !== "file") indexes.push(at / NUMBERS_WITH_STATS);
  }
  return indexes;
}
