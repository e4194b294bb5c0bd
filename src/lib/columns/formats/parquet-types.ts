// For each type of Parquet column, how its stored values become text, and how that text becomes them again.
// hyparquet's own conversions are bypassed: they round decimals to doubles, and times to milliseconds.
import { isUtf8 } from "node:buffer";
import type { SchemaElement, TimeUnit } from "hyparquet";
import { parseFloat16 } from "hyparquet/src/convert.js";
import type { ColumnType } from "../options.js";
import { DAY } from "../values/dates.js";
import { writeDouble } from "./csv-text.js";

/** A column's type, as a Parquet schema gives it. */
export type ParquetType = Omit<SchemaElement, "name">;
/** A value of one of Parquet's physical types. A string stands for its UTF-8. */
export type StoredValue = boolean | number | bigint | string | Uint8Array;

export interface ParquetCodec {
  readonly type: ColumnType;
  format(value: StoredValue): string;
  /** The inverse of `format`, for the types that are written too. */
  parse?(text: string): StoredValue;
}

const FRACTION_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;
/** The Julian day of 1 January 1970, from which the INT96 timestamps of Spark and Impala are counted. */
const JULIAN_EPOCH = 2_440_588n;
const INFINITE_TICKS = 2n ** 63n - 1n;

function toBuffer(value: StoredValue): Buffer {
  const { buffer, byteOffset, length } = value as Uint8Array;
  return Buffer.from(buffer, byteOffset, length);
}

/** Writes a count of units of 10^-scale as a decimal. */
function formatScaled(units: bigint, scale: number): string {
  if (scale <= 0) return String(units * 10n ** BigInt(-scale));
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  return `${units < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Reads a decimal, perhaps with an exponent, as a count of units of 10^-scale. Finer digits must be zeros. */
function parseScaled(text: string, scale: number): bigint {
  const [, whole = "", fraction = "", exponent = 0] = /^(-?\d+)\.?(\d*)(?:e(.+))?$/.exec(text) ?? [];
  const shift = scale - fraction.length + Number(exponent);
  const digits = BigInt(whole + fraction);
  return shift >= 0 ? digits * 10n ** BigInt(shift) : digits / 10n ** BigInt(-shift);
}

/** The days that have been formatted. A file has few different ones, and `toISOString` is slow. */
const dayTexts = new Map<number, string>();
const MOST_DAY_TEXTS = 50_000;
const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, "0"));

/** DuckDB stores its infinite dates as the greatest numbers, which no calendar reaches. */
function formatDay(day: number): string {
  let text = dayTexts.get(day);
  if (text !== undefined) return text;
  const date = new Date(day * DAY);
  text = Number.isNaN(date.getTime()) ? (day < 0 ? "-infinity" : "infinity") : date.toISOString().slice(0, -14);
  if (dayTexts.size < MOST_DAY_TEXTS) dayTexts.set(day, text);
  return text;
}

/** A time of day, from a count of 10^-digits seconds. Zeros at the end of its fraction are left out in threes. */
function formatTime(ticks: number, digits: number): string {
  const perSecond = 10 ** digits;
  const rest = ticks % perSecond;
  const seconds = (ticks - rest) / perSecond;
  let fraction = rest === 0 ? "" : `.${String(rest).padStart(digits, "0")}`;
  while (fraction.endsWith("000")) fraction = fraction.slice(0, -3);
  const hours = TWO_DIGITS[Math.floor(seconds / 3600)];
  if (hours === undefined) throw new Error(`${ticks} is not a time of day`);
  return `${hours}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}${fraction}`;
}

function formatTimestamp(ticks: bigint, digits: number, zone: string): string {
  if (ticks === INFINITE_TICKS || ticks === -INFINITE_TICKS) return ticks < 0n ? "-infinity" : "infinity";
  const perDay = BigInt(86_400 * 10 ** digits);
  const time = ((ticks % perDay) + perDay) % perDay;
  const day = formatDay(Number((ticks - time) / perDay));
  return day.endsWith("infinity") ? day : `${day}T${formatTime(Number(time), digits)}${zone}`;
}

function parseTimestamp(text: string, digits: number): bigint {
  if (text.endsWith("infinity")) return (text.startsWith("-") ? -1n : 1n) * INFINITE_TICKS;
  const [, day, time = "T00:00:00", fraction = ""] = /^([^T]+)(T[\d:]+)?\.?(\d*)/.exec(text) ?? [];
  const seconds = BigInt(Date.parse(`${day}${time}Z`) / 1000);
  return seconds * BigInt(10 ** digits) + BigInt(fraction.padEnd(digits, "0").slice(0, digits));
}

const DATE: ParquetCodec = {
  type: "date",
  format: (days) => formatDay(days as number),
  parse: (text) =>
    text.endsWith("infinity") ? (text.startsWith("-") ? -1 : 1) * (2 ** 31 - 1) : Date.parse(text) / DAY,
};

function timestampCodec(unit: TimeUnit, isUtc: boolean): ParquetCodec {
  const digits = FRACTION_DIGITS[unit];
  return {
    type: "date",
    format: (ticks) => formatTimestamp(ticks as bigint, digits, isUtc ? "Z" : ""),
    parse: (text) => parseTimestamp(text, digits),
  };
}

function timeCodec(unit: TimeUnit): ParquetCodec {
  const digits = FRACTION_DIGITS[unit];
  return {
    type: "text",
    format: (ticks) => formatTime(Number(ticks), digits),
    parse(text) {
      const ticks = parseTimestamp(`1970-01-01T${text}`, digits);
      return unit === "MILLIS" ? Number(ticks) : ticks;
    },
  };
}

function decimalCodec(scale: number): ParquetCodec {
  const readUnits = (value: StoredValue): bigint =>
    typeof value === "object"
      ? BigInt.asIntN(value.length * 8, BigInt(`0x0${toBuffer(value).toString("hex")}`))
      : BigInt(value);
  return {
    type: scale > 0 ? "decimal" : "integer",
    format: (value) => formatScaled(readUnits(value), scale),
    parse: (text) => parseScaled(text, scale),
  };
}

function integerCodec(isLong: boolean, isUnsigned: boolean): ParquetCodec {
  const formatUnsigned = (value: StoredValue): string =>
    String(BigInt.asUintN(isLong ? 64 : 32, BigInt(value as number | bigint)));
  return { type: "integer", format: isUnsigned ? formatUnsigned : String, parse: isLong ? BigInt : Number };
}

/** The shortest digits that give the same 32-bit float back: 0.1, and not 0.10000000149011612. */
function formatFloat(value: StoredValue): string {
  for (let digits = 6; digits <= 9 && value !== 0; digits++) {
    const short = Number((value as number).toPrecision(digits));
    if (Math.fround(short) === value) return writeDouble(short);
  }
  return writeDouble(value as number);
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Bytes as text: UTF-8 if they are that, and otherwise with `\xFF` for each byte that is not printable ASCII. */
function formatBytes(value: StoredValue): string {
  const text = utf8.decode(value as Uint8Array);
  return !text.includes("\ufffd") || isUtf8(value as Uint8Array) ? text : escapeBytes(toBuffer(value));
}

function escapeBytes(bytes: Buffer): string {
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return bytes.toString("latin1").replace(/[^ -[\]-~]/g, escape);
}

const STRING: ParquetCodec = { type: "text", format: formatBytes, parse: (text) => text };

/** Older writers store text as plain bytes, so bytes that are printable UTF-8 are shown as that text. */
const BINARY: ParquetCodec = {
  type: "text",
  format(value) {
    const text = formatBytes(value);
    return /[\0-\x08\x0e-\x1f]|\\x/.test(text) ? escapeBytes(toBuffer(value)) : text;
  },
  parse(text) {
    const unescaped = text.replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return new Uint8Array(Buffer.from(unescaped, unescaped === text ? "utf8" : "latin1"));
  },
};

const UUID: ParquetCodec = {
  type: "text",
  format: (value) =>
    toBuffer(value)
      .toString("hex")
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
  parse: (text) => text,
};

/** Months, days and milliseconds, as an ISO 8601 duration. */
const INTERVAL: ParquetCodec = {
  type: "text",
  format(value) {
    const [months, days, milliseconds = 0] = [0, 4, 8].map((at) => toBuffer(value).readUInt32LE(at));
    return `P${months}M${days}DT${milliseconds / 1000}S`;
  },
};

function formatInt96(value: StoredValue): string {
  const [day, nanoseconds] = [(value as bigint) >> 64n, BigInt.asIntN(64, value as bigint)];
  return formatTimestamp((day - JULIAN_EPOCH) * BigInt(DAY) * 1_000_000n + nanoseconds, 9, "");
}

/** A type is given by `logical_type` in newer files, by `converted_type` in older ones, or by both. */
export function findCodec({
  type,
  converted_type: converted,
  logical_type: logical,
  scale,
}: ParquetType): ParquetCodec {
  const name = logical?.type ?? converted;
  const oldUnit = converted?.endsWith("MILLIS") ? "MILLIS" : "MICROS";
  if (logical?.type === "TIMESTAMP") return timestampCodec(logical.unit, logical.isAdjustedToUTC);
  if (logical?.type === "TIME") return timeCodec(logical.unit);
  if (logical?.type === "DECIMAL") return decimalCodec(logical.scale);
  if (name === "TIMESTAMP_MILLIS" || name === "TIMESTAMP_MICROS") return timestampCodec(oldUnit, true);
  if (name === "TIME_MILLIS" || name === "TIME_MICROS") return timeCodec(oldUnit);
  if (name === "DECIMAL") return decimalCodec(scale ?? 0);
  if (name === "DATE") return DATE;
  if (name === "UUID") return UUID;
  if (name === "INTERVAL") return INTERVAL;
  if (name === "FLOAT16") return { type: "decimal", format: (bytes) => writeDouble(parseFloat16(toBuffer(bytes))!) };
  if (name === "STRING" || name === "UTF8") return STRING;
  if (name === "ENUM" || name === "JSON") return { type: "text", format: formatBytes };
  if (name === "NULL") return { type: "text", format: String };
  if (type === "BOOLEAN") return { type: "boolean", format: String, parse: (text) => text === "true" };
  if (type === "INT96") return { type: "date", format: formatInt96 };
  if (type === "FLOAT") return { type: "decimal", format: formatFloat, parse: (text) => Math.fround(Number(text)) };
  if (type === "DOUBLE") return { type: "decimal", format: (value) => writeDouble(value as number), parse: Number };
  if (type === "INT32" || type === "INT64") {
    const isUnsigned = logical?.type === "INTEGER" ? !logical.isSigned : converted?.startsWith("UINT") === true;
    return integerCodec(type === "INT64", isUnsigned);
  }
  return BINARY;
}
