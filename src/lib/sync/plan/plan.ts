import type { SyncOperation } from "../sync-options.js";
import type { Entry } from "../walk/listing.js";
import { toText, type RawPath } from "../walk/paths.js";

/** What is copied of an entry besides its content. */
export type Attributes = Pick<Entry, "kind" | "mode" | "size" | "mtime">;

/**
 * A change to the destination, with the attributes of what the source holds there or, for a deletion, of what is
 * deleted. It is one flat object, since a plan may have a million.
 */
export interface Step extends Attributes {
  readonly action: "copy" | "create" | "update" | "delete";
  readonly path: RawPath;
  readonly reason: "new" | "size" | "date" | "content" | "type" | "mode" | "extra" | "temporary";
  /** What the destination holds there now. */
  readonly old: Entry | undefined;
  /** Its index in the plan, once that is sorted. */
  position: number;
  /** How a copy or a folder is made without writing its content. It is cleared if that way fails. */
  shortcut: Shortcut | undefined;
  /** The step to whose path the old entry is renamed. */
  renamedTo: Step | undefined;
}

type Shortcut =
  /** By renaming the old entry of another step. */
  | { readonly kind: "renamed"; readonly from: Step }
  /** As a hard link to a whole path. `after` is the step that brings that path up to date, if it needs one. */
  | { readonly kind: "linked"; readonly to: RawPath; readonly after?: Step };

export function makeStep(
  action: Step["action"],
  path: RawPath,
  reason: Step["reason"],
  { kind, mode, size, mtime }: Attributes,
  old?: Entry,
): Step {
  return {
    action,
    path,
    reason,
    kind,
    mode,
    // Read from a Float64Array, a size would take an object of its own here, and another in the result.
    size: size < 2 ** 30 ? size | 0 : size,
    mtime,
    old,
    position: -1,
    shortcut: undefined,
    renamedTo: undefined,
  };
}

/** The file or link that a step deletes or replaces, if any. */
export function findOldFile({ action, reason, old }: Step): Entry | undefined {
  const isRemoved = action === "copy" || (action === "delete" && reason !== "temporary");
  return isRemoved && (old?.kind === "file" || old?.kind === "link") ? old : undefined;
}

/** Whether a step's old entry lives on under another name. */
export function isRenamedAway({ renamedTo }: Step): boolean {
  return renamedTo?.shortcut?.kind === "renamed";
}

/** Something that is reported and left as it is. */
export interface Problem {
  readonly action: "skip" | "conflict" | "fail";
  readonly path: RawPath;
  readonly reason: string;
  /** What the user can do about it. It is in the message, and not in the result's row. */
  readonly hint?: string;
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
export class Plan {
  /** In the order of their paths, so a folder comes before its content. */
  readonly steps: Step[] = [];
  readonly problems: Problem[] = [];
  readonly folders: FolderVisit[] = [];
  /** For a path whose type changes, the deletions that make room for it. They are among the steps too. */
  readonly obstacles = new Map<RawPath, readonly Step[]>();
  /** The copies that are left out of the steps, because the destination's file is newer. */
  readonly conflicts = new Set<Step>();
  /** The deletions among the steps that `--max-delete` does not allow. */
  readonly withheld = new Set<Step>();
  /** New paths that a drive which ignores case or accents may take for another. */
  readonly lookalikes = new Set<RawPath>();
  /**
   * Each folder that was compared, and the names in it that the steps will not bring in line with the source. A name
   * has the mode of what the destination holds there, or undefined for nothing.
   */
  readonly compared = new Map<RawPath, Map<RawPath, number | undefined>>();
  /** The tops of the subtrees that are known to be up to date, and were not compared folder by folder. */
  readonly upToDate = new Set<RawPath>();
  /** Whether something could not be read. Any file may have moved there, unseen. */
  hasBlindSpot = false;
  /** How many paths have a file on both sides. */
  sharedFiles = 0;
  /** How many of those have the same size and time on both. */
  sameFiles = 0;
}

export function comparePaths(a: { readonly path: RawPath }, b: { readonly path: RawPath }): number {
  return a.path < b.path ? -1 : a.path > b.path ? 1 : 0;
}

export function toOperation(item: Step | Problem): SyncOperation {
  const { action } = item;
  const path = toText(item.path) || ".";
  if (!("kind" in item)) return { action, path, reason: item.reason, bytes: 0 };
  const shortcut = action === "delete" && isRenamedAway(item) ? "renamed" : item.shortcut?.kind;
  const hasBytes = (action === "copy" || action === "delete") && item.kind === "file" && shortcut === undefined;
  return { action, path, reason: shortcut ?? item.reason, bytes: hasBytes ? item.size : 0 };
}
