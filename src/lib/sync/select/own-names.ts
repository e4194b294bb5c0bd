// The names that a sync gives to what it puts in the destination for a while.
import type { RawPath } from "../walk/paths.js";

export const LOCK_FOLDER = ".mytool-sync.lock";

/** Tells this copy of the library from any other, in this process or another. */
export const INSTANCE = Math.floor(Math.random() * 2 ** 48)
  .toString(16)
  .padStart(12, "0");

let temporaries = 0;

/** A short name of its own, since the target's may already be as long as a name can be. */
export function nameTemporary(): RawPath {
  return `.mytool-sync-${INSTANCE}-${temporaries++}.tmp`;
}

export function isTemporary(name: RawPath): boolean {
  return name.startsWith(".mytool-") && /^\.mytool-sync-[0-9a-f]{12}-\d+\.tmp$/.test(name);
}

/** Where the status file of pyquickhelper is kept. A number is added when the name is taken. */
export const ASIDE_SUFFIX = ".pyquickhelper";
