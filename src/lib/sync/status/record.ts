import type { Outcome } from "../apply/outcome.js";
import type { Attributes, Plan } from "../plan/plan.js";
import type { Run } from "../plan/run.js";
import { compareNames, makeEntry, type Entry } from "../walk/listing.js";
import { findName, findParent, joinPath, type RawPath } from "../walk/paths.js";
import { encodeFolder, type FolderRecord, type RecordedEntry, type Status } from "./format.js";

/** The names in a folder that are not known to equal the source, each with its mode if the destination has it. */
type Exceptions = ReadonlyMap<RawPath, number | undefined>;

/**
 * Describes the destination after a run: as the source, except for what the plan left and the steps that were not made.
 *
 * @param isUpgrade - Whether the earlier records are of version 1.
 */
export function recordFolders(run: Run, plan: Plan, outcome: Outcome, isUpgrade: boolean): Status["folders"] {
  const { history } = run;
  const exceptions = new Map([...plan.compared].map(([folder, names]) => [folder, new Map(names)]));
  const notCreated = new Set<RawPath>();
  for (const step of plan.steps) {
    if (outcome.isSettled(step)) continue;
    const mayExist = step.action === "delete" || outcome.made.has(step);
    exceptions.get(findParent(step.path))?.set(findName(step.path), mayExist ? step.mode : step.old?.mode);
    if (step.action === "create") notCreated.add(step.path);
  }

  const folders = new Map<RawPath, FolderRecord>();
  for (const [folder, record] of history.folders) {
    if (isUnderAny(folder, plan.upToDate)) folders.set(folder, isUpgrade ? () => upgradeFolder(run, folder) : record);
  }
  for (const [folder, names] of exceptions) {
    if (!notCreated.has(folder)) folders.set(folder, () => recordFolder(run, folder, names, outcome.laterVersions));
  }
  return folders;
}

function isUnderAny(folder: RawPath, tops: ReadonlySet<RawPath>): boolean {
  return tops.has(folder) || (folder !== "" && isUnderAny(findParent(folder), tops));
}

function recordFolder(
  { tree, history }: Run,
  folder: RawPath,
  exceptions: Exceptions,
  laterVersions: ReadonlyMap<RawPath, Pick<Attributes, "size" | "mtime">>,
): string {
  if (exceptions.size === 0) return encodeFolder(tree.list(folder), history.digest(folder));
  const entries: (Entry | RecordedEntry)[] = tree.list(folder).filter(({ name }) => !exceptions.has(name));
  for (const [name, mode] of exceptions) {
    if (mode === undefined) continue;
    const path = joinPath(folder, name);
    const later = laterVersions.get(path);
    const earlier = later === undefined ? history.find(path) : undefined;
    const entry = makeEntry(name, mode, later?.size ?? earlier?.size, NaN, earlier?.inode, earlier?.birth);
    entries.push({ ...entry, copiedMtime: later?.mtime ?? earlier?.copiedMtime ?? NaN });
  }
  return encodeFolder(entries.sort(compareNames));
}

/** Adds the identities of the source's files to a record of version 1. */
function upgradeFolder({ tree, history }: Run, folder: RawPath): string {
  const sources = new Map(tree.list(folder).map((entry) => [entry.name, entry]));
  const entries = history.list(folder).map((recorded) => {
    const source = sources.get(recorded.name);
    const isAlike = source?.mode === recorded.mode && source.mtime === recorded.mtime;
    return isAlike && (source.size === recorded.size || source.kind === "folder") ? source : recorded;
  });
  const isExact = entries.length === sources.size && entries.every((entry) => sources.get(entry.name) === entry);
  return encodeFolder(entries, isExact ? history.digest(folder) : undefined);
}
