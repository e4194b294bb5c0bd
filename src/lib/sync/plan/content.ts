import { shareEventLoop } from "../walk/concurrency.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";

const CHUNK_SIZE = 1 << 18;

/** Without O_NONBLOCK, opening what has become a FIFO would wait for ever. */
export const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

// Shared by all comparisons: each is filled and compared with no await between.
let buffers: readonly [Buffer, Buffer] | undefined;

/** Compares two files byte by byte, which unlike hashing them stops at the first difference. */
export async function haveSameContent(first: RawPath, second: RawPath, signal?: AbortSignal): Promise<boolean> {
  const [left, right] = (buffers ??= [Buffer.allocUnsafe(CHUNK_SIZE), Buffer.allocUnsafe(CHUNK_SIZE)]);
  const leftFile = fs.openSync(toSystem(first), READ_FLAGS);
  try {
    const rightFile = fs.openSync(toSystem(second), READ_FLAGS);
    try {
      for (;;) {
        await shareEventLoop();
        signal?.throwIfAborted();
        const chunk = fill(leftFile, left);
        if (!chunk.equals(fill(rightFile, right))) return false;
        if (chunk.length < CHUNK_SIZE) return true;
      }
    } finally {
      fs.closeSync(rightFile);
    }
  } finally {
    fs.closeSync(leftFile);
  }
}

function fill(file: number, buffer: Buffer): Buffer {
  let length = 0;
  for (let count = -1; count !== 0 && length < buffer.length; length += count) {
    count = fs.readSync(file, buffer, length, buffer.length - length, null);
  }
  return buffer.subarray(0, length);
}
