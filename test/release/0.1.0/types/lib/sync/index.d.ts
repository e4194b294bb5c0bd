/**
 * Lists, cleans, synchronizes and removes folders.
 *
 * @module mytool/sync
 */
export { cleanFiles, type CleanOptions } from "./clean-files.js";
export { exploreFolder, iterateFolder, type ExploreOptions } from "./explore-folder.js";
export { hasBeenUpdated, type UpdateCheck } from "./has-been-updated.js";
export { removeFolder, type RemovedPath, type RemoveOptions } from "./remove-folder.js";
export type { SyncOperation, SyncOptions } from "./sync-options.js";
export { synchronizeFolder } from "./synchronize-folder.js";
