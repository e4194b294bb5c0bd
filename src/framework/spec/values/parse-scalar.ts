// The rule for each type that is one word. docs/types.md states them for users.
import type { SimpleKind } from "../types.js";

/** A value does not fit its type. The message says what was expected, and never holds the value, which may be secret. */
export class Mismatch extends Error {
  /** The word or datum that failed, where it is only a part of the value. */
  culprit: unknown;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const BOOLEANS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

export function isNumberWord(word: string): boolean {
  return DECIMAL.test(word);
}

export function readBoolean(word: string): boolean | undefined {
  return BOOLEANS.get(word.toLowerCase());
}

export function parseScalar(kind: SimpleKind, word: string): unknown {
  switch (kind) {
    case "string":
    case "secret":
    case "unknown":
      return word;
    case "file":
    case "folder":
      return word.includes("\0") || word === "" ? expected(`the path of a ${kind}`) : word;
    case "number":
      return parseNumber(word);
    case "integer":
      return parseInteger(word);
    case "bytes":
      return parseByteSize(word);
    case "bigint":
      return /^[+-]?\d+$/.test(word) ? BigInt(word) : expected("an integer");
    case "boolean":
      return readBoolean(word) ?? expected("true or false");
    case "null":
      return word === "null" ? null : expected("null");
    case "date":
      return parseDate(word);
    case "regexp":
      return parseRegExp(word);
    case "url":
      return parseUrl(word);
  }
}

export function expected(what: string): never {
  throw new Mismatch(`expected ${what}.`);
}

function parseNumber(word: string): number {
  const value = DECIMAL.test(word) ? Number(word) : expected("a number");
  const underflows = value === 0 && /^[^e]*[1-9]/i.test(word);
  const dropsDigits =
    /^[+-]?\d+$/.test(word) && Number.isFinite(value) && BigInt(word) !== BigInt(value) && String(value) !== word;
  return !Number.isFinite(value) || underflows || dropsDigits
    ? expected("a number that fits in 64-bit floating point")
    : value;
}

function parseInteger(word: string): number {
  const value = DECIMAL.test(word) ? Number(word) : NaN;
  const [, whole = "", fraction = "", exponent = "0"] = /^[+-]?(\d*)\.?(\d*)(?:e(.+))?$/i.exec(word) ?? [];
  // Judged on the digits, since 1.0000000000000000001 rounds to an integer.
  const hasFraction = /[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))));
  if (Number.isNaN(value) || hasFraction) expected("an integer");
  return Number.isSafeInteger(value) ? value + 0 : expected(`an integer within ±${Number.MAX_SAFE_INTEGER}`);
}

function parseByteSize(word: string): number {
  const [, amount, prefix = "", binary] = /^(\d+\.?\d*|\.\d+) ?(?:([kmgtp])(i)?)?b?$/i.exec(word) ?? [];
  const scale = prefix === "" ? 1 : (binary ? 1024 : 1000) ** ("kmgtp".indexOf(prefix.toLowerCase()) + 1);
  const bytes = scale === 1 ? Number(amount) : Math.round(Number(amount) * scale);
  return Number.isSafeInteger(bytes) ? bytes : expected("a size such as 512, 64kB or 1.5GiB");
}

function parseDate(word: string): Date {
  const [, day, time = "00:00", seconds = ":00", zone = "Z"] = DATE.exec(word) ?? [];
  if (day === undefined) expected("a date such as 2024-05-25 or 2024-05-25T14:30:00Z");
  const offset = /^z$/i.test(zone) ? "Z" : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}`;
  const date = new Date(`${day}T${time}${seconds}${offset}`);
  // Date takes 30 February for 1 March.
  const exists = !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? date : expected("a day and time that exist");
}

/** To the URL parser, `localhost:3000` and `C:\data` are URLs with the schemes `localhost` and `c`. */
function parseUrl(word: string): URL {
  const lacksScheme = /^(?!tel:|sms:)[\w.-]+:\d+(\/|$)|^[a-z]:/i.test(word);
  return URL.canParse(word) && !lacksScheme ? new URL(word) : expected("a URL such as https://example.com");
}

/** Flags are written in front, as in `(?i)abc`. Slashes are no delimiters, since `/src/` is a common pattern for a path. */
function parseRegExp(word: string): RegExp {
  const [prefix = "", flags] = /^\(\?([dgimsuvy]+)\)/.exec(word) ?? [];
  try {
    return new RegExp(word.slice(prefix.length), flags);
  } catch (error) {
    return expected(`a regular expression (${(error as Error).message.split(": ").at(-1)?.toLowerCase()})`);
  }
}
