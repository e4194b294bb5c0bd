import type { Attributes } from "../plan/plan.js";
import { nameTemporary } from "../select/own-names.js";
import { lookUp } from "../walk/listing.js";
import { findName, findParent, fs, joinPath, toSystem, type RawPath } from "../walk/paths.js";
import { Copier, stageLink } from "./copier.js";
import { flushFolders } from "./flush.js";

const LONGEST_STEM = 240;

/** Keeps what a sync replaces or deletes. It never overwrites: an earlier version moves to `name.~1~`, and so on. */
export class Backup {
  readonly #folders = new Map<RawPath, Promise<unknown>>();

  constructor(
    private readonly destination: RawPath,
    private readonly root: RawPath,
  ) {}

  /** Puts a file or a link in the backup folder. It also stays where it is, so that its path is never empty. */
  async keep(path: RawPath, entry: Attributes): Promise<void> {
    if (entry.kind !== "file" && entry.kind !== "link") return;
    const [source, target] = [joinPath(this.destination, path), joinPath(this.root, path)];
    await this.#makeFolder(findParent(path));
    if ((await lookUp(target)) !== undefined) moveAside(target);
    // Some systems follow a symbolic link when asked for a hard link to it.
    if (entry.kind === "file" && (await tryHardLink(source, target))) return;

    const job = { source, temporary: joinPath(findParent(target), nameTemporary()) };
    try {
      const [result] = entry.kind === "link" ? [await stageLink(job, entry)] : await new Copier().copy([job], true);
      if (result?.kind !== "copied") throw result && "error" in result ? result.error : new Error("it keeps changing");
      await fs.promises.rename(toSystem(job.temporary), toSystem(target));
    } catch (error) {
      await fs.promises.rm(toSystem(job.temporary), { force: true });
      throw error;
    }
    // This may be another drive, whose writes are in no order with the deletion that follows.
    await flushFolders([findParent(target)]);
  }

  #makeFolder(folder: RawPath): Promise<unknown> {
    const making = this.#folders.get(folder) ?? this.#makeNewFolder(folder);
    this.#folders.set(folder, making);
    return making;
  }

  async #makeNewFolder(folder: RawPath): Promise<unknown> {
    if (folder === "") return fs.promises.mkdir(toSystem(this.root), { recursive: true });
    await this.#makeFolder(findParent(folder));
    const path = joinPath(this.root, folder);
    const found = await lookUp(path);
    if (found?.kind === "folder") return;
    // An earlier run may have kept a file here, or a link that leads elsewhere.
    if (found !== undefined) moveAside(path);
    // What a private folder held stays private.
    const { mode } = await fs.promises.lstat(toSystem(joinPath(this.destination, folder)));
    return fs.promises.mkdir(toSystem(path), (mode & 0o777) | 0o700);
  }
}

function tryHardLink(source: RawPath, target: RawPath): Promise<boolean> {
  return fs.promises.link(toSystem(source), toSystem(target)).then(
    () => true,
    () => false,
  );
}

/** Synchronous, so that two long names cut to the same stem cannot both take one free number. */
function moveAside(path: RawPath): void {
  const name = findName(path);
  // The cut falls between characters.
  const stem = name.length > LONGEST_STEM ? name.slice(0, LONGEST_STEM).replace(/[\xc0-\xff][\x80-\xbf]*$/, "") : name;
  for (let number = 1; ; number++) {
    const aside = toSystem(joinPath(findParent(path), `${stem}.~${number}~`));
    if (fs.lstatSync(aside, { throwIfNoEntry: false }) === undefined) return fs.renameSync(toSystem(path), aside);
  }
}
