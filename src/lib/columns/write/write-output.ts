import { statSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { writeFileAtomically } from "mytool";

/** A block stays valid while the next is made, and no longer. */
export type Blocks = AsyncGenerator<Buffer, void, undefined>;

/** Writes each block on another thread while the next is made. */
export async function writeBlocks(
  file: FileHandle,
  blocks: Iterable<Buffer> | AsyncIterable<Buffer>,
  note?: (length: number) => void,
): Promise<void> {
  const write = async (block: Buffer): Promise<void> => {
    for (let done = 0; done < block.length;) done += (await file.write(block, done)).bytesWritten;
  };
  let writing = Promise.resolve();
  try {
    for await (const block of blocks) {
      note?.(block.length);
      await writing;
      writing = write(block);
      writing.catch(() => undefined);
    }
  } finally {
    await writing;
  }
}

export function isSameFile(input: string, output: string): boolean {
  // As numbers, the 64-bit file ids of Windows lose the digits that tell two files apart.
  const [first, second] = [input === "-" ? "/dev/stdin" : input, output].map((path) =>
    statSync(path, { bigint: true, throwIfNoEntry: false }),
  );
  return second !== undefined && first?.ino === second.ino && first.dev === second.dev;
}

async function* copyBlocks(blocks: Blocks): Blocks {
  for await (const block of blocks) if (block.length > 0) yield Buffer.from(block);
}

async function* compress(blocks: Blocks): Blocks {
  const [{ createGzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  // The callback has nothing to do: a failure also ends the iteration.
  yield* pipeline(copyBlocks(blocks), createGzip({ chunkSize: 1 << 17 }), () => undefined) as AsyncIterable<Buffer>;
}

/**
 * Writes blocks to a file, atomically and with gzip if its name ends in `.gz`. Without a file, it hands them back.
 *
 * @param inputs - The files that were read. Only an output that replaces one cannot be made again, and is flushed.
 * @param release - Lets go of the inputs, however the writing ends.
 */
export async function deliver(
  blocks: Blocks,
  output: string | undefined,
  inputs: readonly string[],
  release: () => void = () => undefined,
): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (output === undefined || output === "-") {
    return (async function* () {
      try {
        yield* copyBlocks(blocks);
      } finally {
        release();
      }
    })();
  }
  try {
    const content = (file: FileHandle): Promise<void> =>
      writeBlocks(file, /\.gz$/i.test(output) ? compress(blocks) : blocks);
    await writeFileAtomically(output, content, { flush: inputs.some((input) => isSameFile(input, output)) });
    return undefined;
  } finally {
    await blocks.return();
    release();
  }
}
