import { loadSyncAddon } from "../walk/addon.js";
import { forEachConcurrently } from "../walk/concurrency.js";
import { hasCode, makeSystemError } from "../walk/errors.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";
import { isRefusal } from "./attributes.js";

/** Waits until an open file is on the disk, where the drive can say so. */
export function flushOpenFile(file: number): Promise<void> {
  return new Promise((resolve, reject) => {
    fs.fsync(file, (error) => (error === null || isRefusal(error) ? resolve() : reject(error)));
  });
}

/** Waits until the names in these folders are on the disk. */
export async function flushFolders(folders: readonly RawPath[]): Promise<void> {
  await forEachConcurrently(folders, 8, async (folder) => {
    let file;
    try {
      file = fs.openSync(toSystem(folder), fs.constants.O_RDONLY | fs.constants.O_DIRECTORY);
    } catch (error) {
      // It has been deleted since, or this system cannot open a folder.
      if (hasCode(error, "ENOENT", "ENOTDIR", "EISDIR") || isRefusal(error)) return;
      throw error;
    }
    await flushOpenFile(file).finally(() => fs.closeSync(file));
  });
}

/** A function that flushes all that was written to the drives of some folders, where the system has one. */
export function findWholeFlush(): ((folders: readonly RawPath[]) => Promise<void>) | undefined {
  const flush = loadSyncAddon()?.flushFileSystems;
  if (flush === undefined) return undefined;
  return async (folders) => {
    const errno = await flush(folders.map((folder) => `${folder}\0`).join(""));
    if (errno !== 0) throw makeSystemError(errno);
  };
}
