export type DecimalMark = "." | ",";

function compileNumber(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?<group>[${group} '\u2019\u00a0\u202f\u2009])\d{3}(?:\k<group>\d{3})*`;
  const indian = mark === "." ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : "";
  return new RegExp(
    String.raw`^([-+\u2212]?)(?=[${mark}]?\d)(\d*|${grouped}${indian})(?:[${mark}](\d*))?([eE][-+]?\d{1,4})?$`,
  );
}

const NUMBERS = { ".": compileNumber(".", ","), ",": compileNumber(",", ".") };
const IP_ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?!$)|$)){4}$/;

/** A number in JavaScript's spelling with every digit kept, such as `-1234.50`, or undefined if the text is not one. */
export function normaliseNumber(text: string, mark: DecimalMark): string | undefined {
  const match = text.length > 4096 ? null : NUMBERS[mark].exec(text);
  if (match === null || (mark === "," && IP_ADDRESS.test(text))) return undefined;
  const [, sign, whole = "", , fraction, exponent = ""] = match;
  const digits = whole.replace(/\D/g, "") || "0";
  return `${sign === "" || sign === "+" ? "" : "-"}${digits}${fraction ? `.${fraction}` : ""}${exponent.toLowerCase()}`;
}

/** Whether digits would lose something as a number: the zeros of a postcode, or the plus of a telephone number. */
export function isCode(text: string): boolean {
  return /^(?:[-+]?0\d|\+[\d ]{8,}$)/.test(text);
}

/** Whether a number with an exponent is spelled as no program prints one, and as many codes are: `2011E2`. */
export function isExponentLikeCode(text: string): boolean {
  return /^\d{2,}e\d+$/i.test(text);
}

/**
 * Turns the negative numbers of accounts, `(80.10)` and `80.10-`, into `-80.10`. Any other text is given back.
 *
 * @param isCertain - Whether the text is known to be a number. If not, `(2019)` and `2019-` are taken to be years.
 */
export function moveSignFirst(text: string, isCertain: boolean): string {
  if (!text.endsWith(")") && !text.endsWith("-")) return text;
  const [, bracketed, trailed] =
    /^\( ?([\d.,][^()]*?) ?\)$|^([\d.,][^-]*?) ?-$/.exec(text.length > 64 ? "" : text) ?? [];
  const digits = bracketed ?? trailed;
  return digits === undefined || (!isCertain && /^(?:1[89]|20)\d\d$|^0\d/.test(digits)) ? text : `-${digits}`;
}

/** Turns a number in the full-width digits of East Asian text into ASCII. Any other text is given back. */
export function narrowDigits(text: string): string {
  return /^[－＋]?[０-９][０-９．，]*$/.test(text) ? text.normalize("NFKC") : text;
}

export function readInfinity(text: string): number | undefined {
  return /^[-+]?(?:inf|infinity|∞)$/i.test(text) ? (text.startsWith("-") ? -Infinity : Infinity) : undefined;
}

export function isWhole(normalised: string): boolean {
  return !/[.e]/.test(normalised);
}

/** The digits of a normalised number without the zeros at either end, and how many of them come before the point. */
function splitDigits(normalised: string): { readonly digits: string; readonly exponent: number } {
  const [, whole = "", fraction = "", power = "0"] = /(\d+)\.?(\d*)(?:e(.+))?/.exec(normalised) ?? [];
  const significant = (whole + fraction).replace(/^0+/, "");
  return { digits: significant.replace(/0+$/, ""), exponent: significant.length - fraction.length + Number(power) };
}

/** The value of a normalised number, or undefined if no JavaScript value holds all of its digits. */
export function toExactValue(normalised: string): number | bigint | undefined {
  const value = Number(normalised);
  if (isWhole(normalised)) return Number.isSafeInteger(value) ? value : BigInt(normalised);
  if (normalised.length <= 16 && !normalised.includes("e")) return value;
  const { digits } = splitDigits(normalised);
  if (digits === "") return value;
  if (!Number.isFinite(value) || digits.length > 100) return undefined;
  // Programs print a double with its shortest digits, or with 17 or more: both give the same double back.
  const spellings = [String(value), value.toExponential(digits.length - 1)];
  return spellings.some((spelling) => splitDigits(spelling).digits === digits) ? value : undefined;
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Reads the usual spelling straight from bytes: up to 15 digits, a sign and a mark. Anything else gives NaN. */
export function readPlainNumber(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const isNegative = bytes[start] === 45;
  const first = isNegative ? start + 1 : start;
  if (first === end || end - first > 15) return NaN;
  let value = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at]! - 48;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit + 48 === mark && point < 0 && at > first) point = at;
    else return NaN;
  }
  if (bytes[first] === 48 && end - first > 1 && point !== first + 1) return NaN;
  // Both sides are exact, so the quotient is rounded once, as Number() would round it.
  if (point >= 0) value /= POWERS_OF_TEN[end - point - 1]!;
  return isNegative ? -value : value;
}

/** Reads a long number that is spelled as JavaScript would print it, and so has lost no digit. */
export function readPrintedDouble(text: string): number | undefined {
  const value = Number(text);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && String(value) === text ? value : undefined;
}
