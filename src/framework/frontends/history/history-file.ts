// The file of recent runs. It is a stored format: see docs/interactive.md.
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { fs } from "../../util/files.js";
import { writeFileAtomically } from "../../util/write-atomically.js";

const HISTORY_VERSION = 1;
const LOCK_POLL_MS = 10;
/** A lock that is older was left by a process that died. */
const LOCK_LIFE_MS = 3000;

export interface StoredRun {
  readonly command: string;
  /** ISO 8601. */
  readonly time: string;
  readonly answers: Readonly<Record<string, readonly string[]>>;
}

export type Stored =
  | { readonly kind: "runs"; readonly runs: readonly StoredRun[] }
  /** Written by a newer version, or not readable: it must not be replaced. */
  | { readonly kind: "newer" };

/** Reads the runs, newest first. A damaged file is renamed, and counts as empty. */
export function readHistoryFile(path: string, warn: (message: string) => void): Stored {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return { kind: "runs", runs: [] };
    const content = stats.isFile() ? parseJson(fs.readFileSync(path, "utf8")) : undefined;
    const { version, runs } = isPlainObject(content) ? content : { version: undefined, runs: undefined };
    if (typeof version === "number" && version > HISTORY_VERSION) return { kind: "newer" };
    if (version === HISTORY_VERSION && Array.isArray(runs) && runs.every(isStoredRun)) return { kind: "runs", runs };
    warn(`The history file was damaged. It is set aside as ${setAside(path)}.`);
    return { kind: "runs", runs: [] };
  } catch {
    return { kind: "newer" };
  }
}

/** Replaces the runs with what `change` makes of them. Processes take turns, so none loses another's run. */
export async function updateHistoryFile(
  path: string,
  change: (runs: readonly StoredRun[]) => readonly StoredRun[],
  warn: (message: string) => void,
): Promise<void> {
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  fs.chmodSync(dirname(path), 0o700);
  const lock = `${path}.lock`;
  while (!tryToLock(lock)) await setTimeout(LOCK_POLL_MS);
  try {
    const stored = readHistoryFile(path, warn);
    if (stored.kind === "newer") return;
    const text = `${JSON.stringify({ version: HISTORY_VERSION, runs: change(stored.runs) })}\n`;
    await writeFileAtomically(path, text, { mode: 0o600 });
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

function tryToLock(lock: string): boolean {
  try {
    fs.writeFileSync(lock, "", { flag: "wx", mode: 0o600 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const taken = fs.lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    // Either way round, since the clock may have been set back.
    if (Math.abs(Date.now() - taken) > LOCK_LIFE_MS) fs.rmSync(lock, { force: true });
    return false;
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isStoredRun(run: unknown): run is StoredRun {
  const isWords = (words: unknown): boolean => Array.isArray(words) && words.every((word) => typeof word === "string");
  return (
    isPlainObject(run) &&
    typeof run.command === "string" &&
    typeof run.time === "string" &&
    isPlainObject(run.answers) &&
    Object.values(run.answers).every(isWords)
  );
}

function setAside(path: string): string {
  let target = `${path}.damaged`;
  for (let count = 2; fs.existsSync(target); count++) target = `${path}.damaged-${count}`;
  fs.renameSync(path, target);
  return target;
}
