import type { Attributes } from "../plan/plan.js";
import { loadSyncAddon } from "../walk/addon.js";
import { hasCode, makeSystemError } from "../walk/errors.js";
import { fs, toSystem, type RawPath } from "../walk/paths.js";
import { setAttributes } from "./attributes.js";
import { copyPortably, type CopyJob, type CopyResult } from "./portable-copy.js";

/** In the order of the addon's numbers for them. */
const COPY_OUTCOMES = ["copied", "grown", "unreadable", "unwritable", "changing", "cancelled"] as const;
const NUMBERS_FOR_A_FILE = 5;

/** Copies regular files, with the addon where there is one, and counts the bytes as they go. */
export class Copier {
  // Bytes copied, and whether to stop. The addon's threads share it.
  readonly #control = new BigInt64Array(new SharedArrayBuffer(16));

  get copiedBytes(): number {
    return Number(Atomics.load(this.#control, 0));
  }

  cancel(): void {
    Atomics.store(this.#control, 1, 1n);
  }

  /**
   * A failure leaves its temporary file to the caller.
   *
   * @param flush - Whether each file must be on the disk before it is renamed.
   * @param drive - A folder whose whole drive may be flushed for that, once for all the files.
   */
  async copy(jobs: readonly CopyJob[], flush: boolean, drive?: RawPath): Promise<CopyResult[]> {
    const addon = loadSyncAddon();
    if (addon === undefined) {
      const results: CopyResult[] = [];
      for (const job of jobs) results.push(await copyPortably(job, flush, this.#control));
      return results;
    }
    const paths = jobs.map(({ source, temporary, target = "" }) => `${source}\0${temporary}\0${target}\0`).join("");
    const numbers = await addon.copyFiles(paths, flush && drive === undefined, this.#control, drive ?? "");
    return jobs.map((_, index) => {
      const read = (field: number): number => numbers[index * NUMBERS_FOR_A_FILE + field] ?? 0;
      const kind = COPY_OUTCOMES[read(0)] ?? "cancelled";
      if (kind === "changing" || kind === "cancelled") return { kind };
      if (kind === "unreadable" || kind === "unwritable") return { kind, error: makeSystemError(read(1)) };
      return { kind, refusal: read(2) === 0 ? undefined : makeSystemError(read(2)), size: read(3), mtime: read(4) };
    });
  }
}

/** Makes the job's temporary name a link with the same text as its source. */
export async function stageLink({ source, temporary }: CopyJob, entry: Attributes): Promise<CopyResult> {
  let text;
  try {
    text = await fs.promises.readlink(toSystem(source), "buffer");
  } catch (error) {
    return hasCode(error, "EINVAL") ? { kind: "changing" } : { kind: "unreadable", error };
  }
  try {
    await fs.promises.symlink(text, toSystem(temporary));
    // Many systems keep no time for a link, and none is compared by it.
    await setAttributes(temporary, entry);
    return { kind: "copied", size: entry.size, mtime: entry.mtime, refusal: undefined };
  } catch (error) {
    return { kind: "unwritable", error };
  }
}
