// The names that are not the user's data: those that a sync creates, and those that an operating system does.
import type { RawPath } from "../walk/paths.js";

export const LOCK_FOLDER = ".mytool-sync.lock";

/** Added to the destination's path, this names the kept folder beside it. */
export const KEPT_SUFFIX = ".kept";

/** The kept folder inside the destination, for when none can be beside it on the same file system. */
export const KEPT_FOLDER = ".mytool-kept";

/** Where the status file of pyquickhelper is kept. A number is added when the name is taken. */
export const ASIDE_SUFFIX = ".pyquickhelper";

/** Tells this copy of the library from any other, in this process or another. */
export const INSTANCE = Math.floor(Math.random() * 2 ** 48)
  .toString(16)
  .padStart(12, "0");

const DRIVE_FOLDER =
  /^(lost\+found|\.Trash(es|-\d+)?|System Volume Information|\$RECYCLE\.BIN|\.Spotlight-V100|\.fseventsd|\.TemporaryItems|\.DocumentRevisions-V100)$/i;
const FILE_MANAGER_FILE = /^(\.DS_Store|Thumbs\.db|desktop\.ini)$/i;

/** Globs for the usual spellings of those folders' names, and for a sync's own. */
export const SYSTEM_GLOBS = [
  "lost+*",
  ".Trash*",
  "System Vol*",
  "$*",
  ".Spotlight*",
  ".fsevents*",
  ".Document*",
  ".mytool-*",
];

let temporaries = 0;

/** A short name that does not include the target's, since that may already be as long as a name can be. */
export function nameTemporary(): RawPath {
  return `.mytool-sync-${INSTANCE}-${temporaries++}.tmp`;
}

export function isTemporary(name: RawPath): boolean {
  return name.startsWith(".mytool-") && /^\.mytool-sync-[0-9a-f]{12}-\d+\.tmp$/.test(name);
}

/** Whether an operating system makes a folder of this name at the top of a drive. */
export function isDriveFolder(name: RawPath): boolean {
  return DRIVE_FOLDER.test(name);
}

/** Whether a folder that holds only such names counts as empty. */
export function isHousekeeping(name: RawPath): boolean {
  return name === LOCK_FOLDER || name === KEPT_FOLDER || isDriveFolder(name) || FILE_MANAGER_FILE.test(name);
}

/** Whether a path leads through a run's folder in a kept folder, which may belong to a destination further down. */
export function isInKeptFolder(path: RawPath): boolean {
  return /\.kept\/\d{4}-\d\d-\d\dT[\dZ-]+\//.test(path);
}
