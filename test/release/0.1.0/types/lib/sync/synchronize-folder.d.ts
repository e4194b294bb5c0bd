import { type Context, type FolderPath } from "mytool";
import type { SyncOperation, SyncOptions } from "./sync-options.js";
/**
 * Makes one folder a copy of another, and copies only what changed.
 *
 * @remarks
 * Files keep their times and modes, and links are copied as links. Each file is written under a temporary name and
 * renamed, so it is always whole. What only the destination has is deleted last, and never where the source could not
 * be read. A file that is newer in the destination and differs is left, as a conflict. Deleting more than half of the
 * destination, or from an empty source, is refused unless it is confirmed or forced.
 *
 * @param source - The folder to copy. It is never changed.
 * @param destination - The folder that becomes its copy.
 * @param options - How to compare, what to leave out and what to keep.
 * @param context - Is told of progress and problems, and asked about a mass deletion.
 * @returns Each operation with its action, path and reason, conflicts and failures included.
 * @example
 * `mytool sync . ../backup --create-dest --exclude node_modules --dry-run`
 * @command sync
 */
export declare function synchronizeFolder(source: FolderPath, destination: FolderPath, options?: SyncOptions, context?: Context): Promise<SyncOperation[]>;
