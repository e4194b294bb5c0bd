import { isTemporary } from "../select/own-names.js";
import { describeError } from "../walk/errors.js";
import { describeUnreadable, type Entry } from "../walk/listing.js";
import { findParent, joinPath, type RawPath } from "../walk/paths.js";
import { listEntries, walkTree } from "../walk/walker.js";
import { makeStep, type FolderVisit, type Problem, type Step } from "./plan.js";
import type { Run } from "./run.js";

/** The deletions that the rules allow at and under a path of the destination. */
export interface Removal {
  /** A folder comes after its content. */
  readonly steps: readonly Step[];
  readonly folders: readonly FolderVisit[];
  readonly problems: readonly Problem[];
  /** Whether the path itself goes. */
  readonly isComplete: boolean;
}

export async function planRemoval(
  { pair, selection }: Run,
  top: RawPath,
  topEntry: Entry,
  reason: "extra" | "type",
): Promise<Removal> {
  const steps: Step[] = [];
  const problems: Problem[] = [];
  const found: (readonly [RawPath, Entry])[] = [];
  const [kept, emptied] = [new Set<RawPath>(), new Set<RawPath>()];
  const keep = (path: RawPath): void => void kept.add(path).add(findParent(path));
  const remove = (path: RawPath, entry: Entry, why: Step["reason"]): void => {
    steps.push(makeStep("delete", path, why, entry, entry));
    emptied.add(findParent(path));
  };
  const fail = (path: RawPath, cause: string): void => {
    problems.push({ action: "fail", path, reason: `cannot be read in the destination: ${cause}` });
    keep(path);
  };
  const isMountPoint = (path: RawPath): boolean => pair.mounts.isMountPoint(joinPath(pair.destination, path));
  const consider = (path: RawPath, entry: Entry): void => {
    if (entry.kind !== "folder" && isTemporary(entry.name)) remove(path, entry, "temporary");
    else if (!selection.isDeleted(path, entry.kind === "folder")) keep(path);
    else if (entry.kind === "unreadable") fail(path, describeUnreadable(entry));
    else if (entry.kind !== "folder") remove(path, entry, reason);
    else if (isMountPoint(path)) {
      problems.push({ action: "skip", path, reason: "is another drive, mounted in the destination" });
      keep(path);
    } else found.push([path, entry]);
  };

  consider(top, topEntry);
  const enter = (path: RawPath): boolean =>
    selection.isDeleted(joinPath(top, path), true) && !isMountPoint(joinPath(top, path));
  for await (const visit of found.length === 0
    ? []
    : walkTree(joinPath(pair.destination, top), { withStats: true, enter })) {
    const folder = joinPath(top, visit.folder);
    if (visit.kind === "unreadable") fail(folder, describeError(visit.error));
    if (visit.kind !== "entries") continue;
    for (const entry of listEntries(visit)) consider(joinPath(folder, entry.name), entry);
  }

  const folders: FolderVisit[] = [];
  for (const [path, entry] of found.reverse()) {
    if (emptied.has(path)) folders.push({ path, currentMode: entry.mode, wanted: entry });
    if (kept.has(path) || !(emptied.has(path) || reason === "type" || selection.isFolderWanted(path))) keep(path);
    else remove(path, entry, reason);
  }
  return { steps, folders, problems, isComplete: !kept.has(top) };
}
