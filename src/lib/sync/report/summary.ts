import type { Context, Display } from "mytool";
import type { Problem } from "../plan/plan.js";
import type { SyncOperation } from "../sync-options.js";
import { quotePath, type RawPath } from "../walk/paths.js";
import { formatCount, listSome } from "./wording.js";

interface RunFacts {
  readonly seconds: number;
  readonly mode: "sync" | "dry run" | "check";
  /** The deleted files, without the folders that held them. */
  readonly deletedFiles: readonly RawPath[];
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
    for (const { path, reason, hint } of ofKind.slice(0, MESSAGES_OF_A_KIND)) {
      tell(`${label}: ${quotePath(path || ".")} ${reason}.${hint === undefined ? "" : ` ${hint}`}`);
    }
    const more = ofKind.length - MESSAGES_OF_A_KIND;
    if (more > 0) tell(`And ${formatCount(more, `more ${noun}`)}. --output-format table lists them all.`);
  }
}

/** One line for a person. A dry run or a check lists its operations above it, and a real run its deletions below. */
export function presentSummary(operations: readonly SyncOperation[], display: Display): string {
  const { seconds = 0, mode = "sync", deletedFiles = [] } = RUN_FACTS.get(operations) ?? {};
  const counts = { copy: 0, create: 0, update: 0, delete: 0, skip: 0, conflict: 0, fail: 0, renamed: 0, linked: 0 };
  let bytes = 0;
  for (const { action, reason, bytes: size } of operations) {
    // A rename has two rows, and is counted once.
    if (reason !== "renamed" && reason !== "linked") counts[action]++;
    else if (action !== "delete") counts[reason]++;
    if (action === "copy") bytes += size;
  }
  const list = (parts: readonly (readonly [number, string])[]): string =>
    parts.flatMap(([count, text]) => (count > 0 ? [text] : [])).join(", ");
  const describe = (count: number, future: string, past: string, noun: string, detail = ""): [number, string] => [
    count,
    `${mode === "sync" ? past : future} ${formatCount(count, noun)}${detail}`,
  ];
  const changes = list([
    describe(counts.copy, "copy", "copied", "file", ` (${display.bytes(bytes)})`),
    describe(counts.renamed, "rename", "renamed", "item"),
    describe(counts.linked, "link", "linked", "file"),
    describe(counts.create, "create", "created", "folder"),
    describe(counts.update, "update", "updated", "item"),
    describe(counts.delete, "delete", "deleted", "item"),
  ]);
  const problems = list([
    [counts.skip, `${formatCount(counts.skip, "file")} skipped`],
    [counts.conflict, formatCount(counts.conflict, "conflict")],
    [counts.fail, formatCount(counts.fail, "failure")],
  ]);
  const ending = problems === "" ? "." : `; ${problems}.`;
  if (mode !== "sync") {
    const rows = operations.map(({ action, path, reason }) => ({ action, path, reason }));
    const table = rows.length > 0 ? `${display.table(rows).trimEnd()}\n` : "";
    if (mode === "dry run") return `${table}Would ${changes || "change nothing"}${ending}`;
    const paths = new Set(operations.filter(({ action }) => action !== "skip").map(({ path }) => path));
    const verdict = paths.size === 0 ? "No difference" : formatCount(paths.size, "difference");
    return `${table}${verdict}, checked by content in ${formatDuration(seconds)}${ending}`;
  }
  const line = changes || (problems === "" ? "already up to date, checked" : "changed nothing");
  const deleted = deletedFiles.length > 0 ? `\nDeleted: ${listSome(deletedFiles)}.` : "";
  return `${line.charAt(0).toUpperCase()}${line.slice(1)} in ${formatDuration(seconds)}${ending}${deleted}`;
}

function formatDuration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}
