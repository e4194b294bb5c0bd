import type { Listing } from "../walk/addon.js";
import { findKind, NUMBERS_WITH_STATS, readFolder, splitNames, unpackListing, type Entry } from "../walk/listing.js";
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
  /** Whether everything under a folder is known to be up to date. */
  isUpToDate(folder: RawPath): boolean;
}

export function viewByScanning({ destination }: Pair, tree: SourceTree): DestinationView {
  return {
    async list(folder, mayOmit) {
      const [source, copy] = [tree.listings.get(folder), await readFolder(joinPath(destination, folder), true)];
      if (mayOmit && source?.names === copy.names) return unpackDifferences(source, copy);
      return { sources: tree.list(folder), copies: unpackListing(copy), omitted: 0 };
    },
    isUpToDate: () => false,
  };
}

/** Compares two listings that have the same names. In most folders of most runs, this unpacks nothing. */
function unpackDifferences(source: Listing, copy: Listing): FolderContents {
  const [left, right] = [source.numbers, copy.numbers];
  const contents = { sources: [] as Entry[], copies: [] as Entry[], omitted: 0 };
  let names: RawPath[] | undefined;
  for (let index = 0, at = 0; at < left.length; index++, at += NUMBERS_WITH_STATS) {
    const isSame =
      left[at] === right[at] && left[at + 1] === right[at + 1] && isSameTime(left[at + 2] ?? 0, right[at + 2] ?? 0);
    if (isSame && findKind(left[at] ?? 0) === "file") {
      contents.omitted++;
      continue;
    }
    names ??= splitNames(source.names);
    contents.sources.push(...unpackListing(source, names, index, index + 1));
    contents.copies.push(...unpackListing(copy, names, index, index + 1));
  }
  return contents;
}
