import type { Outcome } from "../apply/outcome.js";
import type { Plan } from "../plan/plan.js";
import type { SourceTree } from "../plan/source.js";
import { compareNames, makeEntry, type Entry } from "../walk/listing.js";
import { findName, findParent, type RawPath } from "../walk/paths.js";
import { encodeFolder, type FolderRecord, type Status } from "./format.js";

type Exceptions = Map<RawPath, number | undefined>;

/** Describes the destination after a run: as the source, but for what the plan left and the steps that were not made. */
export function recordFolders(
  plan: Plan,
  outcome: Outcome,
  tree: SourceTree,
  earlier: Status["folders"] | undefined,
): Status["folders"] {
  const exceptions = new Map([...plan.compared].map(([folder, names]) => [folder, new Map(names)]));
  const notCreated = new Set<RawPath>();
  for (const step of plan.steps) {
    if (outcome.isSettled(step)) continue;
    const mayExist = step.action === "delete" || outcome.made.has(step);
    exceptions.get(findParent(step.path))?.set(findName(step.path), mayExist ? step.mode : step.old?.mode);
    if (step.action === "create") notCreated.add(step.path);
  }

  const folders = new Map<RawPath, FolderRecord>();
  for (const [folder, record] of earlier ?? []) if (isUnderAny(folder, plan.vouchedFor)) folders.set(folder, record);
  for (const [folder, names] of exceptions) {
    if (!notCreated.has(folder)) folders.set(folder, () => encodeFolder(applyExceptions(tree.list(folder), names)));
  }
  return folders;
}

function isUnderAny(folder: RawPath, tops: ReadonlySet<RawPath>): boolean {
  return tops.has(folder) || (folder !== "" && isUnderAny(findParent(folder), tops));
}

function applyExceptions(entries: Entry[], exceptions: Exceptions): Entry[] {
  if (exceptions.size === 0) return entries;
  const result = entries.filter(({ name }) => !exceptions.has(name));
  for (const [name, mode] of exceptions) {
    if (mode !== undefined) result.push(makeEntry(name, mode, 0, NaN));
  }
  return result.sort(compareNames);
}
