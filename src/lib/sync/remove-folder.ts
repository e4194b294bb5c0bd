import { command, CommandError, UsageError, type Context, type FolderPath } from "mytool";
import { shareEventLoop } from "./walk/concurrency.js";
import { hasCode, makeReporter, requireFolder } from "./walk/errors.js";
import { findParent, fs, joinPath, quotePath, toRaw, toSystem, toText, type RawPath } from "./walk/paths.js";
import { listHomeFolders, locateWithin, resolvePath } from "./walk/locations.js";
import { Mounts } from "./walk/mounts.js";
import { listEntries, walkTree } from "./walk/walker.js";

/** How {@link removeFolder} works. */
export interface RemoveOptions {
  /** Removes the folder itself, and not only what it holds. */
  readonly removeAlsoTop?: boolean;
  /** Stops at the first thing that cannot be removed. Otherwise it is reported, and the rest is removed. */
  readonly raiseException?: boolean;
  /** Lists what would be removed, and removes nothing. */
  readonly dryRun?: boolean;
  /** Is given each failure when `raiseException` is false. */
  readonly onError?: (error: CommandError) => void;
}

/** Something that {@link removeFolder} removed. */
export interface RemovedPath {
  /** The path, which starts with the folder as it was typed. */
  readonly path: string;
  /** A link counts as a file. */
  readonly kind: "file" | "dir";
}

export class RemoveCommand {
  /**
   * Removes a folder and all that it holds.
   *
   * @remarks
   * It never follows a link: of a link to a folder, only the link goes. It refuses the root, the home folder and any
   * folder that holds the home folder. It does not enter a drive that is mounted inside the folder.
   *
   * @param top - The folder to remove.
   * @param options - What to keep, and what to do after a failure.
   * @param context - Is told of progress, and of what cannot be removed.
   * @returns Each removed path, a folder after its content.
   * @example
   * `mytool remove-folder node_modules --dry-run`
   */
  @command({
    name: "remove-folder",
    group: "Files and folders",
    keywords: ["delete", "rm"],
    style: "argparse",
    destructive: { unless: "dryRun" },
  })
  static async removeFolder(
    top: FolderPath,
    { removeAlsoTop = true, raiseException = true, dryRun = false, onError }: RemoveOptions = {},
    context?: Context,
  ): Promise<RemovedPath[]> {
    // With a final slash or dot, the system would follow a link.
    const typed = toRaw(top).replace(process.platform === "win32" ? /(?<=[^:])([\\/]\.?)+$/ : /(?<=.)(\/\.?)+$/s, "");
    const isLink = typed !== "" && fs.lstatSync(toSystem(typed), { throwIfNoEntry: false })?.isSymbolicLink() === true;
    if (isLink && !removeAlsoTop) {
      throw new UsageError(
        `${quotePath(typed)} is a link, which is never followed. Name the folder itself to empty it.`,
      );
    }
    const root = isLink ? typed : resolveRemovable(typed);

    const warn = (error: CommandError): void => process.emitWarning(error.message);
    const report = raiseException ? makeReporter() : makeReporter(onError ?? (context ? undefined : warn), context);
    const removal = new Removal(root, typed, dryRun, report, context);
    try {
      const content = isLink ? [] : await removal.listContent();
      return await removal.remove(removeAlsoTop ? [{ path: "", kind: isLink ? "file" : "dir" }, ...content] : content);
    } finally {
      removal.restoreModes();
    }
  }
}

/** @function */
export const removeFolder = RemoveCommand.removeFolder;

/** The removal of one tree. Its paths are raw, and relative to the root. */
class Removal {
  /** What could not be removed, and the folders that hold it. */
  readonly #remaining = new Set<RawPath>();
  /** The former modes of the folders that were made writable, parents first. */
  readonly #modes = new Map<RawPath, number>();

  constructor(
    private readonly root: RawPath,
    private readonly typed: RawPath,
    private readonly isDryRun: boolean,
    private readonly report: ReturnType<typeof makeReporter>,
    private readonly context: Context | undefined,
  ) {}

  /** Lists all under the root, a folder before its content. */
  async listContent(): Promise<RemovedPath[]> {
    const mounts = new Mounts();
    const enter = (path: RawPath): boolean => {
      const isMountPoint = mounts.isMountPoint(joinPath(this.root, path));
      if (isMountPoint) this.#fail(path, "remove", new Error("another drive is mounted there"));
      else this.#makeWritable(path);
      return !isMountPoint;
    };
    const found: RemovedPath[] = [];
    this.#makeWritable("");
    for await (const visit of walkTree(this.root, { enter })) {
      this.context?.signal.throwIfAborted();
      if (visit.kind === "unreadable") this.#fail(visit.folder, "read", visit.error);
      if (visit.kind !== "entries") continue;
      for (const { name, kind } of listEntries(visit)) {
        found.push({ path: joinPath(visit.folder, name), kind: kind === "folder" ? "dir" : "file" });
      }
    }
    return found;
  }

  async remove(found: readonly RemovedPath[]): Promise<RemovedPath[]> {
    const removed: RemovedPath[] = [];
    for (const { path, kind } of found.toReversed()) {
      await shareEventLoop();
      this.context?.signal.throwIfAborted();
      this.context?.progress({ label: "Removing", done: removed.length, total: found.length, unit: "files" });
      if (this.#remaining.has(path)) {
        this.#remaining.add(findParent(path));
        continue;
      }
      try {
        if (!this.isDryRun) (kind === "dir" ? fs.rmdirSync : fs.unlinkSync)(toSystem(joinPath(this.root, path)));
        this.#modes.delete(path);
        removed.push({ path: toText(joinPath(this.typed, path)), kind });
      } catch (error) {
        if (!hasCode(error, "ENOENT")) this.#fail(path, "remove", error);
      }
    }
    return removed;
  }

  /** Makes the read-only folders that remain read-only again. */
  restoreModes(): void {
    for (const [path, mode] of [...this.#modes].reverse()) this.#changeMode(path, () => mode);
  }

  /** Its owner may always change a folder's mode, so a read-only folder is no reason to fail. */
  #makeWritable(path: RawPath): void {
    const former = this.isDryRun ? undefined : this.#changeMode(path, (mode) => mode | 0o700);
    if (former !== undefined) this.#modes.set(path, former);
  }

  /** Returns the former mode, if it was changed. */
  #changeMode(path: RawPath, change: (mode: number) => number): number | undefined {
    try {
      const mode = fs.lstatSync(toSystem(joinPath(this.root, path))).mode & 0o7777;
      if (change(mode) === mode) return undefined;
      fs.chmodSync(toSystem(joinPath(this.root, path)), change(mode));
      return mode;
    } catch {
      // The folder belongs to someone else. If that matters, the removal says so.
      return undefined;
    }
  }

  #fail(path: RawPath, verb: string, cause: unknown): void {
    this.report(`Cannot ${verb} ${quotePath(joinPath(this.typed, path))}`, cause);
    this.#remaining.add(path).add(findParent(path));
  }
}

function resolveRemovable(path: RawPath): RawPath {
  requireFolder(path, "folder");
  const root = resolvePath(path);
  const refuse = (reason: string): never => {
    throw new CommandError(`Refusing to remove ${quotePath(path)}: ${reason}.`, { code: "PROTECTED" });
  };
  if (process.getBuiltinModule("node:path").dirname(root) === root) refuse("it is the root of the file system");
  for (const home of listHomeFolders()) {
    const position = locateHome(root, home);
    if (position !== undefined) refuse(position === "" ? "it is the home folder" : "it holds the home folder");
  }
  return root;
}

function locateHome(root: RawPath, home: RawPath): RawPath | undefined {
  try {
    return locateWithin(root, resolvePath(home));
  } catch (error) {
    // What this user cannot reach, they cannot remove either.
    if (hasCode(error, "EACCES", "ENOTDIR")) return undefined;
    throw error;
  }
}
