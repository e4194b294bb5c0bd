import { isUtf8 } from "node:buffer";

const MARKS = [
  ["utf-8", "efbbbf"],
  ["utf-32le", "fffe0000"],
  ["utf-32be", "0000feff"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
] as const;

const OTHER_FORMATS = [
  [/^PK\x03\x04/, "a zip archive or an .xlsx or .ods workbook"],
  [/^\xd0\xcf\x11\xe0/, "an .xls workbook"],
  [/^PAR1\x15/, "a Parquet file"],
  [/^%PDF-\d/, "a PDF document"],
  [/^SQLite format 3\0/, "an SQLite database"],
  [/^(\x89PNG|\xff\xd8\xff)/, "an image"],
  [/^(BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/, "compressed, and not with gzip"],
] as const;

/** What a file is, if its first bytes show that it is not text. */
export function recogniseOtherFormat(head: Buffer): string | undefined {
  const start = head.toString("latin1", 0, 16);
  return OTHER_FORMATS.find(([pattern]) => pattern.test(start))?.[1];
}

/** Whether bytes are too full of control characters to be text in a code page. Those that serve as separators do not count. */
export function isBinary(head: Buffer): boolean {
  const controls = head.toString("latin1").match(/[\x02-\x08\x0e-\x13\x15-\x19]/g)?.length ?? 0;
  return controls > 10 && controls > 0.04 * head.length && !isMostlyUtf8(head);
}

/** The byte-order mark that a file starts with. */
export function findMark(head: Buffer): { readonly name: string; readonly bytes: Buffer } | undefined {
  const found = MARKS.find(([, hex]) => head.toString("hex", 0, 4).startsWith(hex));
  return found && { name: found[0], bytes: Buffer.from(found[1], "hex") };
}

/** UTF-16 with no mark has a zero beside each ASCII character, its line ends included, and always on the same side. */
export function detectUnmarkedUtf16(head: Buffer): string | undefined {
  const text = head.toString("latin1", 0, 4096);
  if (!text.includes("\0")) return undefined;
  const units = text.match(/../gs) ?? [];
  const count = (pattern: RegExp): number => units.filter((unit) => pattern.test(unit)).length;
  const fits = (ascii: RegExp, lineEnd: RegExp, reversed: RegExp): boolean =>
    count(ascii) > 4 * count(reversed) &&
    (count(lineEnd) > 0
      ? count(lineEnd) * 2 > count(/[\r\n]/) || count(ascii) * 2 > units.length
      : count(ascii) * 1.2 > units.length) &&
    count(ascii) > Math.max(1, count(lineEnd));
  if (fits(/[\t-~]\0/, /[\r\n]\0/, /\0[\t-~]/)) return "utf-16le";
  return fits(/\0[\t-~]/, /\0[\r\n]/, /[\t-~]\0/) ? "utf-16be" : undefined;
}

/** Whether text is UTF-8, even if some of its bytes are bad. Such bytes are then reported where they are. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const text = bytes.toString("utf8", 0, 1 << 22);
  const characters = text.match(/[^\0-\x7f]/gu) ?? [];
  const valid = characters.filter((character) => character !== "\ufffd").length;
  // An accent or an apostrophe inside a word is no accident of another encoding.
  return valid * 2 >= characters.length || /[a-z][à-ÿ’][a-z]/.test(text);
}
