import { viewByScanning, type DestinationView } from "../plan/destination.js";
import { matchByName } from "../plan/matching.js";
import type { Pair } from "../plan/pair.js";
import type { SourceTree } from "../plan/source.js";
import type { Selection } from "../select/selection.js";
import { readFolder, lookUp, compareNames, type Entry } from "../walk/listing.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import { decodeFolder, isVouchedFor, type Status } from "./format.js";

/** Past this many names, and half of its folder, one listing is quicker than a look at each. */
const MANY_NAMES = 64;

/**
 * Shows the destination as the status file has it, but for the names where the source differs from that. Those are
 * looked up, and so are the folders above them: no change is ever planned on the status file's word alone.
 */
export class StatusView implements DestinationView {
  recordedFiles = 0;
  /** For each recorded folder of the source, the names to look up in it. */
  readonly #doubts = new Map<RawPath, RawPath[]>();
  readonly #edited = new Set<RawPath>();
  readonly #scanning: DestinationView;

  constructor(
    private readonly status: Status,
    private readonly pair: Pair,
    private readonly tree: SourceTree,
    private readonly selection: Selection,
  ) {
    this.#scanning = viewByScanning(pair);
    this.#findDoubts("");
  }

  vouchesFor(folder: RawPath): boolean {
    return this.#doubts.get(folder)?.length === 0;
  }

  isKnownEdited(path: RawPath): boolean {
    return this.#edited.has(path);
  }

  async list(folder: RawPath): Promise<Entry[]> {
    const [record, doubts] = [this.status.folders.get(folder), this.#doubts.get(folder)];
    if (record === undefined || doubts === undefined) return this.#scanning.list(folder);
    const entries = new Map(decodeFolder(record).map((entry) => [entry.name, entry]));
    if (doubts.length > Math.max(MANY_NAMES, entries.size / 2)) return this.#scanning.list(folder);

    const path = joinPath(this.pair.destination, folder);
    const answers = await Promise.all(doubts.map((name) => lookUp(joinPath(path, name))));
    const found = answers.filter((entry) => entry !== undefined);
    const isSurprise = ({ name }: Entry): boolean => {
      const recorded = entries.get(name);
      return recorded === undefined || !isVouchedFor(recorded);
    };
    const hasSurprise = found.some(isSurprise);
    for (const name of doubts) entries.delete(name);
    const listed = [...entries.values(), ...found];
    if (hasSurprise) {
      // A drive that ignores case finds a name that it does not have, so two of these may be one file. Only a listing
      // gives the true spellings.
      const names = new Set((await readFolder(path, false)).names.split("/"));
      if (listed.some(({ name }) => !names.has(name))) return this.#scanning.list(folder);
    }
    return listed.sort(compareNames);
  }

  /** Gives whether there are any, in the folder or under it. */
  #findDoubts(folder: RawPath): boolean {
    const record = this.status.folders.get(folder);
    if (record === undefined || this.tree.findError(folder) !== undefined) return true;
    const doubts: RawPath[] = [];
    for (const { source, copy } of matchByName(this.tree.list(folder), decodeFolder(record))) {
      if (copy !== undefined && copy.kind !== "folder") this.recordedFiles++;
      if (source !== undefined) {
        if (this.#isInDoubt(folder, source, copy)) doubts.push(source.name);
      } else if (copy !== undefined && this.selection.isDeleted(joinPath(folder, copy.name), copy.kind === "folder")) {
        doubts.push(copy.name);
        this.#countFilesUnder(joinPath(folder, copy.name));
      }
    }
    this.#doubts.set(folder, doubts);
    return doubts.length > 0;
  }

  #isInDoubt(folder: RawPath, source: Entry, recorded: Entry | undefined): boolean {
    const isAlike = source.mode === recorded?.mode && source.mtime === recorded.mtime;
    if (source.kind !== "folder" && isAlike && source.size === recorded.size) return false;
    const path = joinPath(folder, source.name);
    if (!this.tree.isCopied(path, source.kind)) return false;
    if (source.kind === "folder") {
      if (recorded === undefined) return this.tree.isWorthCreating(path);
      return this.#findDoubts(path) || !isAlike;
    }
    if (recorded !== undefined && isVouchedFor(recorded) && source.mtime !== recorded.mtime) this.#edited.add(path);
    this.#countFilesUnder(path);
    return true;
  }

  #countFilesUnder(folder: RawPath): void {
    const record = this.status.folders.get(folder);
    for (const { name, kind } of record === undefined ? [] : decodeFolder(record)) {
      if (kind === "folder") this.#countFilesUnder(joinPath(folder, name));
      else this.recordedFiles++;
    }
  }
}
