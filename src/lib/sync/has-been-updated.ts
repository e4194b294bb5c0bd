import { command, CommandError, type Context, type FilePath } from "mytool";
import type { Stats } from "node:fs";
import { haveSameContent } from "./plan/content.js";
import { isNearTime } from "./plan/times.js";
import { describeError, hasCode } from "./walk/errors.js";
import { fs, quotePath, toRaw, toSystem, type RawPath } from "./walk/paths.js";

/** The answer of {@link hasBeenUpdated}. */
export interface UpdateCheck {
  /** Whether the copy is out of date. */
  readonly updated: boolean;
  /** The first test that says so, or null. */
  readonly reason: "new" | "size" | "date" | "content" | null;
}

export class UpdateCheckCommand {
  /**
   * Says whether the copy of a file is out of date, and why.
   *
   * @remarks
   * The reason is the first that holds of: new (there is no copy), size, date (the source is newer, by more than a
   * drive's rounding) and content. The exit code is 0 either way.
   *
   * @param source - The original file.
   * @param copy - Its copy, which need not exist.
   * @param context - Lets a long comparison be stopped.
   * @returns Whether the copy is out of date, and the reason.
   * @example
   * `mytool has-been-updated package.json backup/package.json`
   */
  @command({ name: "has-been-updated", group: "Files and folders", keywords: ["compare", "diff"], readOnly: true })
  static async hasBeenUpdated(source: FilePath, copy: FilePath, context?: Context): Promise<UpdateCheck> {
    const [from, to] = [toRaw(source), toRaw(copy)];
    const original = examineFile(from);
    if (original === undefined) {
      throw new CommandError(`The source ${quotePath(from)} does not exist.`, { code: "NOT_FOUND" });
    }
    const copied = examineFile(to);
    if (copied === undefined) return { updated: true, reason: "new" };
    if (original.size !== copied.size) return { updated: true, reason: "size" };
    if (original.mtimeMs > copied.mtimeMs && !isNearTime(original.mtimeMs, copied.mtimeMs)) {
      return { updated: true, reason: "date" };
    }
    const isSame = await haveSameContent(from, to, context?.signal);
    return isSame ? { updated: false, reason: null } : { updated: true, reason: "content" };
  }
}

/** @function */
export const hasBeenUpdated = UpdateCheckCommand.hasBeenUpdated;

function examineFile(path: RawPath): Stats | undefined {
  let stats;
  try {
    stats = fs.statSync(toSystem(path));
  } catch (cause) {
    if (hasCode(cause, "ENOENT", "ENOTDIR")) return undefined;
    throw new CommandError(`Cannot read ${quotePath(path)}: ${describeError(cause)}.`, { code: "UNREADABLE", cause });
  }
  if (stats.isFile()) return stats;
  const hint = stats.isDirectory() ? " To compare folders, use sync --dry-run." : "";
  throw new CommandError(`${quotePath(path)} is not a regular file.${hint}`, { code: "NOT_A_FILE" });
}
