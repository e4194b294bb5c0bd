import { isTemporary } from "../select/own-names.js";
import type { Selection } from "../select/selection.js";
import { describeError } from "../walk/errors.js";
import { describeUnreadable, type Entry } from "../walk/listing.js";
import { findParent, joinPath, type RawPath } from "../walk/paths.js";
import { listEntries, walkTree } from "../walk/walker.js";
import { makeStep, type FolderVisit, type Problem, type Step } from "./plan.js";

/** The deletions that the rules allow at and under a path of the destination. */
export interface Removal {
  /** A folder comes after its content. */
  readonly steps: readonly Step[];
  readonly folders: readonly FolderVisit[];
  readonly problems: readonly Problem[];
  /** Whether the path itself goes. */
  readonly isComplete: boolean;
  /** How many files and links were seen under it. */
  readonly files: number;
}

export async function planRemoval(
  root: RawPath,
  top: RawPath,
  topEntry: Entry,
  selection: Selection,
  reason: "extra" | "type",
): Promise<Removal> {
  const steps: Step[] = [];
  const problems: Problem[] = [];
  const found: (readonly [RawPath, Entry])[] = [];
  const [kept, emptied] = [new Set<RawPath>(), new Set<RawPath>()];
  const keep = (path: RawPath): void => void kept.add(path).add(findParent(path));
  const remove = (path: RawPath, entry: Entry, why: Step["reason"]): void => {
    steps.push(makeStep("delete", path, why, entry));
    emptied.add(findParent(path));
  };
  const fail = (path: RawPath, cause: string): void => {
    problems.push({ action: "fail", path, reason: `cannot be read in the destination: ${cause}` });
    keep(path);
  };
  const consider = (path: RawPath, entry: Entry): void => {
    if (entry.kind !== "folder" && isTemporary(entry.name)) remove(path, entry, "temporary");
    else if (!selection.isDeleted(path, entry.kind === "folder")) keep(path);
    else if (entry.kind === "unreadable") fail(path, describeUnreadable(entry));
    else if (entry.kind === "folder") found.push([path, entry]);
    else remove(path, entry, reason);
  };

  consider(top, topEntry);
  let files = 0;
  const enter = (path: RawPath): boolean => selection.isDeleted(joinPath(top, path), true);
  for await (const visit of found.length === 0 ? [] : walkTree(joinPath(root, top), { withStats: true, enter })) {
    const folder = joinPath(top, visit.folder);
    if (visit.kind === "unreadable") fail(folder, describeError(visit.error));
    if (visit.kind !== "entries") continue;
    for (const entry of listEntries(visit)) {
      if (entry.kind !== "folder") files++;
      consider(joinPath(folder, entry.name), entry);
    }
  }

  const folders: FolderVisit[] = [];
  for (const [path, entry] of found.reverse()) {
    if (emptied.has(path)) folders.push({ path, currentMode: entry.mode, wanted: entry });
    if (kept.has(path) || !(emptied.has(path) || reason === "type" || selection.isFolderWanted(path))) keep(path);
    else remove(path, entry, reason);
  }
  return { steps, folders, problems, isComplete: !kept.has(top), files };
}
