import { formatCount, groupDigits } from "../report/counts.js";
import type { Plan } from "./plan.js";

const ALWAYS_ALLOWED = 10;

/** Says why a plan's deletions look like an accident, if they do. */
export function findAlarm(plan: Plan, isSourceEmpty: boolean, recordedFiles: number): string | undefined {
  const deletions = plan.steps.filter(({ action, reason }) => action === "delete" && reason !== "temporary");
  const files = deletions.filter(({ kind }) => kind !== "folder").length;
  if (isSourceEmpty && deletions.length > 0) {
    const loss = files > 0 ? formatCount(files, "file") : formatCount(deletions.length, "folder");
    return `The source is empty, as when its drive is not mounted, and ${loss} of the destination would be deleted.`;
  }
  const total = Math.max(plan.destinationFiles, recordedFiles);
  if (files <= ALWAYS_ALLOWED || files <= total / 2) return undefined;
  return `Of the destination's ${formatCount(total, "file")}, ${groupDigits(files)} would be deleted.`;
}
