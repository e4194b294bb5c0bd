import { CommandError, writeFileAtomically } from "mytool";
import { flushFolders } from "../apply/flush.js";
import { fillBuffer } from "../plan/content.js";
import type { Pair } from "../plan/pair.js";
import { ASIDE_SUFFIX } from "../select/own-names.js";
import { loadSyncAddon } from "../walk/addon.js";
import { describeError } from "../walk/errors.js";
import { fs, quotePath, toSystem, type RawPath } from "../walk/paths.js";
import { decodeStatus, encodeStatus, SIGNATURE, VERSION, type Status } from "./format.js";

/** What was found under the status file's name. */
export type FoundStatus =
  | { readonly kind: "missing" | "damaged" }
  | { readonly kind: "pyquickhelper"; readonly content: Buffer }
  | { readonly kind: "sound"; readonly status: Status; readonly version: number };

const DATE = String.raw`(\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?)?`;
const PYQUICKHELPER_LINE = new RegExp(String.raw`^[^\t\0]+\t\d+\t${DATE}\t${DATE}\t([0-9a-fA-F]{32})?\r?$`);
const HEAD_SIZE = 1 << 14;

/** Reads a status file. One that is another pair's, or is no status file at all, is refused. */
export function readStatusFile(path: RawPath, pair: Pair): FoundStatus {
  const refuse = (problem: string, code: string): never => {
    throw new CommandError(`${quotePath(path)} ${problem}. Give --file-date another file.`, { code });
  };
  const stats = fs.statSync(toSystem(path), { throwIfNoEntry: false });
  if (stats === undefined) return { kind: "missing" };
  if (!stats.isFile()) refuse("is not a regular file", "NOT_A_STATUS_FILE");
  const head = readStart(path, HEAD_SIZE).toString("latin1");

  if (head.startsWith(SIGNATURE)) {
    const version = /^\S+ (\d+)\n/.exec(head)?.[1];
    if (Number(version) > VERSION) {
      refuse(`is a status file of version ${version}, and this mytool reads up to ${VERSION}`, "NEWER_STATUS_FILE");
    }
    const status = decodeStatus(readStart(path, stats.size));
    if (status === undefined) return { kind: "damaged" };
    if (status.source !== pair.source || status.destination !== pair.destination) {
      const theirs = `${quotePath(status.source)} to ${quotePath(status.destination)}`;
      refuse(`is the status file of another pair of folders, ${theirs}`, "OTHER_PAIR");
    }
    return { kind: "sound", status, version: Number(version) };
  }
  if (head === "") return { kind: "missing" };
  // What a power cut may leave: the first few bytes, or zeros alone.
  if (SIGNATURE.startsWith(head) || (/^\0+$/.test(head) && isAllZeros(path, stats.size))) return { kind: "damaged" };
  if (PYQUICKHELPER_LINE.test(head.split("\n", 1)[0] ?? "")) {
    const content = fs.readFileSync(toSystem(path));
    const lines = content.toString("latin1").split("\n");
    if (lines.every((line) => line.trim() === "" || PYQUICKHELPER_LINE.test(line)))
      return { kind: "pyquickhelper", content };
  }
  return refuse("is not a status file, and is left as it is", "NOT_A_STATUS_FILE");
}

/** Reads a file's first bytes, or all of them if it has fewer. */
function readStart(path: RawPath, size: number): Buffer {
  const file = fs.openSync(toSystem(path), "r");
  try {
    return fillBuffer(file, loadSyncAddon()?.allocate(size) ?? Buffer.allocUnsafe(size));
  } finally {
    fs.closeSync(file);
  }
}

function isAllZeros(path: RawPath, size: number): boolean {
  return size < 1 << 28 && fs.readFileSync(toSystem(path)).equals(Buffer.alloc(size));
}

/** Saves pyquickhelper's status file under a free name beside it, and gives that name. */
export async function keepAside(path: RawPath, content: Buffer): Promise<RawPath> {
  let aside = path + ASIDE_SUFFIX;
  for (let number = 2; fs.existsSync(toSystem(aside)); number++) aside = `${path}${ASIDE_SUFFIX}.${number}`;
  await writeDurably(aside, [content]);
  return aside;
}

export function writeStatusFile(path: RawPath, status: Status): Promise<void> {
  return writeDurably(path, encodeStatus(status));
}

async function writeDurably(path: RawPath, pieces: Iterable<Buffer>): Promise<void> {
  try {
    await writeFileAtomically(toSystem(path), (file) => fs.promises.writeFile(file, pieces));
    await flushFolders([process.getBuiltinModule("node:path").dirname(path)]);
  } catch (cause) {
    const message = `The status file ${quotePath(path)} cannot be written: ${describeError(cause)}.`;
    throw new CommandError(message, { code: "UNWRITABLE", cause });
  }
}
