// The two limits on how much a run deletes: --max-delete, and the refusal of a mass deletion.
import { formatCount, groupDigits } from "../report/wording.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import { listEntries, walkTree } from "../walk/walker.js";
import { isRenamedAway, type Plan, type Step } from "./plan.js";
import type { Run } from "./run.js";

/** Deleting up to this many files is never a mass deletion. */
export const FEW_FILES = 10;

/** The deletions that remove something, rather than rename it or clear a temporary file. */
function listDeletions(plan: Plan): Step[] {
  const isDeletion = (step: Step): boolean => step.action === "delete" && step.reason !== "temporary";
  return plan.steps.filter((step) => isDeletion(step) && !isRenamedAway(step) && !plan.withheld.has(step));
}

/** Withholds the deletions past a limit. As in rsync, a folder counts as one. */
export function limitDeletions(plan: Plan, limit: number): void {
  // A folder comes after its content, and what makes room for a new file comes first.
  const deletions = listDeletions(plan).reverse();
  const ordered = ["type", "extra"].flatMap((kind) => deletions.filter(({ reason }) => reason === kind));
  if (ordered.length <= limit) return;
  for (const step of ordered.slice(limit)) plan.withheld.add(step);
  const reason = `still holds ${formatCount(plan.withheld.size, "item")} to delete, past --max-delete ${limit}`;
  plan.problems.push({ action: "fail", path: "", reason });
}

/** Says why a plan's deletions look like an accident, if they do. */
export async function findMassDeletion(run: Run, plan: Plan): Promise<string | undefined> {
  const deletions = listDeletions(plan);
  const files = deletions.filter(({ kind }) => kind !== "folder").length;
  if (deletions.length > 0 && run.tree.isEmpty()) {
    const loss = files > 0 ? formatCount(files, "file") : formatCount(deletions.length, "folder");
    return `The source is empty, as when its drive is not mounted, and ${loss} of the destination would be deleted.`;
  }
  if (files <= FEW_FILES) return undefined;
  const total = Math.max(files, await countDeletableFiles(run, 2 * files));
  if (files <= total / 2) return undefined;
  return `Of the destination's ${formatCount(total, "file")}, ${groupDigits(files)} would be deleted.`;
}

/** Counts the destination's files that the options do not exclude, until there are `enough`. */
async function countDeletableFiles({ pair, tree, selection }: Run, enough: number): Promise<number> {
  const isOtherDrive = (folder: RawPath): boolean =>
    !tree.listings.has(folder) && pair.mounts.isMountPoint(joinPath(pair.destination, folder));
  const enter = (folder: RawPath): boolean => selection.isDeleted(folder, true) && !isOtherDrive(folder);
  let count = 0;
  for await (const visit of walkTree(pair.destination, { enter })) {
    if (visit.kind !== "entries") continue;
    for (const { name, kind } of listEntries(visit)) {
      if (kind !== "folder" && selection.isDeleted(joinPath(visit.folder, name), false)) count++;
    }
    if (count >= enough) break;
  }
  return count;
}
