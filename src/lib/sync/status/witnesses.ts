// A few paths stand witness that the destination is still the drive that the status file describes. A marker file would
// tell less, as it survives the loss of everything around it.
import type { Step } from "../plan/plan.js";
import { isNearTime } from "../plan/times.js";
import { lookUp } from "../walk/listing.js";
import { joinPath, type RawPath } from "../walk/paths.js";
import { decodeFolder, isVouchedFor, type Status, type Witness } from "./format.js";

const SPREAD_WITNESSES = 8;
const RECENT_WITNESSES = 4;

async function examine(destination: RawPath, path: RawPath): Promise<Witness> {
  const entry = await lookUp(joinPath(destination, path));
  return [path, entry?.kind === "file" || entry?.kind === "link" ? [entry.size, entry.mtime] : null];
}

/** `changed` when some witness is not as it was left, and `gone` when none of the files is there at all. */
export async function questionWitnesses({ destination, witnesses }: Status): Promise<"same" | "changed" | "gone"> {
  const answers = await Promise.all(
    witnesses.map(async ([path, before]) => ({ before, now: (await examine(destination, path))[1] })),
  );
  const files = answers.filter(({ before }) => before !== null);
  if (files.length > 0 && files.every(({ now }) => now === null)) return "gone";
  const isSame = answers.every(({ before, now }) =>
    before === null || now === null ? before === now : before[0] === now[0] && isNearTime(before[1], now[1]),
  );
  return isSame ? "same" : "changed";
}

/**
 * Chooses files from all over the tree, and a few that were just changed. Those give away an older copy of the same
 * tree, such as the other of two drives that are used in turn.
 */
export function chooseWitnesses(
  destination: RawPath,
  folders: Status["folders"],
  changed: readonly Step[],
  earlier: readonly Witness[],
): Promise<Witness[]> {
  const recent =
    changed.length > 0
      ? spread(changed, RECENT_WITNESSES).map(({ path }) => path)
      : earlier.slice(0, RECENT_WITNESSES).map(([path]) => path);
  const paths = new Set([...recent, ...spreadOverTree(folders)]);
  return Promise.all([...paths].map((path) => examine(destination, path)));
}

function spreadOverTree(folders: Status["folders"]): RawPath[] {
  const records = [...folders].sort(([a], [b]) => (a < b ? -1 : 1));
  const stretch = Math.ceil(records.length / SPREAD_WITNESSES);
  const candidates: RawPath[] = [];
  for (let start = 0; start < records.length; start += stretch) {
    for (const [folder, record] of records.slice(start, start + stretch)) {
      const files = decodeFolder(record).filter((entry) => entry.kind !== "folder" && isVouchedFor(entry));
      candidates.push(...spread(files, SPREAD_WITNESSES).map(({ name }) => joinPath(folder, name)));
      if (files.length > 0) break;
    }
  }
  return spread(candidates, SPREAD_WITNESSES);
}

function spread<Item>(items: readonly Item[], count: number): Item[] {
  const chosen = new Set(Array.from({ length: count }, (_, index) => Math.floor((index * items.length) / count)));
  return [...chosen].flatMap((index) => items.slice(index, index + 1));
}
