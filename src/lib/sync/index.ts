/**
 * Lists, cleans, synchronizes and removes folders.
 *
 * @module mytool/sync
 */
export { cleanFiles, type CleanOptions } from "./clean-files.js";
export { exploreFolder, iterateFolder, type ExploreOptions } from "./explore-folder.js";
