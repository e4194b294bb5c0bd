import type { Attributes } from "../plan/plan.js";
import { nameTemporary } from "../select/own-names.js";
import { hasCode } from "../walk/errors.js";
import { lookUp } from "../walk/listing.js";
import { findName, findParent, fs, joinPath, toSystem, type RawPath } from "../walk/paths.js";
import { Copier, stageLink } from "./copier.js";
import { flushFolders } from "./flush.js";

const LONGEST_STEM = 240;

/**
 * A folder that takes what a sync replaces or deletes: that of `--backup-dir`, or a run's kept folder. It never
 * overwrites: an earlier version moves to `name.~1~`, and so on.
 */
export class Backup {
  /** The whole path of each folder, by its relative path. Parents come before their subfolders. */
  readonly #folders = new Map<RawPath, Promise<RawPath>>();

  /** @param createRoot - Creates the folder when it is first needed, and returns its whole path. */
  constructor(
    private readonly destination: RawPath,
    private readonly createRoot: () => Promise<RawPath>,
  ) {}

  /** Moves a file or a link here, and returns its new whole path. */
  async move(path: RawPath, entry: Attributes): Promise<RawPath> {
    const [source, target] = [joinPath(this.destination, path), await this.#makeRoom(path)];
    try {
      await fs.promises.rename(toSystem(source), toSystem(target));
    } catch (error) {
      if (!hasCode(error, "EXDEV")) throw error;
      await copyToOtherDrive(source, target, entry);
      await fs.promises.unlink(toSystem(source));
    }
    return target;
  }

  /** Puts a hard link to a file here, so that its own path is never empty. Returns false where the drive cannot. */
  async link(path: RawPath, entry: Attributes): Promise<boolean> {
    // Other systems may follow a symbolic link when asked for a hard link to it.
    if (entry.kind !== "file" && process.platform !== "linux") return false;
    const [source, target] = [joinPath(this.destination, path), await this.#makeRoom(path)];
    return fs.promises.link(toSystem(source), toSystem(target)).then(
      () => true,
      () => false,
    );
  }

  /** Creates a folder of the destination here, with those above it, and returns its whole path. */
  makeFolder(folder: RawPath): Promise<RawPath> {
    let making = this.#folders.get(folder);
    if (making === undefined) {
      making = folder === "" ? this.createRoot() : this.#makeSubfolder(this.makeFolder(findParent(folder)), folder);
      this.#folders.set(folder, making);
    }
    return making;
  }

  /** Removes the folders that this run made or used, where they are empty. */
  async removeEmptyFolders(): Promise<void> {
    for (const making of [...this.#folders.values()].reverse()) {
      await making.then((path) => fs.promises.rmdir(toSystem(path))).catch(() => undefined);
    }
  }

  async #makeRoom(path: RawPath): Promise<RawPath> {
    const target = joinPath(await this.makeFolder(findParent(path)), findName(path));
    if ((await lookUp(target)) !== undefined) moveAside(target);
    return target;
  }

  async #makeSubfolder(parent: Promise<RawPath>, folder: RawPath): Promise<RawPath> {
    const path = joinPath(await parent, findName(folder));
    const found = await lookUp(path);
    if (found?.kind === "folder") return path;
    // An earlier run may have kept a file here, or a link that leads elsewhere.
    if (found !== undefined) moveAside(path);
    // What a private folder held stays private.
    const { mode } = await fs.promises.lstat(toSystem(joinPath(this.destination, folder)));
    await fs.promises.mkdir(toSystem(path), (mode & 0o777) | 0o700);
    return path;
  }
}

async function copyToOtherDrive(source: RawPath, target: RawPath, entry: Attributes): Promise<void> {
  const job = { source, temporary: joinPath(findParent(target), nameTemporary()) };
  try {
    const [result] = entry.kind === "link" ? [await stageLink(job, entry)] : await new Copier().copy([job], true);
    if (result?.kind !== "copied") throw result && "error" in result ? result.error : new Error("it keeps changing");
    await fs.promises.rename(toSystem(job.temporary), toSystem(target));
  } catch (error) {
    await fs.promises.rm(toSystem(job.temporary), { force: true });
    throw error;
  }
  // Writes to another drive may reach the disk after the deletion that follows.
  await flushFolders([findParent(target)]);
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
