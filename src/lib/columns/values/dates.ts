/** Whether `04/05/2024` starts with the day or the month. */
export type DateOrder = "dmy" | "mdy";

/** A moment in UTC. */
export interface Moment {
  readonly milliseconds: number;
  /** The digits of the fraction of a second that a `Date` has no room for. */
  readonly finerDigits: string;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? /i;
const YEAR_FIRST = /^(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?|[a-z]{3})\k<mark>(?<day>\d\d?)(?<rest>\D.*)?$/i;
const YEAR_LAST = /^(?<first>\d\d?)(?<mark>[-/.])(?<second>\d\d?)\k<mark>(?<year>\d{4}|\d\d)(?<rest>\D.*)?$/;
const SPELLINGS = [
  YEAR_FIRST,
  YEAR_LAST,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4}|\d\d)(?<rest>\D.*)?$/i,
  /^(?<month>[a-z]{3,9})\.?[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<year>\d{4})(?<rest>\D.*)?$/i,
  /^(?<year>\d{4})[年년] ?(?<month>\d\d?)[月월] ?(?<day>\d\d?)[日일](?<rest>\D.*)?$/,
];
const TIME =
  /^(?:T|,? +|:)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([ap])m)? ?(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$/i;
export const DAY = 86_400_000;

/** The number of a month that is given in digits, or by three or more letters of its English name; otherwise 0. */
export function findMonth(text: string): number {
  if (text.length < 3) return Number(text) || 0;
  const start = text.toLowerCase();
  return MONTHS.findIndex((name) => name.startsWith(start)) + 1;
}

/** A year of two digits is one from 1969 to 2068, as in POSIX. */
export function expandShortYear(year: string): number {
  return Number(year) + (year.length === 2 ? (Number(year) < 69 ? 2000 : 1900) : 0);
}

/** Puts the marks into `20240525` or `20240525T103000Z`. Any other text is given back. */
export function expandCompactDate(text: string): string {
  const match = /^(\d{4})(\d\d)(\d\d)(?:[T _:-]?(\d\d):?(\d\d)(?::?(\d\d))?([-+.,Z].*)?)?$/.exec(text);
  if (match === null) return text;
  const [, year, month, day, hour, minute, second = "00", rest = ""] = match;
  return `${year}-${month}-${day}${hour === undefined ? "" : `T${hour}:${minute}:${second}${rest}`}`;
}

/** Whether a date's spelling leaves the order of day and month to be known. */
export function needsDateOrder(text: string): boolean {
  return YEAR_LAST.test(text.replace(WEEKDAY, ""));
}

/** Exchanges the day and the month of a date that `needsDateOrder`. */
export function swapDayAndMonth(text: string): string {
  return text.replace(/(\d+)(\D)(\d+)/, "$3$2$1");
}

/**
 * Reads a date, with or without a time. With no zone, it is in UTC.
 *
 * @param allowShortYear - Whether to read a year of two digits, as one from 1969 to 2068.
 */
export function parseDate(text: string, order: DateOrder, allowShortYear: boolean): Moment | undefined {
  if (text.length < 6 || text.length > 64) return undefined;
  const date = text.replace(WEEKDAY, "");
  for (const spelling of SPELLINGS) {
    const parts = spelling.exec(date)?.groups;
    if (parts === undefined) continue;
    const { first = "", second = "", year = "", rest } = parts;
    const { day = order === "dmy" ? first : second, month = order === "dmy" ? second : first } = parts;
    const isShort = year.length === 2;
    // 1.2.10 is a version.
    if (isShort && (!allowShortYear || (parts.mark === "." && first.length + second.length < 4))) return undefined;
    const midnight = countDays(expandShortYear(year), findMonth(month), Number(day)) * DAY;
    if (Number.isNaN(midnight)) return undefined;
    return rest === undefined ? { milliseconds: midnight, finerDigits: "" } : addTime(midnight, rest);
  }
  return undefined;
}

/** Adds a time such as ` 10:30` or `T10:30:00.5+02:00` to a day. */
export function addTime(midnight: number, text: string): Moment | undefined {
  const match = TIME.exec(text);
  if (match === null) return undefined;
  const [, hour, minute, second = 0, fraction = "", half, sign, zoneHour = 0, zoneMinute = 0] = match;
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined;
  if (Number(zoneHour) > 23 || Number(zoneMinute) > 59) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const seconds = (hours * 60 + Number(minute) - zone) * 60 + Number(second);
  return {
    milliseconds: midnight + seconds * 1000 + Number(fraction.slice(0, 3).padEnd(3, "0")),
    finerDigits: fraction.slice(3).replace(/0+$/, ""),
  };
}

/** ISO 8601 with every digit, and no time at midnight. */
export function formatMoment({ milliseconds, finerDigits }: Moment): string {
  return new Date(milliseconds).toISOString().replace("Z", `${finerDigits}Z`).replace("T00:00:00.000Z", "");
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/** The days since 1970, or NaN for a date that does not exist. */
export function countDays(year: number, month: number, day: number): number {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const before = DAYS_BEFORE_MONTH[month - 1]! + (month > 2 ? leap : 0);
  if (before + day > DAYS_BEFORE_MONTH[month]! + (month > 1 ? leap : 0)) return NaN;
  const past = year - 1;
  return past * 365 + (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0) + before + day - 719_163;
}

/** Two digits as a number, or one so far below zero that no sum with it passes for valid. */
function readPair(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - 48;
  const units = bytes[at + 1]! - 48;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : -1_000_000;
}

/** Reads `2024-05-25` or `2024-05-25T10:30:00.000Z` straight from bytes, as milliseconds. Anything else gives NaN. */
export function readPlainDate(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length < 10 || bytes[start + 4] !== 45 || bytes[start + 7] !== 45) return NaN;
  const year = readPair(bytes, start) * 100 + readPair(bytes, start + 2);
  const midnight = countDays(year, readPair(bytes, start + 5), readPair(bytes, start + 8)) * DAY;
  if (length === 10) return midnight;
  const bare = bytes[end - 1] === 90 ? length - 1 : length;
  const hasFraction = bare === 23 && bytes[start + 19] === 46;
  if (bare !== 19 && !hasFraction) return NaN;
  // The second pair shares a digit with the first.
  const fraction = hasFraction
    ? readPair(bytes, start + 20) * 10 + readPair(bytes, start + 21) - (bytes[start + 21]! - 48) * 10
    : 0;
  if ((bytes[start + 10] !== 84 && bytes[start + 10] !== 32) || bytes[start + 13] !== 58 || bytes[start + 16] !== 58)
    return NaN;
  const hour = readPair(bytes, start + 11);
  const minute = readPair(bytes, start + 14);
  const second = readPair(bytes, start + 17);
  const seconds = (hour * 60 + minute) * 60 + second;
  return seconds >= 0 && fraction >= 0 && hour < 24 && minute < 60 && second < 60
    ? midnight + seconds * 1000 + fraction
    : NaN;
}
