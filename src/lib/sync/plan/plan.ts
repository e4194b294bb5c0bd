import type { SyncOperation } from "../sync-options.js";
import type { Entry } from "../walk/listing.js";
import { toText, type RawPath } from "../walk/paths.js";

/** What is copied of an entry besides its content. */
export type Attributes = Pick<Entry, "kind" | "mode" | "size" | "mtime">;

/**
 * A change to the destination, with the attributes of what the source holds there or, for a deletion, of what goes. It
 * is one flat object, since a plan may have a million.
 */
export interface Step extends Attributes {
  readonly action: "copy" | "create" | "update" | "delete";
  readonly path: RawPath;
  readonly reason: "new" | "size" | "date" | "content" | "type" | "mode" | "extra" | "temporary";
  /** What the destination holds there now. */
  readonly old: Entry | undefined;
  /** Its place in the plan, once that is sorted. */
  position: number;
}

export function makeStep(
  action: Step["action"],
  path: RawPath,
  reason: Step["reason"],
  { kind, mode, size, mtime }: Entry,
  old?: Entry,
): Step {
  return { action, path, reason, kind, mode, size, mtime, old, position: -1 };
}

/** Something that is reported and left as it is. */
export interface Problem {
  readonly action: "skip" | "conflict" | "fail";
  readonly path: RawPath;
  readonly reason: string;
}

/** A folder of the destination that is written in, or whose mode or time is out of date. */
export interface FolderVisit {
  readonly path: RawPath;
  /** Its mode now, unless it is new. */
  readonly currentMode: number | undefined;
  /** The mode and the time that it is left with. */
  readonly wanted: Entry;
}

/** All that a sync will do, as plain data. Nothing is changed while it is made. */
export interface Plan {
  /** In the order of their paths, so a folder comes before its content. */
  readonly steps: Step[];
  readonly problems: Problem[];
  readonly folders: FolderVisit[];
  /** For a path whose type changes, the deletions that make room for it. They are among the steps too. */
  readonly obstacles: Map<RawPath, readonly Step[]>;
  /** New paths that a drive which ignores case or accents may take for another. */
  readonly lookalikes: Set<RawPath>;
  /**
   * Each folder that was compared, and the names in it that the steps will not bring in line with the source. A name
   * has the mode of what the destination holds there, or undefined for nothing.
   */
  readonly compared: Map<RawPath, Map<RawPath, number | undefined>>;
  /** The tops of the subtrees that the status file vouched for. */
  readonly vouchedFor: Set<RawPath>;
  /** How many files and links were seen in the destination. */
  destinationFiles: number;
}

export function createEmptyPlan(): Plan {
  return {
    steps: [],
    problems: [],
    folders: [],
    obstacles: new Map(),
    lookalikes: new Set(),
    compared: new Map(),
    vouchedFor: new Set(),
    destinationFiles: 0,
  };
}

export function comparePaths(a: { readonly path: RawPath }, b: { readonly path: RawPath }): number {
  return a.path < b.path ? -1 : a.path > b.path ? 1 : 0;
}

export function toOperation(item: Step | Problem): SyncOperation {
  const hasBytes = (item.action === "copy" || item.action === "delete") && item.kind === "file";
  return {
    action: item.action,
    path: toText(item.path) || ".",
    reason: item.reason,
    bytes: hasBytes ? item.size : 0,
  };
}
