import { readFolder, unpackListing, type Entry } from "../walk/listing.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import type { Pair } from "./pair.js";

/** How the planner learns what the destination holds: by a scan, or mostly from the status file. */
export interface DestinationView {
  /** The sorted entries of a folder that exists. */
  list(folder: RawPath): Promise<Entry[]>;
  /** Whether nothing under a folder needs a look. */
  vouchesFor(folder: RawPath): boolean;
  /** Whether a file's time in the source is known to have changed since it was copied. */
  isKnownEdited(path: RawPath): boolean;
  /** How many files and links the destination is known to hold without a scan. */
  readonly recordedFiles: number;
}

export function viewByScanning({ destination }: Pair): DestinationView {
  return {
    list: async (folder) => unpackListing(await readFolder(joinPath(destination, folder), true)),
    vouchesFor: () => false,
    isKnownEdited: () => false,
    recordedFiles: 0,
  };
}
