// Reads the usual spellings of a column's values straight from bytes, as keys on a number line.
import type { Batch } from "../scan/batch.js";
import { allowsShortcut, findPlainMark, isNumeric, type ColumnFormat } from "../values/column.js";
import { readPlainDate } from "../values/dates.js";
import { readPlainNumber } from "../values/numbers.js";

const [PLUS, MINUS, POINT, ZERO, COLON, LETTER_Z] = [43, 45, 46, 48, 58, 90];
const MOST_PRINTED_DIGITS = 17;
/** A double as programs print one. It is read as the nearest double, which is how `read` reads it. */
const PRINTED_DOUBLE = /^-?(?:0|[1-9]\d{0,14})\.\d{1,20}(?:[eE][-+]?\d\d?)?$|^-?\d[eE][-+]?\d\d?$/;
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

export class KeyReader {
  /**
   * Whether the last key only approximates its value: an integer past 2^53, or a time finer than a millisecond. The
   * value is then exactly `high` and `low`, which order such values in that order.
   */
  isSplit = false;
  high = 0;
  low = 0;
  readonly #kind: "number" | "date" | "boolean" | "none";
  readonly #mark: number;

  constructor(column: ColumnFormat) {
    const { type, isImposed } = column;
    this.#kind =
      !allowsShortcut(column) || type === "text"
        ? "none"
        : isNumeric(column)
          ? "number"
          : type === "date"
            ? "date"
            : "boolean";
    this.#mark = isImposed && type === "integer" ? -1 : findPlainMark(column);
  }

  /** The key of a cell, or NaN if the cell needs the full reader. */
  read(batch: Batch, start: number, end: number): number {
    this.isSplit = false;
    if (this.#kind === "date") {
      const milliseconds = readPlainDate(batch.bytes, start, end);
      return Number.isNaN(milliseconds) ? this.readTimestamp(batch.bytes, start, end) : milliseconds;
    }
    if (this.#kind === "number") {
      const number = readPlainNumber(batch.bytes, start, end, this.#mark);
      return Number.isNaN(number) ? this.#readLongNumber(batch, start, end) : number;
    }
    const text = this.#kind === "boolean" && end - start <= 5 ? batch.sliceLatin1(start, end).toLowerCase() : "";
    return text === "true" ? 1 : text === "false" ? 0 : NaN;
  }

  /** Reads an integer of 16 to 24 digits. */
  readLongInteger(bytes: Uint8Array, start: number, end: number): number {
    const sign = bytes[start] === MINUS ? -1 : 1;
    const first = sign < 0 ? start + 1 : start;
    if (end - first < 16 || end - first > 24 || bytes[first] === ZERO) return NaN;
    this.high = sign * readDigits(bytes, first, end - 9);
    this.low = sign * readDigits(bytes, end - 9, end);
    const key = this.high * 1e9 + this.low;
    this.isSplit = Math.abs(key) > Number.MAX_SAFE_INTEGER;
    return key;
  }

  /** Reads ISO 8601 with seconds, up to nine more digits, and any zone. */
  readTimestamp(bytes: Uint8Array, start: number, end: number): number {
    const point = start + SECONDS_LENGTH;
    if (point >= end) return NaN;
    let [at, nanoseconds] = [point, 0];
    if (bytes[point] === POINT) {
      for (at++; at < end && bytes[at]! >= ZERO && bytes[at]! <= ZERO + 9;) at++;
      if (at === point + 1 || at > point + 10) return NaN;
      nanoseconds = readDigits(bytes, point + 1, at);
      for (let digits = at - point - 1; digits < 9; digits++) nanoseconds *= 10;
    }
    const second = readPlainDate(bytes, start, point) - readZone(bytes, at, end) * 60_000;
    this.high = second + Math.floor(nanoseconds / 1e6);
    this.low = nanoseconds % 1e6;
    this.isSplit = this.low !== 0 && !Number.isNaN(second);
    return this.high;
  }

  #readLongNumber(batch: Batch, start: number, end: number): number {
    const integer = this.readLongInteger(batch.bytes, start, end);
    if (!Number.isNaN(integer) || this.#mark !== POINT) return integer;
    const text = batch.sliceLatin1(start, end);
    return PRINTED_DOUBLE.test(text) && countDigits(text) <= MOST_PRINTED_DIGITS ? Number(text) : NaN;
  }
}
