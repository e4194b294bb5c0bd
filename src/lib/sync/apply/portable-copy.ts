// The twin of native/sync/copy-files.cc. `fs.copyFile` would not do: it can be neither stopped nor watched, and does not
// say which version of a changing file it read.
import type { Stats } from "node:fs";
import { READ_FLAGS } from "../plan/content.js";
import { shareEventLoop } from "../walk/concurrency.js";
import { fs } from "../walk/fs.js";
import { toSystem } from "../walk/paths.js";
import { toSystemTime } from "./attributes.js";
import type { CopyJob, CopyResult } from "./copy-job.js";
import { flushOpenFile } from "./flush.js";

// Shared by all copies: it is filled and emptied with no await between.
let buffer: Buffer | undefined;

/** Sets a failure to read the source apart from a failure to write. */
class ReadError extends Error {}

export async function copyPortably(job: CopyJob, flush: boolean, control: BigInt64Array): Promise<CopyResult> {
  await shareEventLoop();
  if (control[1] !== 0n) return { kind: "cancelled" };
  try {
    const input = reading(() => fs.openSync(toSystem(job.source), READ_FLAGS | fs.constants.O_NOFOLLOW));
    let result: CopyResult;
    try {
      result = await writeTemporary(input, job, flush, control);
    } finally {
      fs.closeSync(input);
    }
    if (result.kind === "copied" && job.target !== undefined) {
      fs.renameSync(toSystem(job.temporary), toSystem(job.target));
    }
    return result;
  } catch (error) {
    return error instanceof ReadError ? { kind: "unreadable", error: error.cause } : { kind: "unwritable", error };
  }
}

async function writeTemporary(
  input: number,
  job: CopyJob,
  flush: boolean,
  control: BigInt64Array,
): Promise<CopyResult> {
  const chunk = (buffer ??= Buffer.allocUnsafe(1 << 20));
  const before = reading(() => fs.fstatSync(input));
  if (!before.isFile()) return { kind: "changing" };
  const output = fs.openSync(toSystem(job.temporary), "wx", (before.mode & 0o777) | 0o200);
  try {
    for (let left = before.size; left > 0;) {
      if (left < before.size) await shareEventLoop();
      if (control[1] !== 0n) return { kind: "cancelled" };
      const count = reading(() => fs.readSync(input, chunk, 0, Math.min(left, chunk.length), null));
      if (count === 0) return { kind: "changing" };
      for (let done = 0; done < count;) done += fs.writeSync(output, chunk, done, count - done);
      left -= count;
      Atomics.add(control, 0, BigInt(count));
    }
    const after = reading(() => fs.fstatSync(input));
    if (after.size !== before.size || after.mtimeMs !== before.mtimeMs || after.ctimeMs !== before.ctimeMs) {
      return { kind: "changing" };
    }
    const refusal = copyAttributes(output, before);
    if (flush) await flushOpenFile(output);
    return { kind: "copied", size: before.size, mtime: before.mtimeMs, refusal };
  } finally {
    fs.closeSync(output);
  }
}

/** Gives the error with which one was refused, if any. */
function copyAttributes(output: number, source: Stats): unknown {
  let refusal: unknown;
  try {
    // A set-user-ID bit on a copy that has another owner would hand out that owner's rights.
    const made = (source.mode & 0o6000) === 0 ? source : fs.fstatSync(output);
    fs.fchmodSync(output, source.mode & (made.uid === source.uid && made.gid === source.gid ? 0o7777 : 0o1777));
  } catch (error) {
    refusal = error;
  }
  try {
    fs.futimesSync(output, toSystemTime(source.atimeMs), toSystemTime(source.mtimeMs));
  } catch (error) {
    refusal = error;
  }
  return refusal;
}

function reading<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw new ReadError("Cannot read the source.", { cause });
  }
}
