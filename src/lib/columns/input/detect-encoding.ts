import { isUtf8 } from "node:buffer";
import { loadEncoding } from "./codec.js";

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

/** Files that are said to be in these are nearly always in the Windows code page that extends them. */
const SUPERSETS: Readonly<Record<string, string>> = {
  "iso-8859-1": "windows-1252",
  "iso-8859-9": "windows-1254",
  "iso-8859-8": "windows-1255",
};

/** What a file is, if its first bytes show that it is not text. */
export function recogniseOtherFormat(head: Buffer): string | undefined {
  const start = head.toString("latin1", 0, 16);
  return OTHER_FORMATS.find(([pattern]) => pattern.test(start))?.[1];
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

/** Whether text is UTF-8, even if a few of its bytes are bad. Such bytes are then reported where they are. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const characters = bytes.toString().match(/[^\0-\x7f]/gu) ?? [];
  return characters.filter((character) => character === "\ufffd").length * 2 <= characters.length;
}

/** The likeliest legacy encoding of text that is not UTF-8. It is a guess, and the caller says so. */
export async function guessCodePage(bytes: Buffer): Promise<string> {
  // Digits and separators drown the statistics, so only the cells with a byte beyond ASCII are shown.
  const cells = bytes
    .toString("latin1", 0, 1 << 20)
    .split(/[\t\r\n,;"]+/)
    .filter((cell) => /[\x80-\xff]/.test(cell));
  const text = cells.join(" ").slice(0, 1 << 15);
  const sample = Buffer.from(text, "latin1");
  const countOf = (pattern: RegExp): number => text.match(pattern)?.join("").length ?? 0;
  const beyondAscii = countOf(/[\x80-\xff]/g);
  // In a Latin alphabet, accented letters stand alone or in pairs among plain ones.
  const isLatin =
    countOf(/[\x80-\xff]{3,}/g) * 3 < beyondAscii && countOf(/[\x81-\x83][\x40-\xfc](?=[\x81-\x83])/g) < 4;

  const { analyse } = await import("chardet");
  const matches = analyse(sample).map(({ name, confidence }) => {
    return { name: SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(), confidence };
  });
  const western = matches.find(({ name }) => name === "windows-1252")?.confidence ?? 0;
  const latin = /^(windows-125[024]|iso-8859-2)$/;
  const likely = matches.filter(({ name, confidence }) =>
    isLatin
      ? latin.test(name) && beyondAscii >= 20 && confidence > western * 1.25
      : !latin.test(name) && !/^(utf|ascii|iso-2022)/.test(name) && confidence > 10,
  );
  const isCyrillic = !isLatin && countOf(/(?<![\x80-\xff])[\xc0-\xff][\xe0-\xff\xb8]+/g) > 0.8 * beyondAscii;
  const names = [...likely.map(({ name }) => name), ...(isCyrillic ? ["windows-1251"] : [])];
  for (const name of [...names, "windows-1252", "windows-1250", "shift_jis", "cp850"]) {
    const { codec } = await loadEncoding(name);
    if (!codec.decode(sample, 0, sample.length).slice(0, -1).includes("\ufffd")) return name;
  }
  return "windows-1252";
}
