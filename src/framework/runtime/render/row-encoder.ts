// Writes flat objects straight into a buffer. That is faster than making a string of each row and encoding those,
// and it gives the same bytes as `toJson` and `formatDelimitedRow`, which write every row that it declines.
import { toCell, toJson } from "../../util/cells.js";
import { applyStyleMarks } from "../../util/style.js";
import { formatDelimitedRow } from "./delimited.js";

/** Writes a row with its line end, and gives the position after it, or `DECLINED`. */
export type RowEncoder = (row: unknown, bytes: Buffer, at: number) => number;

/** The row is not a plain object, has other keys than are expected, or may not fit. */
export const DECLINED = -1;

/** A longer text is encoded faster by Node than by the loop here. */
const LONG_TEXT = 80;
/** Room for a number, or for the punctuation around a cell. */
const SLACK = 32;
const [LF, SPACE, QUOTE, PLUS, MINUS, POINT, EQUALS, AT, BACKSLASH, CLOSING_BRACE] = [
  10, 32, 34, 43, 45, 46, 61, 64, 92, 125,
];

function isPlainObject(row: unknown): row is Record<string, unknown> {
  return typeof row === "object" && row !== null && Object.getPrototypeOf(row) === Object.prototype;
}

function writeAnyText(text: string, bytes: Buffer, at: number): number {
  return at + 3 * text.length + SLACK > bytes.length ? DECLINED : at + bytes.write(applyStyleMarks(text), at);
}

/** Writes a short text, unless it has a control character, a double quote, a surrogate or the `special` character. */
function writePlainText(text: string, special: number, bytes: Buffer, at: number): number {
  if (text.length > LONG_TEXT || at + 3 * text.length + SLACK > bytes.length) return DECLINED;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) {
      if (code < SPACE || code === QUOTE || code === special) return DECLINED;
      bytes[at++] = code;
      continue;
    }
    // The first range holds the marks of styles.
    if ((code >= 0x2060 && code < 0x2070) || (code >= 0xd800 && code < 0xe000)) return DECLINED;
    if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
    else {
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  return at;
}

/** Writes the last `length` digits of a whole number below 2^31. */
function writeDigits(number: number, length: number, bytes: Buffer, at: number): number {
  for (let rest = number | 0, index = at + length - 1; index >= at; index--, rest = (rest / 10) | 0)
    bytes[index] = 48 + (rest % 10);
  return at + length;
}

/**
 * Writes a number of up to nine digits before its point and six after it, which is much quicker than making its string.
 * A decimal of at most 15 digits that gives the number back is the very one that JavaScript would print.
 */
function writeShortNumber(value: number, bytes: Buffer, at: number): number {
  const size = Math.abs(value);
  if (!(size < 1e9)) return DECLINED;
  const whole = size | 0;
  let fraction = ((size - whole) * 1e6 + 0.5) | 0;
  if ((whole * 1e6 + fraction) / 1e6 !== size) return DECLINED;
  if (value < 0) bytes[at++] = MINUS;
  let length = 1;
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) length++;
  at = writeDigits(whole, length, bytes, at);
  if (fraction === 0) return at;
  for (length = 6; fraction % 10 === 0; length--) fraction = (fraction / 10) | 0;
  bytes[at] = POINT;
  return writeDigits(fraction, length, bytes, at + 1);
}

/** Writes a number or a boolean. The caller has made room. */
function writeScalar(value: number | boolean, bytes: Buffer, at: number): number {
  const end = typeof value === "number" ? writeShortNumber(value, bytes, at) : DECLINED;
  if (end !== DECLINED) return end;
  const text = `${value}`;
  for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
  return at;
}

function writeJsonCell(cell: unknown, bytes: Buffer, at: number): number {
  if (typeof cell === "string") {
    const end = writePlainText(cell, BACKSLASH, bytes, at + 1);
    if (end === DECLINED) return writeAnyText(JSON.stringify(cell), bytes, at);
    bytes[at] = bytes[end] = QUOTE;
    return end + 1;
  }
  if (typeof cell === "boolean" || (typeof cell === "number" && Number.isFinite(cell)))
    return writeScalar(cell, bytes, at);
  if (cell === null) return writePlainText("null", 0, bytes, at);
  // What another `toJSON` gives may depend on its key, or be left out together with it.
  const isData = typeof cell === "object" && (cell instanceof Date || !("toJSON" in cell));
  return isData ? writeAnyText(toJson(cell), bytes, at) : DECLINED;
}

/** Writes objects as JSON Lines. */
export function createJsonEncoder(): RowEncoder {
  // The keys of the last row, and for each the bytes that come before its value.
  const keys: string[] = [];
  const labels: Buffer[] = [];
  return (row, bytes, at) => {
    if (!isPlainObject(row)) return DECLINED;
    let index = 0;
    for (const key in row) {
      if (key !== keys[index])
        [keys[index], labels[index]] = [key, Buffer.from(`${index ? "," : "{"}${JSON.stringify(key)}:`)];
      const label = labels[index++]!;
      if (at + label.length + SLACK > bytes.length) return DECLINED;
      for (let offset = 0; offset < label.length; offset++) bytes[at++] = label[offset]!;
      at = writeJsonCell(row[key], bytes, at);
      if (at === DECLINED) return DECLINED;
    }
    if (index === 0) return DECLINED;
    bytes[at++] = CLOSING_BRACE;
    bytes[at++] = LF;
    return at;
  };
}

/** Whether a text starts and ends so that it needs neither quotes nor an apostrophe. */
function hasPlainEnds(text: string): boolean {
  const [first, last] = [text.charCodeAt(0), text.charCodeAt(text.length - 1)];
  if (first >= 0x80 || last >= 0x80) return !/^[\s=+@-]|\s$/.test(text);
  return last !== SPACE && first !== SPACE && first !== PLUS && first !== MINUS && first !== EQUALS && first !== AT;
}

/** Writes objects whose keys are those of the header, in its order, as delimited rows. */
export function createDelimitedEncoder(
  header: readonly string[],
  dialect: { readonly separator: string; readonly rawCells: boolean },
): RowEncoder {
  const separator = dialect.separator.charCodeAt(0);
  const writeCell = (cell: unknown, bytes: Buffer, at: number): number => {
    if (typeof cell === "number" || typeof cell === "boolean") return writeScalar(cell, bytes, at);
    const text = typeof cell === "string" ? cell : toCell(cell);
    if (text === "") return at;
    const end = hasPlainEnds(text) ? writePlainText(text, separator, bytes, at) : DECLINED;
    return end === DECLINED ? writeAnyText(formatDelimitedRow([text], dialect), bytes, at) : end;
  };
  return (row, bytes, start) => {
    if (!isPlainObject(row)) return DECLINED;
    let [at, index] = [start, 0];
    for (const key in row) {
      if (key !== header[index++] || at + SLACK > bytes.length) return DECLINED;
      at = writeCell(row[key], bytes, at);
      if (at === DECLINED) return DECLINED;
      bytes[at++] = separator;
    }
    // A lone empty cell needs quotes.
    if (index !== header.length || at - start <= 1) return DECLINED;
    bytes[at - 1] = LF;
    return at;
  };
}
