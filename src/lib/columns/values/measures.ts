// Values that have an order of their own, but are left as text so that they keep their spelling.
import { expandShortYear, findMonth } from "./dates.js";

/** An amount is money or a percentage. A time is a time of day or a duration. */
export type Measure = "amount" | "time" | "month";
export const MEASURE_NOUNS = { amount: "an amount", time: "a time", month: "a month" };

const UNIT = String.raw`[A-Z]{0,3}\p{Sc}|[%‰]|[A-Z]{3}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|R|lei|руб\.?|円|元|원`;
const DIGITS = String.raw`[.,]?\d(?:[\d.,'’\s]*\d)?`;
const AMOUNT = new RegExp(
  String.raw`^([-+−(]?)\s?(?:(${UNIT})\s?)?([-+−(]?)(${DIGITS})([-)]?)(?:\s?(${UNIT}))?([-)]?)$`,
  "u",
);
let currencyCodes: ReadonlySet<string> | undefined;

/** Splits `-$1,200.50`, `(12 €)` or `15%` into a number as it is spelled, with a leading minus if any, and a unit. */
export function splitAmount(text: string): { readonly number: string; readonly unit: string } | undefined {
  const match = text.length > 64 ? null : AMOUNT.exec(text);
  if (match === null) return undefined;
  const [, outer, before, inner, digits = "", innerEnd, after, outerEnd] = match;
  const unit = before ?? after;
  if (unit === undefined || (before !== undefined && after !== undefined)) return undefined;
  // Letters that touch a whole number, as in R2 or ALL100, are more often a code.
  if (/^\p{L}+$/u.test(before ?? "") && /^\p{L}+-?\d+$/u.test(text)) return undefined;
  if (/^[A-Z]{3}$/.test(unit) && !(currencyCodes ??= new Set(Intl.supportedValuesOf("currency"))).has(unit))
    return undefined;
  const sign = `${outer}${inner}${innerEnd}${outerEnd}`;
  if (sign === "" || sign === "+") return { number: digits, unit };
  return sign === "-" || sign === "−" || sign === "()" ? { number: `-${digits}`, unit } : undefined;
}

const TIME = /^(\d{1,4})(?::([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?|:([0-5]\d)\.(\d+))?(?:\s?([ap])\.?m\.?)?$/i;

/** `9:30`, `21:30:05.5` or `9 PM` as seconds, in the spelling of a normalised number. */
export function readTime(text: string): string | undefined {
  const match = TIME.exec(text);
  if (match === null) return undefined;
  const [, hour, minute = match[5], second = 0, fraction, , lapFraction, half] = match;
  if (half === undefined ? minute === undefined : Number(hour) > 12) return undefined;
  const hours = half === undefined ? Number(hour) : (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  // A lap time such as 1:23.45 is in minutes and seconds. It is scaled as 1:23 is, so that the two compare.
  const rest =
    lapFraction === undefined ? Number(`${Number(second)}.${fraction ?? 0}`) : Number(`.${lapFraction}`) * 60;
  return ((hours * 60 + Number(minute ?? 0)) * 60 + rest).toFixed(9);
}

const MONTH_SPELLINGS = [
  /^(?<month>[a-z]{3,9})\.?(?:,?[-/ ]?'?(?<year>\d{4}|\d\d))?$/i,
  /^(?<year>\d{4})[-/ ]?(?<month>[a-z]{3,9})$/i,
  /^(?<year>\d{4})(?:[-/]|[- ]?M)(?<month>\d\d?)$/,
  /^(?<month>\d\d?)[-/](?<year>\d{4})$/,
];

/** `Jan 2024`, `2024-1`, `01/2024` or `January` as a count of months, in the spelling of a normalised number. */
export function readMonth(text: string): string | undefined {
  for (const spelling of text.length > 16 ? [] : MONTH_SPELLINGS) {
    const { month = "", year = "0" } = spelling.exec(text)?.groups ?? {};
    const number = findMonth(month);
    if (number < 1 || number > 12) continue;
    return String(expandShortYear(year) * 12 + number);
  }
  return undefined;
}
