import { fs, toSystem, type RawPath } from "./paths.js";

/** The type of each mounted file system, by its mount point. */
type MountTable = ReadonlyMap<RawPath, string>;

/** Parses Linux's `/proc/self/mountinfo`, which writes a space in a path as `\040`. */
export function parseMountInfo(text: string): MountTable {
  const unescape = (path: string): RawPath =>
    path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  const lines = text.matchAll(/^(?:[^ ]+ ){4}([^ ]+) [^\n]*? - ([^ ]+)/gm);
  return new Map([...lines].map(([, path = "", type = ""]) => [unescape(path), type]));
}

/** Parses what `mount` prints on macOS, such as `/dev/disk4s1 on /Volumes/USB (msdos, local)`. */
export function parseMountOutput(text: string): MountTable {
  return new Map(
    [...text.matchAll(/^.*? on (\/.*) \((\w+)[^()]*\)$/gm)].map(([, path = "", type = ""]) => [path, type]),
  );
}

function readMountTable(): MountTable {
  try {
    if (process.platform !== "darwin") return parseMountInfo(fs.readFileSync("/proc/self/mountinfo", "latin1"));
    return parseMountOutput(
      process.getBuiltinModule("node:child_process").execFileSync("/sbin/mount").toString("latin1"),
    );
  } catch {
    // Without a table, mount points are still found by their device numbers.
    return new Map();
  }
}

/**
 * The mounted file systems. The table is read on first use, so each run makes its own instance. All paths are resolved.
 */
export class Mounts {
  #table: MountTable | undefined;

  constructor(table?: MountTable) {
    this.#table = table;
  }

  /** Whether a drive is mounted on a folder. Only the table shows a bind mount from the same device. */
  isMountPoint(folder: RawPath): boolean {
    return (this.#table ??= readMountTable()).has(folder) || startsFileSystem(folder);
  }

  /** The type of the file system that holds a path, such as `ext4` or `msdos`. */
  findType(path: RawPath): string | undefined {
    const type = (this.#table ??= readMountTable()).get(path);
    const parent = process.getBuiltinModule("node:path").dirname(path);
    return type ?? (parent === path ? undefined : this.findType(parent));
  }
}

/** Whether a folder is on another device than its parent, or has no parent. */
export function startsFileSystem(folder: RawPath): boolean {
  const parent = process.getBuiltinModule("node:path").dirname(folder);
  try {
    return parent === folder || fs.lstatSync(toSystem(folder)).dev !== fs.lstatSync(toSystem(parent)).dev;
  } catch {
    // The caller cannot enter a folder that cannot be examined, and reports that when it tries.
    return false;
  }
}
