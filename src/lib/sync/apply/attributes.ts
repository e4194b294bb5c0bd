import type { Attributes } from "../plan/plan.js";
import { hasCode } from "../walk/errors.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";

/** Seconds as text: Node takes a negative number to mean now, and a Date drops the fraction of a millisecond. */
export function toSystemTime(milliseconds: number): string {
  return String(milliseconds / 1000);
}

/** Whether an error says that the drive does not do this, rather than that it has failed. */
export function isRefusal(error: unknown): boolean {
  return hasCode(error, "EPERM", "EACCES", "ENOTSUP", "EOPNOTSUPP", "ENOSYS", "EINVAL");
}

/**
 * Gives a file or a folder the mode and the time of an entry.
 *
 * @param currentMode - Its mode now, where that is known.
 * @returns The error with which the drive refused one of them, if it did. Any other error is thrown.
 */
export async function setAttributes(path: RawPath, wanted: Attributes, currentMode?: number): Promise<unknown> {
  const target = toSystem(path);
  const time = toSystemTime(wanted.mtime);
  let refusal: unknown;
  const note = (error: unknown): void => {
    if (!isRefusal(error)) throw error;
    refusal = error;
  };
  await fs.promises.lutimes(target, time, time).catch(note);
  if (wanted.kind !== "link" && (currentMode === undefined || ((currentMode ^ wanted.mode) & 0o7777) !== 0)) {
    await fs.promises.chmod(target, wanted.mode & 0o7777).catch(note);
  }
  return refusal;
}
