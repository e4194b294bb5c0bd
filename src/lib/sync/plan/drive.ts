import { fs, toSystem } from "../walk/paths.js";
import type { Pair } from "./pair.js";

/** What the destination's file system can do. */
export interface Drive {
  readonly keepsModes: boolean;
  readonly hasCoarseTimes: boolean;
  /** Whether one `syncfs` flushes it. FUSE does not pass that call on. */
  readonly flushesAsWhole: boolean;
}

// Linux's numbers for these file systems.
const [FAT, EXFAT, FUSE] = [0x4d44, 0x2011bab0, 0x65735546];

export function examineDrive({ destination }: Pair): Drive {
  try {
    const { type } = fs.statfsSync(toSystem(destination));
    return {
      keepsModes: type !== FAT && type !== EXFAT && process.platform !== "win32",
      hasCoarseTimes: type === FAT || fs.statSync(toSystem(destination)).ctimeMs % 1000 === 0,
      flushesAsWhole: type !== FUSE,
    };
  } catch {
    // These answers are safe on any drive, and only slower.
    return { keepsModes: true, hasCoarseTimes: true, flushesAsWhole: false };
  }
}
