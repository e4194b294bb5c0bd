import { CommandError, type Context } from "mytool";
import { isTemporary, LOCK_FOLDER } from "../select/own-names.js";
import type { Selection } from "../select/selection.js";
import type { Listing } from "../walk/addon.js";
import { describeError } from "../walk/errors.js";
import { unpackListing, type Entry } from "../walk/listing.js";
import { joinPath, quotePath, type RawPath } from "../walk/paths.js";
import { walkTree } from "../walk/walker.js";

/** The source, as it was scanned. */
export class SourceTree {
  readonly #listings = new Map<RawPath, Listing>();
  readonly #errors = new Map<RawPath, string>();
  readonly #wanted = new Map<RawPath, boolean>();

  private constructor(private readonly selection: Selection) {}

  static async scan(root: RawPath, selection: Selection, context: Context | undefined): Promise<SourceTree> {
    const tree = new SourceTree(selection);
    let done = 0;
    for await (const visit of walkTree(root, { withStats: true, enter: (path) => selection.isCopied(path, true) })) {
      context?.signal.throwIfAborted();
      if (visit.kind === "opened") tree.#listings.set(visit.folder, visit.listing);
      else if (visit.kind === "unreadable") tree.#errors.set(visit.folder, describeError(visit.error));
      else context?.progress({ label: "Scanning", done: (done += visit.end - visit.start), unit: "files" });
    }
    const error = tree.findError("");
    if (error === undefined) return tree;
    throw new CommandError(`The source ${quotePath(root)} cannot be read: ${error}.`, { code: "UNREADABLE" });
  }

  /** A folder's entries, without the temporary files of a sync into it. */
  list(folder: RawPath): Entry[] {
    const listing = this.#listings.get(folder);
    return listing === undefined ? [] : unpackListing(listing).filter(({ name }) => !isTemporary(name));
  }

  /** Why a folder could not be read, if so. */
  findError(folder: RawPath): string | undefined {
    return this.#errors.get(folder);
  }

  /** Whether it looks like a drive that is not mounted, or was just formatted. */
  isEmpty(): boolean {
    return this.list("").every(({ name }) => ["lost+found", ".DS_Store", LOCK_FOLDER].includes(name));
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

  /** What could not be examined may be a folder, so a filter on files does not hide its failure. */
  isCopied(path: RawPath, kind: Entry["kind"]): boolean {
    return this.selection.isCopied(path, kind === "folder" || kind === "unreadable");
  }
}
