import { viewByScanning, type DestinationView, type FolderContents } from "../plan/destination.js";
import { matchByName } from "../plan/matching.js";
import type { Run } from "../plan/run.js";
import { shareEventLoop } from "../walk/concurrency.js";
import { compareNames, listSubfolders, lookUpAll, readFolder, type Entry } from "../walk/listing.js";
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

  countUpToDate(folder: RawPath): number | undefined {
    return this.#changedNames.get(folder)?.length === 0 ? 0 : undefined;
  }

  async list(folder: RawPath, mayOmit: boolean): Promise<FolderContents> {
    const { pair, drive, tree, history } = this.run;
    const changed = this.#changedNames.get(folder);
    const differences = history.compare(folder);
    if (changed === undefined || differences === undefined) return this.#scanning.list(folder, mayOmit);
    const { sources, records, omitted } = differences;
    if (changed.length > Math.max(MANY_NAMES, (records.length + omitted) / 2))
      return this.#scanning.list(folder, mayOmit);

    const path = joinPath(pair.destination, folder);
    const paths = changed.map((name) => joinPath(path, name));
    await shareEventLoop();
    const answers = await lookUpAll(paths, drive.isLocal);
    const found = answers.filter((entry) => entry !== undefined);
    const current = new Set(records.filter(isCurrent).map(({ name }) => name));
    const hasUnrecorded = found.some(({ name }) => !current.has(name));
    const lookedUp = new Set(changed);
    const correct = (recorded: readonly Entry[]): Entry[] =>
      [...recorded.filter(({ name }) => !lookedUp.has(name)), ...found].sort(compareNames);
    // A name that the destination lacks may clash with any other, so the planner must then see them all.
    if (mayOmit && !hasUnrecorded && found.length === changed.length)
      return { sources, copies: correct(records), omitted };

    const copies = correct(history.list(folder));
    if (hasUnrecorded) {
      // A drive that ignores case finds a name that it does not have, so two of these may be one file. Only a listing
      // gives the names as they are stored.
      const names = new Set((await readFolder(path, false)).names.split("/"));
      if (copies.some(({ name }) => !names.has(name))) return this.#scanning.list(folder, mayOmit);
    }
    return { sources: tree.list(folder), copies, omitted: 0 };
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
      const { sources = [], records = [] } = history.compare(folder) ?? {};
      for (const { source, copy } of matchByName(sources, records)) {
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
