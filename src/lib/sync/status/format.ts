// The status file's format, which docs/sync.md describes. Version 2 only appends to the arrays of version 1, so one
// decoder reads both.
import type { Listing } from "../walk/addon.js";
import { findKind, splitNames, type Entry } from "../walk/listing.js";
import type { RawPath } from "../walk/paths.js";

export const SIGNATURE = "mytool-sync-status ";
export const VERSION = 2;
const PIECE_SIZE = 1 << 16;

/** What the last run left at a path of the destination. `created` is its birth time, or else its ctime. */
export type SampleState = readonly [size: number, mtime: number, mode?: number, created?: number];

/** A path of the destination that is checked before the records are trusted. Its state is null where nothing is. */
export type Sample = readonly [path: RawPath, state: SampleState | null];

/** Returns a folder's encoded entries. It is a function, so that a new record is held only while it is written. */
export type FolderRecord = () => string;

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
  for (const entry of entries) {
    if (isCurrent(entry)) numbers.push(entry.mode, entry.size, entry.mtime);
    else numbers.push(-entry.mode, entry.size, entry.copiedMtime ?? NaN);
    identities.push(entry.inode, Math.floor(entry.birth));
  }
  return JSON.stringify([entries.map(({ name }) => name).join("/"), numbers, identities, digest]);
}

export function decodeFolder(record: FolderRecord): RecordedEntry[] {
  const [names, numbers, identities = []] = JSON.parse(record()) as [string, (number | null)[], number[]?];
  return splitNames(names).map((name, index) => {
    const signedMode = numbers[3 * index] ?? 0;
    const copiedMtime = numbers[3 * index + 2] ?? NaN;
    const mode = Math.abs(signedMode) | 0;
    const [size, mtime] = [numbers[3 * index + 1] ?? 0, signedMode > 0 ? copiedMtime : NaN];
    const [inode, birth] = [identities[2 * index] ?? 0, identities[2 * index + 1] ?? 0];
    return { name, kind: findKind(mode), mode, size, mtime, ctime: 0, links: 0, inode, birth, copiedMtime };
  });
}

/** A digest tells that a folder has not changed many times quicker than decoding its record does. */
export function digestListing({ names, numbers }: Listing): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  return hash.update(names, "latin1").update(numbers).digest("base64").slice(0, 22);
}

export function hasDigest(record: FolderRecord, digest: string | undefined): boolean {
  return digest !== undefined && record().endsWith(`,"${digest}"]`);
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
    text += `${JSON.stringify(folder)}\t${record()}\n`;
  }
  yield takePiece();
  yield Buffer.from(makeLastLine(checksum));
}

/** Returns undefined for a damaged file. */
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
