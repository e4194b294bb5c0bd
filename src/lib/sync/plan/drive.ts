import type { Mounts } from "../walk/mounts.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";

/** What a file system can do. */
export interface Drive {
  readonly keepsModes: boolean;
  readonly hasCoarseTimes: boolean;
  /** A FUSE driver does not pass `syncfs` on, and does not say whether it keeps modes. */
  readonly isFuse: boolean;
  /** Whether inodes stay the same from one mount to the next, and a folder's ctime shows each change to its names. */
  readonly isPosix: boolean;
  /** Whether it is one of Linux's own: a call waits for no server, and `syncfs` does all that `fsync` does. */
  readonly isLocal: boolean;
}

/** Linux's `statfs` numbers, with the names that macOS gives those file systems. */
const LINUX_TYPES: Readonly<Record<number, string>> = {
  0x4d44: "msdos",
  0x2011bab0: "exfat",
  0x65735546: "fuse",
  0xff534d42: "smbfs",
  0xfe534d42: "smbfs",
};

/** The `statfs` numbers of ext4, XFS, Btrfs, F2FS, ZFS and tmpfs. */
const LOCAL_TYPES = [0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x2fc12fc1, 0x01021994];

export function examineDrive(path: RawPath, mounts: Mounts, platform = process.platform): Drive {
  try {
    const number = platform === "darwin" ? 0 : fs.statfsSync(toSystem(path)).type >>> 0;
    const type = platform === "darwin" ? mounts.findType(path) : LINUX_TYPES[number];
    const keepsModes = type !== "msdos" && type !== "exfat" && platform !== "win32";
    const isFuse = type?.endsWith("fuse") === true;
    return {
      keepsModes,
      hasCoarseTimes: type === "msdos" || fs.statSync(toSystem(path)).ctimeMs % 1000 === 0,
      isFuse,
      isPosix: keepsModes && !isFuse && type !== "smbfs",
      isLocal: LOCAL_TYPES.includes(number),
    };
  } catch {
    // These answers are safe on any drive, and only slower.
    return { keepsModes: true, hasCoarseTimes: true, isFuse: true, isPosix: false, isLocal: false };
  }
}
