import { hasCode } from "./errors.js";
import { fs, toRaw, toSystem, type RawPath } from "./paths.js";

const { basename, dirname, join, relative, sep } = process.getBuiltinModule("node:path");

/** The absolute path with no link in it. Its last parts need not exist yet. */
export function resolvePath(path: RawPath): RawPath {
  try {
    return fs.realpathSync.native(toSystem(path), "latin1");
  } catch (error) {
    if (!hasCode(error, "ENOENT") || dirname(path) === path) throw error;
    return join(resolvePath(dirname(path)), basename(path));
  }
}

/**
 * Where one resolved path lies in another: a relative path, which is empty when they are the same, or undefined.
 * Inodes are compared too, as a bind mount or a drive that ignores case gives a folder a second resolved path.
 */
export function locateWithin(outer: RawPath, inner: RawPath): RawPath | undefined {
  const identity = identify(outer);
  for (let ancestor = inner; ; ancestor = dirname(ancestor)) {
    if (ancestor === outer || (identity !== undefined && identify(ancestor) === identity)) {
      return relative(ancestor, inner).replaceAll(sep, "/");
    }
    if (dirname(ancestor) === ancestor) return undefined;
  }
}

/** The device and inode of a path, where it has them. */
export function identify(path: RawPath): string | undefined {
  const stats = fs.statSync(toSystem(path), { bigint: true, throwIfNoEntry: false });
  return stats === undefined || stats.ino === 0n ? undefined : `${stats.dev}:${stats.ino}`;
}

/** The user's home folder, by the environment and by the account. */
export function listHomeFolders(): RawPath[] {
  const os = process.getBuiltinModule("node:os");
  const homes = [os.homedir()];
  try {
    homes.push(os.userInfo().homedir);
  } catch {
    // A container may run under a number that has no account.
  }
  return homes.filter((home) => home !== "").map(toRaw);
}
