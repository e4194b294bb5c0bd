// The status file's format, which docs/sync.md describes.
import { makeEntry, type Entry } from "../walk/listing.js";
import type { RawPath } from "../walk/paths.js";

export const SIGNATURE = "mytool-sync-status ";
export const VERSION = 1;
const PIECE_SIZE = 1 << 16;

/** A path of the destination as the last run left it: its size and time, or null where nothing is. */
export type Witness = readonly [path: RawPath, state: readonly [size: number, mtime: number] | null];

/** Gives a folder's encoded entries. A function, so that a new record is held only while it is written. */
export type FolderRecord = () => string;

export interface Status {
  readonly source: RawPath;
  readonly destination: RawPath;
  /** False from a run's first change to its end. Then there are no folders. */
  readonly complete: boolean;
  readonly witnesses: readonly Witness[];
  readonly folders: ReadonlyMap<RawPath, FolderRecord>;
}

/** An entry whose `mtime` is NaN is in the destination, but not known to equal the source's. */
export function isVouchedFor(entry: Entry): boolean {
  return !Number.isNaN(entry.mtime);
}

export function encodeFolder(entries: readonly Entry[]): string {
  const names = entries.map(({ name }) => name).join("/");
  const numbers: number[] = [];
  for (const { mode, size, mtime } of entries) numbers.push(mode, size, mtime);
  return JSON.stringify([names, numbers]);
}

export function decodeFolder(record: FolderRecord): Entry[] {
  const [names, numbers] = JSON.parse(record()) as [string, (number | null)[]];
  return (names === "" ? [] : names.split("/")).map((name, index) => {
    const mode = (numbers[3 * index] ?? 0) | 0;
    const size = numbers[3 * index + 1] ?? 0;
    return makeEntry(name, mode, size, numbers[3 * index + 2] ?? NaN);
  });
}

/** Gives the file's content in pieces. */
export function* encodeStatus({ folders, ...header }: Status): Generator<Buffer> {
  let checksum = 0;
  let text = `${SIGNATURE}${VERSION}\n${JSON.stringify(header)}\n`;
  const takePiece = (): Buffer => {
    const piece = Buffer.from(text, "latin1");
    [text, checksum] = ["", addToChecksum(piece, checksum)];
    return piece;
  };
  for (const [folder, record] of [...folders].sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (text.length >= PIECE_SIZE) yield takePiece();
    text += `${JSON.stringify(folder)}\t${record()}\n`;
  }
  yield takePiece();
  yield Buffer.from(makeLastLine(checksum));
}

/** Gives undefined for a damaged file. */
export function decodeStatus(content: Buffer): Status | undefined {
  const body = content.subarray(0, content.lastIndexOf("\n", -2) + 1);
  if (content.toString("latin1", body.length) !== makeLastLine(addToChecksum(body, 0))) return undefined;
  const [, header = "", ...lines] = body.toString("latin1", 0, body.length - 1).split("\n");
  const folders = new Map<RawPath, FolderRecord>();
  for (const line of lines) {
    const tab = line.indexOf("\t");
    folders.set(JSON.parse(line.slice(0, tab)) as RawPath, () => line.slice(tab + 1));
  }
  return { ...(JSON.parse(header) as Omit<Status, "folders">), folders };
}

function addToChecksum(bytes: Buffer, checksum: number): number {
  return process.getBuiltinModule("node:zlib").crc32(bytes, checksum);
}

function makeLastLine(checksum: number): string {
  return `crc32 ${checksum.toString(16).padStart(8, "0")}\n`;
}
