// A few sample paths show whether the destination is still the drive that the status file describes. A marker file
// would tell less, as it survives the loss of everything around it.
import type { Drive } from "../plan/drive.js";
import { matchByName } from "../plan/matching.js";
import type { Step } from "../plan/plan.js";
import type { Run } from "../plan/run.js";
import { isNearTime } from "../plan/times.js";
import { findKind, lookUpAll, type Entry } from "../walk/listing.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import { decodeFolder, isCurrent, type Sample, type SampleState, type Status } from "./format.js";
import type { History } from "./history.js";

const SPREAD_SAMPLES = 8;
/** How many paths one run's changes add to the recent samples, and how many of those are held in all. */
const [NEW_SAMPLES, RECENT_SAMPLES] = [4, 8];

async function takeSamples(destination: RawPath, drive: Drive, paths: readonly RawPath[]): Promise<Sample[]> {
  const wholePaths = paths.map((path) => joinPath(destination, path));
  const entries = await lookUpAll(wholePaths, drive.isLocal);
  return paths.map((path, index) => [path, describeState(entries[index])]);
}

function describeState(entry: Entry | undefined): SampleState | null {
  if (entry === undefined || entry.kind === "unreadable") return null;
  // A folder's size and times change with its content.
  if (entry.kind === "folder") return [0, 0, entry.mode, 0];
  // Two drives that hold the same version of a file got it at different moments.
  return [entry.size, entry.mtime, entry.mode, entry.birth || entry.ctime];
}

function isFile(state: SampleState | null): boolean {
  return state !== null && findKind(state[2] ?? 0) !== "folder";
}

function isSameState(before: SampleState | null, now: SampleState | null): boolean {
  if (before === null || now === null) return before === now;
  // Version 1 has neither the mode nor the time of creation.
  const [size, mtime, mode = now[2], created = now[3] ?? 0] = before;
  return size === now[0] && isNearTime(mtime, now[1]) && mode === now[2] && isNearTime(created, now[3] ?? 0);
}

/** Returns `changed` when some sample is not as it was left, and `gone` when none of the files is there at all. */
export async function checkSamples(
  { destination, witnesses }: Status,
  drive: Drive,
): Promise<"same" | "changed" | "gone"> {
  const paths = witnesses.map(([path]) => path);
  const samples = await takeSamples(destination, drive, paths);
  const states = witnesses.map(([, before], index) => ({ before, now: samples[index]?.[1] ?? null }));
  const files = states.filter(({ before }) => isFile(before));
  if (files.length > 0 && !files.some(({ now }) => isFile(now))) return "gone";
  return states.every(({ before, now }) => isSameState(before, now)) ? "same" : "changed";
}

/**
 * Chooses files from all over the tree, and paths that changed lately. Those give away an older copy of the same tree,
 * such as the other of two drives that are used in turn, even where a drive keeps no time of creation.
 */
export function chooseSamples(
  { pair, drive, history }: Run,
  folders: Status["folders"],
  made: readonly Step[],
  earlier: readonly Sample[],
): Promise<Sample[]> {
  // The steps alone would not do: they include what this drive had missed, which the other drive already has.
  const changed = findRecordChanges(folders, history);
  const stepPaths = spread(made, NEW_SAMPLES - changed.length).map(({ path }) => path);
  const older = earlier.map(([path]) => path);
  const recent = [
    ...new Set(
      changed.length > 0
        ? [...changed, ...stepPaths, ...older]
        : [...older.slice(0, NEW_SAMPLES), ...stepPaths, ...older],
    ),
  ];
  const paths = new Set([...recent.slice(0, RECENT_SAMPLES), ...spreadOverTree(folders)]);
  return takeSamples(pair.destination, drive, [...paths]);
}

/** A few paths at which the new records differ from the old. */
function findRecordChanges(folders: Status["folders"], history: History): RawPath[] {
  const describe = (entry: Entry | undefined): string =>
    entry?.kind === "folder" ? `${entry.mode}` : `${entry?.mode} ${entry?.size} ${entry?.mtime}`;
  const paths: RawPath[] = [];
  for (const [folder, record] of history.folders.size === 0 ? [] : folders) {
    if (record === history.folders.get(folder) || history.isUnchanged(folder)) continue;
    for (const { source: now, copy: before } of matchByName(decodeFolder(record), history.list(folder))) {
      const entry = now ?? before;
      if (entry === undefined || !isCurrent(entry) || describe(now) === describe(before)) continue;
      paths.push(joinPath(folder, entry.name));
    }
    if (paths.length >= NEW_SAMPLES) break;
  }
  return spread(paths, NEW_SAMPLES);
}

function spreadOverTree(folders: Status["folders"]): RawPath[] {
  const records = [...folders].sort(([a], [b]) => (a < b ? -1 : 1));
  const stride = Math.ceil(records.length / SPREAD_SAMPLES);
  const candidates: RawPath[] = [];
  for (let start = 0; start < records.length; start += stride) {
    for (const [folder, record] of records.slice(start, start + stride)) {
      const files = decodeFolder(record).filter((entry) => entry.kind !== "folder" && isCurrent(entry));
      candidates.push(...spread(files, SPREAD_SAMPLES).map(({ name }) => joinPath(folder, name)));
      if (files.length > 0) break;
    }
  }
  return spread(candidates, SPREAD_SAMPLES);
}

function spread<Item>(items: readonly Item[], count: number): Item[] {
  const chosen = new Set(Array.from({ length: count }, (_, index) => Math.floor((index * items.length) / count)));
  return [...chosen].flatMap((index) => items.slice(index, index + 1));
}
