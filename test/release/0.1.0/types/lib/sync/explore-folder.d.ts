import { type CommandError, type Context, type FolderPath } from "mytool";
/** What {@link exploreFolder} and {@link iterateFolder} list. */
export interface ExploreOptions {
    /** Lists only the names in which this regular expression is found. */
    readonly pattern?: RegExp | string;
    /** Leaves out the names in which this regular expression is found. */
    readonly negPattern?: RegExp | string;
    /**
     * Searches the two patterns in the whole path, not in the name.
     * @defaultValue false
     */
    readonly fullname?: boolean;
    /** Lists only files (f) or only folders (d). A link counts as a file. */
    readonly returnOnly?: "f" | "d";
    /**
     * Goes into subfolders.
     * @defaultValue true
     */
    readonly recursive?: boolean;
    /** A regular expression to replace in each listed path. No file is renamed. */
    readonly subPattern?: RegExp | string;
    /** What replaces it. `\1` and `$1` both stand for its first group. */
    readonly subReplace?: string;
    /** Globs of folders that are neither listed nor entered, such as `node_modules`. */
    readonly prune?: readonly string[];
    /**
     * Lists only what git or SVN tracks.
     * @defaultValue false
     */
    readonly repo?: boolean;
    /** Is given each folder that cannot be read, and the listing goes on. */
    readonly onError?: (error: CommandError) => void;
}
/**
 * Lists the files and folders under a folder.
 *
 * @remarks
 * Hidden files are listed, and links are never followed. A folder that cannot be read is reported, and the rest is
 * still listed.
 *
 * @param folder - The folder to list.
 * @param options - What to list.
 * @param context - Is told of unreadable folders. With neither it nor `onError`, the first one throws.
 * @returns Sorted paths that start with the folder as it was typed.
 * @example
 * `mytool ls . --pattern '[.]md$' --return-only f --prune node_modules`
 * @command ls
 */
export declare function exploreFolder(folder?: FolderPath, options?: ExploreOptions, context?: Context): Promise<string[]>;
/**
 * Gives the paths of {@link exploreFolder} one by one, and reads folders only a little ahead of the caller.
 *
 * @param folder - The folder to list.
 * @param options - What to list.
 * @param context - Is told of unreadable folders. With neither it nor `onError`, the first one throws.
 */
export declare function iterateFolder(folder?: FolderPath, options?: ExploreOptions, context?: Context): AsyncGenerator<string, void, undefined>;
