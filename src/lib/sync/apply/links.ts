import type { Attributes } from "../plan/plan.js";
import { hasCode } from "../walk/errors.js";
import { fs } from "../walk/fs.js";
import { toSystem } from "../walk/paths.js";
import { setAttributes } from "./attributes.js";
import type { CopyJob, CopyResult } from "./copy-job.js";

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
