import type { Attributes } from "../plan/plan.js";
import { shareEventLoop } from "../walk/concurrency.js";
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
 * @param isLocal - Whether to make the calls on this thread, which is quicker where they need not wait for a server.
 * @returns The error with which the drive refused one of them, if it did. Any other error is thrown.
 */
export async function setAttributes(
  path: RawPath,
  wanted: Attributes,
  currentMode?: number,
  isLocal = false,
): Promise<unknown> {
  const target = toSystem(path);
  const [time, mode] = [toSystemTime(wanted.mtime), wanted.mode & 0o7777];
  const calls = [() => (isLocal ? fs.lutimesSync : fs.promises.lutimes)(target, time, time)];
  if (wanted.kind !== "link" && (currentMode === undefined || (currentMode & 0o7777) !== mode)) {
    calls.push(() => (isLocal ? fs.chmodSync : fs.promises.chmod)(target, mode));
  }
  await shareEventLoop();
  let refusal: unknown;
  for (const call of calls) {
    try {
      await call();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal = error;
    }
  }
  return refusal;
}
