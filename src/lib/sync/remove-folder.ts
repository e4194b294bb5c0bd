import { command, CommandError, UsageError, type Context, type FolderPath } from "mytool";
import { shareEventLoop } from "./walk/concurrency.js";
import { hasCode, makeReporter, requireFolder } from "./walk/errors.js";
import { findParent, fs, joinPath, quotePath, toRaw, toSystem, toText, type RawPath } from "./walk/paths.js";
import { listHomeFolders, locateWithin, resolvePath } from "./walk/locations.js";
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
   * folder that holds the home folder.
   *
   * @param top - The folder to remove.
   * @param options - What to keep, and what to do after a failure.
   * @param context - Is told of progress, and of what cannot be removed.
   * @returns Each removed path, a folder after its content.
   * @example
   * `mytool remove-folder node_modules --dry-run`
   */
  @command({ name: "remove-folder", style: "argparse", destructive: { unless: "dryRun" } })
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
    const kept = new Set<RawPath>();
    const fail = (path: RawPath, verb: string, cause: unknown): void => {
      report(`Cannot ${verb} ${quotePath(joinPath(typed, path))}`, cause);
      kept.add(path).add(findParent(path));
    };

    const found: RemovedPath[] = removeAlsoTop ? [{ path: "", kind: isLink ? "file" : "dir" }] : [];
    for await (const visit of isLink ? [] : walkTree(root)) {
      context?.signal.throwIfAborted();
      if (visit.kind === "unreadable") fail(visit.folder, "read", visit.error);
      if (visit.kind !== "entries") continue;
      for (const { name, kind } of listEntries(visit)) {
        found.push({ path: joinPath(visit.folder, name), kind: kind === "folder" ? "dir" : "file" });
      }
    }

    const removed: RemovedPath[] = [];
    for (const { path, kind } of found.reverse()) {
      await shareEventLoop();
      context?.signal.throwIfAborted();
      context?.progress({ label: "Removing", done: removed.length, total: found.length, unit: "files" });
      if (kept.has(path)) {
        kept.add(findParent(path));
        continue;
      }
      try {
        if (!dryRun) (kind === "dir" ? fs.rmdirSync : fs.unlinkSync)(toSystem(joinPath(root, path)));
        removed.push({ path: toText(joinPath(typed, path)), kind });
      } catch (error) {
        if (!hasCode(error, "ENOENT")) fail(path, "remove", error);
      }
    }
    return removed;
  }
}

/** @function */
export const removeFolder = RemoveCommand.removeFolder;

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
