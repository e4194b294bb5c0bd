import { type Context, type FilePath } from "mytool";
/** The answer of {@link hasBeenUpdated}. */
export interface UpdateCheck {
    /** Whether the copy is out of date. */
    readonly updated: boolean;
    /** The first test that says so, or null. */
    readonly reason: "new" | "size" | "date" | "content" | null;
}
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
 * @command has-been-updated
 */
export declare function hasBeenUpdated(source: FilePath, copy: FilePath, context?: Context): Promise<UpdateCheck>;
