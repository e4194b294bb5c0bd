import { CommandError, type Context, type FolderPath } from "mytool";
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
 * @command remove-folder
 */
export declare function removeFolder(top: FolderPath, { removeAlsoTop, raiseException, dryRun, onError }?: RemoveOptions, context?: Context): Promise<RemovedPath[]>;
