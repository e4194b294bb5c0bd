import { shareEventLoop } from "../walk/concurrency.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";

const CHUNK_SIZE = 1 << 18;

/** Without O_NONBLOCK, opening what has become a FIFO would wait for ever. */
export const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

// Shared by all readers: each is filled and used with no await between.
let buffers: readonly [Buffer, Buffer] | undefined;
const getBuffers = (): readonly [Buffer, Buffer] =>
  (buffers ??= [Buffer.allocUnsafe(CHUNK_SIZE), Buffer.allocUnsafe(CHUNK_SIZE)]);

/**
 * Compares two files byte by byte, which unlike hashing them stops at the first difference.
 *
 * @param length - How many bytes to compare. By default, all of them.
 */
export function haveSameContent(
  first: RawPath,
  second: RawPath,
  signal?: AbortSignal,
  length = Infinity,
): Promise<boolean> {
  const [left, right] = getBuffers();
  return withFile(first, (leftFile) =>
    withFile(second, async (rightFile) => {
      for (let remaining = length; ; remaining -= CHUNK_SIZE) {
        await shareEventLoop();
        signal?.throwIfAborted();
        const chunk = fillBuffer(leftFile, left, remaining);
        if (!chunk.equals(fillBuffer(rightFile, right, remaining))) return false;
        if (chunk.length < CHUNK_SIZE) return true;
      }
    }),
  );
}

/** A file's SHA-256, for when comparing each of many files with each other would take too long. */
export function hashContent(path: RawPath, signal?: AbortSignal): Promise<string> {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  return withFile(path, async (file) => {
    for (;;) {
      await shareEventLoop();
      signal?.throwIfAborted();
      const chunk = fillBuffer(file, getBuffers()[0]);
      hash.update(chunk);
      if (chunk.length < CHUNK_SIZE) return hash.digest("base64");
    }
  });
}

export function readLink(path: RawPath): RawPath {
  return fs.readlinkSync(toSystem(path), "latin1");
}

async function withFile<Result>(path: RawPath, use: (file: number) => Promise<Result>): Promise<Result> {
  const file = fs.openSync(toSystem(path), READ_FLAGS);
  try {
    return await use(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Reads on from an open file until the buffer is full or the file ends, and returns what was read. */
export function fillBuffer(file: number, buffer: Buffer, most = Infinity): Buffer {
  const wanted = Math.min(buffer.length, most);
  let length = 0;
  for (let count = -1; count !== 0 && length < wanted; length += count) {
    count = fs.readSync(file, buffer, length, wanted - length, null);
  }
  return buffer.subarray(0, length);
}
