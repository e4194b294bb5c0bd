// The status file's format, which docs/sync.md describes. Version 2 only appends to the arrays of version 1, so one
// decoder reads both.
import { findKind, splitNames, type Entry } from "../walk/listing.js";
import type { RawPath } from "../walk/paths.js";

export const SIGNATURE = "mytool-sync-status ";
export const VERSION = 2;
const [TAB, LINE_FEED] = [9, 10];
const PIECE_SIZE = 1 << 16;

/** What the last run left at a path of the destination. `created` is its birth time, or else its ctime. */
export type SampleState = readonly [size: number, mtime: number, mode?: number, created?: number];

/** A path of the destination that is checked before the records are trusted. Its state is null where nothing is. */
export type Sample = readonly [path: RawPath, state: SampleState | null];

/**
 * A folder's encoded entries: bytes of the file that was read, or a function, so that a new record is held only
 * briefly.
 */
export type FolderRecord = Buffer | (() => string);

export interface Status {
  readonly source: RawPath;
  readonly destination: RawPath;
  /** False from a run's first change to its end. Then there are no folders. */
  readonly complete: boolean;
  /** The samples, under the name that the file gives them. */
  readonly witnesses: readonly Sample[];
  readonly folders: ReadonlyMap<RawPath, FolderRecord>;
}

/**
 * A source entry as it was copied. If the destination has something there that is not known to equal the source,
 * `mtime` is NaN, and the other numbers describe the last version that was copied.
 */
export interface RecordedEntry extends Entry {
  /** The source's mtime when it was last copied, or NaN if it never was. */
  readonly copiedMtime: number;
}

export function isCurrent(entry: Entry): boolean {
  return !Number.isNaN(entry.mtime);
}

/** @param digest - That of the source's listing, if the entries are exactly that listing. */
export function encodeFolder(entries: readonly (Entry & Partial<RecordedEntry>)[], digest = ""): string {
  const numbers: number[] = [];
  const identities: number[] = [];
  let [inode, birth] = [0, 0];
  for (const entry of entries) {
    if (isCurrent(entry)) numbers.push(entry.mode, entry.size, entry.mtime);
    else numbers.push(-entry.mode, entry.size, entry.copiedMtime ?? NaN);
    // Neighbours have close numbers, so their differences are short. An inode too large to be exact is left unknown.
    const isExact = Number.isSafeInteger(entry.inode);
    const [nextInode, nextBirth] = isExact ? [entry.inode, Math.floor(entry.birth)] : [0, 0];
    identities.push(nextInode - inode, nextBirth - birth);
    [inode, birth] = [nextInode, nextBirth];
  }
  return JSON.stringify([entries.map(({ name }) => name).join("/"), numbers, identities, digest]);
}

/** Returns a record's text, or at least its last `length` characters. */
function readRecord(record: FolderRecord, length = Infinity): string {
  return typeof record === "function" ? record() : record.toString("latin1", Math.max(0, record.length - length));
}

export function decodeFolder(record: FolderRecord): RecordedEntry[] {
  const [names, numbers, identities = []] = JSON.parse(readRecord(record)) as [string, (number | null)[], number[]?];
  let [inode, birth] = [0, 0];
  return splitNames(names).map((name, index) => {
    const signedMode = numbers[3 * index] ?? 0;
    const copiedMtime = numbers[3 * index + 2] ?? NaN;
    const mode = Math.abs(signedMode) | 0;
    const [size, mtime] = [numbers[3 * index + 1] ?? 0, signedMode > 0 ? copiedMtime : NaN];
    inode += identities[2 * index] ?? 0;
    birth += identities[2 * index + 1] ?? 0;
    return { name, kind: findKind(mode), mode, size, mtime, ctime: 0, links: 0, inode, birth, copiedMtime };
  });
}

/** A digest shows that a folder has not changed, without decoding its record. */
export function hasDigest(record: FolderRecord, digest: string | undefined): boolean {
  return digest !== undefined && readRecord(record, digest.length + 4).endsWith(`,"${digest}"]`);
}

/** Yields the file's content in pieces. */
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
    text += `${JSON.stringify(folder)}\t${readRecord(record)}\n`;
  }
  yield takePiece();
  yield Buffer.from(makeLastLine(checksum));
}

/** Returns undefined for a damaged file. */
export function decodeStatus(content: Buffer): Status | undefined {
  const body = content.subarray(0, content.lastIndexOf("\n", -2) + 1);
  if (content.toString("latin1", body.length) !== makeLastLine(addToChecksum(body, 0))) return undefined;
  const headerStart = body.indexOf(LINE_FEED) + 1;
  let end = body.indexOf(LINE_FEED, headerStart);
  const header = body.toString("latin1", headerStart, end);
  const folders = new Map<RawPath, FolderRecord>();
  for (let start = end + 1; start < body.length; start = end + 1) {
    const tab = body.indexOf(TAB, start);
    end = body.indexOf(LINE_FEED, tab);
    folders.set(JSON.parse(body.toString("latin1", start, tab)) as RawPath, body.subarray(tab + 1, end));
  }
  return { ...(JSON.parse(header) as Omit<Status, "folders">), folders };
}

function addToChecksum(bytes: Buffer, checksum: number): number {
  return process.getBuiltinModule("node:zlib").crc32(bytes, checksum);
}

function makeLastLine(checksum: number): string {
  return `crc32 ${checksum.toString(16).padStart(8, "0")}\n`;
}
