import type { Drive } from "../plan/drive.js";
import { loadSyncAddon } from "../walk/addon.js";
import { forEachConcurrently } from "../walk/concurrency.js";
import { hasCode, makeSystemError } from "../walk/errors.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";
import { isRefusal } from "./attributes.js";

const MANY_FLUSHES = 128;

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

/**
 * Whether one flush of a whole drive can stand in for a flush of each of some files or folders. It also waits for what
 * other programs have written, so it is not worth it for a few.
 */
export function mayFlushTogether(drive: Drive, count: number): boolean {
  if (count <= MANY_FLUSHES || !drive.isLocal || findWholeFlush() === undefined) return false;
  // Before Linux 5.8, such a flush does not report a write that has failed.
  const [major = 0, minor = 0] = process.getBuiltinModule("node:os").release().split(/\D/, 2).map(Number);
  return major > 5 || (major === 5 && minor >= 8);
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
