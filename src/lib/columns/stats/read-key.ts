// Reads the usual spellings of values straight from bytes, as keys on a number line. Any other spelling gives NaN.
// native/columns/stats-keys.h is the twin of this file.
import { readPlainDate } from "../values/dates.js";
import { readPlainNumber } from "../values/numbers.js";

/** What a column's cells are read as. With `none`, all need the full reader. */
export const KeyKind = { none: 0, number: 1, date: 2, boolean: 3 } as const;

/**
 * Whether the last key only approximates its value: an integer past 2^53, or a time finer than a millisecond. The value
 * is then exactly `high` and `low`, and such values are ordered by the one and then the other.
 */
export const split = { isSplit: false, high: 0, low: 0 };

const [PLUS, MINUS, POINT, ZERO, COLON, LETTER_Z] = [43, 45, 46, 48, 58, 90];
const MOST_PRINTED_DIGITS = 17;
/** A double as programs print one. It is read as the nearest double, which is how `read` reads it. */
const PRINTED_DOUBLE = /^-?(?:(?:0|[1-9]\d{0,14})\.\d{1,22}|\d(?:\.\d{1,22})?[eE][-+]?\d\d?)$/;
/** The length of `2024-05-25T10:30:00`. */
const SECONDS_LENGTH = 19;

/** The number that some digits make, or NaN if a byte among them is not a digit. */
function readDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
  }
  return value;
}

/** The digits of a decimal from its first that is not zero, up to any exponent. */
function countDigits(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length && text.charCodeAt(at) <= ZERO + 9; at++)
    if (text.charCodeAt(at) >= (count === 0 ? ZERO + 1 : ZERO)) count++;
  return count;
}

/** The minutes by which `Z`, `+02` or `+02:00` is ahead of UTC. No zone is UTC, and anything else is NaN. */
function readZone(bytes: Uint8Array, start: number, end: number): number {
  if (start === end || (start + 1 === end && bytes[start] === LETTER_Z)) return 0;
  const sign = bytes[start] === PLUS ? 1 : bytes[start] === MINUS ? -1 : NaN;
  const hours = readDigits(bytes, start + 1, start + 3);
  const hasMinutes = end - start === 6 && bytes[start + 3] === COLON;
  const minutes = hasMinutes ? readDigits(bytes, start + 4, end) : end - start === 3 ? 0 : NaN;
  return hours < 24 && minutes < 60 ? sign * (hours * 60 + minutes) : NaN;
}

/** Reads an integer of 16 to 24 digits. */
function readLongInteger(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  const first = sign < 0 ? start + 1 : start;
  if (end - first < 16 || end - first > 24 || bytes[first] === ZERO) return NaN;
  split.high = sign * readDigits(bytes, first, end - 9);
  split.low = sign * readDigits(bytes, end - 9, end);
  const key = split.high * 1e9 + split.low;
  split.isSplit = Math.abs(key) > Number.MAX_SAFE_INTEGER;
  return key;
}

/** Reads ISO 8601 with seconds, up to nine more digits, and a zone or none. */
function readTimestamp(bytes: Uint8Array, start: number, end: number): number {
  const point = start + SECONDS_LENGTH;
  if (point > end) return NaN;
  let at = point;
  let nanoseconds = 0;
  if (point < end && bytes[point] === POINT) {
    for (at++; at < end && bytes[at]! >= ZERO && bytes[at]! <= ZERO + 9;) at++;
    if (at === point + 1 || at > point + 10) return NaN;
    nanoseconds = readDigits(bytes, point + 1, at);
    for (let digits = at - point - 1; digits < 9; digits++) nanoseconds *= 10;
  }
  const second = readPlainDate(bytes, start, point) - readZone(bytes, at, end) * 60_000;
  split.high = second + Math.floor(nanoseconds / 1e6);
  split.low = nanoseconds % 1e6;
  split.isSplit = split.low !== 0;
  return split.high;
}

export function readKey(bytes: Buffer, start: number, end: number, kind: number, mark: number): number {
  split.isSplit = false;
  if (kind === KeyKind.date) return (end - start === 10 ? readPlainDate : readTimestamp)(bytes, start, end);
  if (kind === KeyKind.boolean) {
    const text = end - start <= 5 ? bytes.toString("latin1", start, end).toLowerCase() : "";
    return text === "true" ? 1 : text === "false" ? 0 : NaN;
  }
  if (kind !== KeyKind.number) return NaN;
  let number = readPlainNumber(bytes, start, end, mark);
  if (Number.isNaN(number)) number = readLongInteger(bytes, start, end);
  if (!Number.isNaN(number) || mark !== POINT) return number;
  const text = bytes.toString("latin1", start, end);
  return PRINTED_DOUBLE.test(text) && countDigits(text) <= MOST_PRINTED_DIGITS ? Number(text) : NaN;
}
