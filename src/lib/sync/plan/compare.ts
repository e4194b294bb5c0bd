import type { SyncOptions } from "../sync-options.js";
import type { Entry } from "../walk/listing.js";
import { findParent, fs, joinPath, toSystem, type RawPath } from "../walk/paths.js";
import { haveSameContent } from "./content.js";
import type { Drive } from "./drive.js";
import type { Pair } from "./pair.js";
import type { Step } from "./plan.js";
import { findGranule, isNearTime, isSameTime } from "./times.js";

export const DEFAULT_HASH_SIZE = 1 << 20;

/** What to do about a file or a link that both sides have. `unsure` leaves it, but does not vouch for it. */
type Verdict =
  | { readonly kind: "same" | "unsure" }
  | { readonly kind: "copy" | "update" | "newer"; readonly reason: Step["reason"] };

/** The rules by which a file and its copy are compared. */
export class Comparer {
  constructor(
    private readonly pair: Pair,
    private readonly drive: Drive,
    private readonly options: SyncOptions,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** The common case, which needs no call to the system. */
  isPlainlySame(source: Entry, copy: Entry): boolean {
    return (
      source.size === copy.size &&
      source.kind === copy.kind &&
      isSameTime(source.mtime, copy.mtime) &&
      this.hasSameMode(source, copy) &&
      this.options.checksum !== true
    );
  }

  hasSameMode(source: Entry, copy: Entry): boolean {
    return ((source.mode ^ copy.mode) & 0o777) === 0 || !this.drive.keepsModes || source.kind === "link";
  }

  /** @param isKnownEdited - Whether the status file shows that the source's time has changed since the copy. */
  async compare(path: RawPath, source: Entry, copy: Entry, isKnownEdited: boolean): Promise<Verdict> {
    const from = joinPath(this.pair.source, path);
    const to = joinPath(this.pair.destination, joinPath(findParent(path), copy.name));
    if (source.kind === "link" && copy.kind === "link") {
      const isSame = fs.readlinkSync(toSystem(from), "latin1") === fs.readlinkSync(toSystem(to), "latin1");
      return isSame ? { kind: "same" } : { kind: "copy", reason: "content" };
    }
    const { hashSize = DEFAULT_HASH_SIZE, checksum = false, sizeDifferent = false, overwriteNewer } = this.options;
    const isNear = isNearTime(source.mtime, copy.mtime);
    const isProtected = copy.kind === "file" && copy.mtime > source.mtime && !isNear && overwriteNewer !== true;
    const replace = (reason: Step["reason"]): Verdict => ({ kind: isProtected ? "newer" : "copy", reason });
    if (source.kind !== copy.kind) return replace("type");
    if (source.size !== copy.size) return replace("size");

    if (checksum || !isSameTime(source.mtime, copy.mtime)) {
      if (sizeDifferent) return { kind: "unsure" };
      // A newer copy of any size is read, since it is a conflict only if it differs.
      if (checksum || (hashSize > 0 && (source.size <= hashSize || isProtected))) {
        if (!(await haveSameContent(from, to, this.signal))) return replace("content");
      } else if (!isNear || isKnownEdited || wasTouchedAfterCopy(source, copy)) {
        return replace("date");
      }
    }
    if (isNear && this.hasSameMode(source, copy)) return { kind: "same" };
    // Hard links share their mode and time, so a change in place would reach into a snapshot.
    return { kind: copy.links > 1 ? "copy" : "update", reason: isNear ? "mode" : "date" };
  }
}

/** Tells an edit made just after the copy from a drive's rounding, where the drive keeps a true ctime. */
function wasTouchedAfterCopy(source: Entry, copy: Entry): boolean {
  return findGranule(copy.ctime) === undefined && copy.ctime !== copy.mtime && source.ctime > copy.ctime;
}
