// The status file's format, which docs/sync.md describes.
import { findKind, type Entry } from "../walk/listing.js";
import type { RawPath } from "../walk/paths.js";

export const SIGNATURE = "mytool-sync-status ";
export const VERSION = 1;

/** A path of the destination as the last run left it: its size and time, or null where nothing is. */
export type Witness = readonly [path: RawPath, state: readonly [size: number, mtime: number] | null];

export interface Status {
  readonly source: RawPath;
  readonly destination: RawPath;
  /** False from a run's first change to its end. Then there are no folders. */
  readonly complete: boolean;
  readonly witnesses: readonly Witness[];
  /** Each folder's record, still encoded: most are read once and written back as they are. */
  readonly folders: ReadonlyMap<RawPath, string>;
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

export function decodeFolder(record: string): Entry[] {
  const [names, numbers] = JSON.parse(record) as [string, (number | null)[]];
  return (names === "" ? [] : names.split("/")).map((name, index) => {
    const mode = (numbers[3 * index] ?? 0) | 0;
    const size = numbers[3 * index + 1] ?? 0;
    return { name, kind: findKind(mode), mode, size, mtime: numbers[3 * index + 2] ?? NaN, ctime: 0, links: 0 };
  });
}

export function encodeStatus({ folders, ...header }: Status): Buffer {
  const parts = [`${SIGNATURE}${VERSION}\n${JSON.stringify(header)}\n`];
  for (const folder of [...folders.keys()].sort())
    parts.push(`${JSON.stringify(folder)}\t`, folders.get(folder) ?? "", "\n");
  const content = Buffer.allocUnsafe(
    parts.reduce((length, part) => length + part.length, makeLastLine(Buffer.alloc(0)).length),
  );
  const end = parts.reduce((offset, part) => offset + content.write(part, offset, "latin1"), 0);
  content.write(makeLastLine(content.subarray(0, end)), end);
  return content;
}

/** Gives undefined for a damaged file. */
export function decodeStatus(content: Buffer): Status | undefined {
  const body = content.subarray(0, content.lastIndexOf("\n", -2) + 1);
  if (content.toString("latin1", body.length) !== makeLastLine(body)) return undefined;
  const [, header = "", ...lines] = body.toString("latin1", 0, body.length - 1).split("\n");
  const folders = new Map<RawPath, string>();
  for (const line of lines) {
    const tab = line.indexOf("\t");
    folders.set(JSON.parse(line.slice(0, tab)) as RawPath, line.slice(tab + 1));
  }
  return { ...(JSON.parse(header) as Omit<Status, "folders">), folders };
}

function makeLastLine(body: Buffer): string {
  return `crc32 ${process.getBuiltinModule("node:zlib").crc32(body).toString(16).padStart(8, "0")}\n`;
}
