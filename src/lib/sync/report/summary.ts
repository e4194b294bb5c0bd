import type { Context, Display } from "mytool";
import type { Problem } from "../plan/plan.js";
import type { SyncOperation } from "../sync-options.js";
import { quotePath } from "../walk/paths.js";
import { formatCount } from "./counts.js";

interface RunFacts {
  readonly seconds: number;
  readonly isDryRun: boolean;
}

/** What the summary needs beyond the operations. It is kept beside a result, which stays a plain list of rows. */
export const RUN_FACTS = new WeakMap<readonly SyncOperation[], RunFacts>();

const MESSAGES_OF_A_KIND = 20;

/** A full disk fails every file, so the messages of each kind are cut short. The result lists them all. */
export function reportProblems(problems: readonly Problem[], context: Context): void {
  for (const [action, label, noun] of [
    ["skip", "Skipped", "skipped file"],
    ["conflict", "Conflict", "conflict"],
    ["fail", "Not synced", "failure"],
  ] as const) {
    const tell = (message: string): void => (action === "skip" ? context.warn(message) : context.fail(message));
    const ofKind = problems.filter((problem) => problem.action === action);
    for (const { path, reason } of ofKind.slice(0, MESSAGES_OF_A_KIND)) {
      const hint = reason.startsWith("is newer") ? " --overwrite-newer replaces it." : "";
      tell(`${label}: ${quotePath(path || ".")} ${reason}.${hint}`);
    }
    const more = ofKind.length - MESSAGES_OF_A_KIND;
    if (more > 0) tell(`And ${formatCount(more, `more ${noun}`)}. --output-format table lists them all.`);
  }
}

/** One line for a person, under the list of operations when it is a dry run. */
export function presentSummary(operations: readonly SyncOperation[], display: Display): string {
  const { seconds = 0, isDryRun = false } = RUN_FACTS.get(operations) ?? {};
  const counts = { copy: 0, create: 0, update: 0, delete: 0, skip: 0, conflict: 0, fail: 0 };
  let bytes = 0;
  for (const operation of operations) {
    counts[operation.action]++;
    if (operation.action === "copy") bytes += operation.bytes;
  }
  const list = (parts: readonly (readonly [number, string])[]): string =>
    parts.flatMap(([count, text]) => (count > 0 ? [text] : [])).join(", ");
  const changes = list([
    [counts.copy, `${isDryRun ? "copy" : "copied"} ${formatCount(counts.copy, "file")} (${display.bytes(bytes)})`],
    [counts.create, `${isDryRun ? "create" : "created"} ${formatCount(counts.create, "folder")}`],
    [counts.update, `${isDryRun ? "update" : "updated"} ${formatCount(counts.update, "item")}`],
    [counts.delete, `${isDryRun ? "delete" : "deleted"} ${formatCount(counts.delete, "item")}`],
  ]);
  const problems = list([
    [counts.skip, `${formatCount(counts.skip, "file")} skipped`],
    [counts.conflict, formatCount(counts.conflict, "conflict")],
    [counts.fail, formatCount(counts.fail, "failure")],
  ]);
  const ending = problems === "" ? "." : `; ${problems}.`;
  if (isDryRun) {
    const rows = operations.map(({ action, path, reason }) => ({ action, path, reason }));
    return `${rows.length > 0 ? `${display.table(rows).trimEnd()}\n` : ""}Would ${changes || "change nothing"}${ending}`;
  }
  const line = changes || (problems === "" ? "already up to date, checked" : "changed nothing");
  return `${line.charAt(0).toUpperCase()}${line.slice(1)} in ${formatDuration(seconds)}${ending}`;
}

function formatDuration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}
