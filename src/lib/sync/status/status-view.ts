import { viewByScanning, type DestinationView, type FolderContents } from "../plan/destination.js";
import { matchByName } from "../plan/matching.js";
import type { Run } from "../plan/run.js";
import { compareNames, listSubfolders, lookUp, readFolder, type Entry } from "../walk/listing.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import { isCurrent, type RecordedEntry } from "./format.js";

/** Past this many names, and half of its folder, one listing is quicker than a lookup of each. */
const MANY_NAMES = 64;

/**
 * Shows the destination as the status file has it, except for the names where the source differs from the record. Those
 * are looked up, and so are the folders above them, so no change is ever planned from the status file alone.
 */
export class StatusView implements DestinationView {
  /** For each recorded folder of the source, the names to look up in it. */
  readonly #changedNames = new Map<RawPath, RawPath[]>();
  readonly #scanning: DestinationView;

  constructor(private readonly run: Run) {
    this.#scanning = viewByScanning(run.pair, run.tree);
    this.#findChanges("");
  }

  isUpToDate(folder: RawPath): boolean {
    return this.#changedNames.get(folder)?.length === 0;
  }

  async list(folder: RawPath, mayOmit: boolean): Promise<FolderContents> {
    const { pair, tree, history } = this.run;
    const changed = this.#changedNames.get(folder);
    if (changed === undefined) return this.#scanning.list(folder, mayOmit);
    const entries = new Map(history.list(folder).map((entry) => [entry.name, entry]));
    if (changed.length > Math.max(MANY_NAMES, entries.size / 2)) return this.#scanning.list(folder, mayOmit);

    const path = joinPath(pair.destination, folder);
    const answers = await Promise.all(changed.map((name) => lookUp(joinPath(path, name))));
    const found = answers.filter((entry) => entry !== undefined);
    const hasUnrecorded = found.some(({ name }) => {
      const recorded = entries.get(name);
      return recorded === undefined || !isCurrent(recorded);
    });
    for (const name of changed) entries.delete(name);
    const copies = [...entries.values(), ...found];
    if (hasUnrecorded) {
      // A drive that ignores case finds a name that it does not have, so two of these may be one file. Only a listing
      // gives the names as they are stored.
      const names = new Set((await readFolder(path, false)).names.split("/"));
      if (copies.some(({ name }) => !names.has(name))) return this.#scanning.list(folder, mayOmit);
    }
    return { sources: tree.list(folder), copies: copies.sort(compareNames), omitted: 0 };
  }

  /** Returns whether anything has changed, in the folder or under it. */
  #findChanges(folder: RawPath): boolean {
    const { tree, history, selection } = this.run;
    const listing = tree.listings.get(folder);
    if (listing === undefined || !history.folders.has(folder)) return true;
    const changed: RawPath[] = [];
    if (history.isUnchanged(folder)) {
      for (const name of listSubfolders(listing)) {
        const path = joinPath(folder, name);
        if (tree.isCopied(path, "folder") && this.#findChanges(path)) changed.push(name);
      }
    } else {
      for (const { source, copy } of matchByName(tree.list(folder), history.list(folder))) {
        if (source !== undefined) {
          if (this.#hasChanged(folder, source, copy)) changed.push(source.name);
        } else if (copy !== undefined && selection.isDeleted(joinPath(folder, copy.name), copy.kind === "folder")) {
          changed.push(copy.name);
        }
      }
    }
    this.#changedNames.set(folder, changed);
    return changed.length > 0;
  }

  #hasChanged(folder: RawPath, source: Entry, recorded: RecordedEntry | undefined): boolean {
    const { tree, history } = this.run;
    const isAlike = source.mode === recorded?.mode && source.mtime === recorded.mtime;
    const isSameFile = isAlike && source.kind !== "folder" && source.size === recorded.size;
    if (isSameFile && !history.isSubstituted(source, recorded)) return false;
    const path = joinPath(folder, source.name);
    if (!tree.isCopied(path, source.kind)) return false;
    if (source.kind !== "folder") return true;
    return recorded === undefined ? tree.isWorthCreating(path) : this.#findChanges(path) || !isAlike;
  }
}
