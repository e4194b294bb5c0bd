import type { Integer } from "mytool";
import { checkNumber } from "./check-number.js";

/** What makes a draw repeatable. */
export interface SeedOptions {
  /**
   * Gives the same values on every run. Without it, each run differs.
   * @short S
   */
  readonly seed?: Integer;
}

const ZEROS = new Uint8Array(4096);

/**
 * A source of uniform numbers in [0, 1). With a seed, each has 53 bits of an AES key stream.
 *
 * d3's own seeded source has 32 bits of state, and the seeds 1, 2 and 3 start it on nearly the same number. Without a
 * seed, `Math.random` will do, and spares the run the loading of `node:crypto`, which takes longer than most draws.
 */
export function createSource(seed: number | undefined): () => number {
  if (seed === undefined) return Math.random;
  checkNumber("seed", seed, { whole: true });
  const { createCipheriv, createHash } = process.getBuiltinModule("node:crypto");
  const key = createHash("sha256").update(String(seed)).digest();
  const cipher = createCipheriv("aes-256-ctr", key, new Uint8Array(16));
  let block = new DataView<ArrayBufferLike>(ZEROS.buffer);
  let offset = ZEROS.length;
  return () => {
    if (offset === ZEROS.length) {
      const bytes = cipher.update(ZEROS);
      block = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      offset = 0;
    }
    offset += 8;
    return ((block.getUint32(offset - 8) >>> 11) * 2 ** 32 + block.getUint32(offset - 4)) / 2 ** 53;
  };
}
