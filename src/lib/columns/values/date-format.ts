import { UsageError } from "mytool";
import { show } from "../messages.js";
import { addTime, countDays, DAY, expandShortYear, findMonth, type Moment } from "./dates.js";

/** Reads the dates of one spelling. */
export type DateFormat = (text: string) => Moment | undefined;

/** For each letter of strftime: the part of a date that it gives, what it matches, and its width if it is a number. */
const FIELDS: Readonly<Record<string, readonly [part: string, pattern: string, width?: number]>> = {
  Y: ["year", "\\d{4}", 4],
  y: ["year", "\\d\\d", 2],
  m: ["month", "\\d\\d?", 2],
  b: ["month", "[a-z]{3,9}"],
  B: ["month", "[a-z]{3,9}"],
  d: ["day", "\\d\\d?", 2],
  e: ["day", " ?\\d\\d?", 2],
  j: ["dayOfYear", "\\d{1,3}", 3],
  H: ["hour", "\\d\\d?", 2],
  I: ["hour", "\\d\\d?", 2],
  M: ["minute", "\\d\\d?", 2],
  S: ["second", "\\d\\d?", 2],
  f: ["fraction", "\\d+"],
  p: ["half", "[ap]m"],
  z: ["zone", "Z|[-+]\\d\\d(?::?\\d\\d)?"],
  Z: ["zone", "Z|UTC|GMT"],
  a: ["weekday", "[a-z]{3,9}"],
  A: ["weekday", "[a-z]{3,9}"],
  s: ["epoch", "-?\\d{1,11}"],
};

/** The letters of Java, Moment and spreadsheets, as strftime's. */
const LETTERS: Readonly<Record<string, string>> = {
  ...{ YYYY: "%Y", yyyy: "%Y", YY: "%y", yy: "%y", MMMM: "%B", MMM: "%b", MM: "%m", M: "%m" },
  ...{ DD: "%d", dd: "%d", D: "%d", d: "%d", HH: "%H", H: "%H", hh: "%I", h: "%I", mm: "%M", ss: "%S", SSS: "%f" },
  ...{ a: "%p", A: "%p" },
};

function toStrftime(format: string): string {
  if (format.includes("%")) return format.replaceAll("%F", "%Y-%m-%d").replaceAll("%T", "%H:%M:%S").replace(/%-/g, "%");
  // In dd/mm/yyyy, with no other month, the first mm is the month.
  const spelled = format.includes("M") ? format : format.replace(/m+/, (letters) => letters.toUpperCase());
  return spelled.replace(/([a-z])\1*/gi, (letters) => LETTERS[letters] ?? letters);
}

/** Compiles a format such as `%d/%m/%Y %H:%M` or `DD/MM/YYYY`. A date with no month or day is the first of them. */
export function compileDateFormat(format: string): DateFormat {
  const refuse = (problem: string): UsageError =>
    new UsageError(`--date-format ${show(format)} ${problem}. Write it as %d/%m/%Y %H:%M:%S or DD/MM/YYYY HH:mm:ss.`);
  const tokens = toStrftime(format).match(/%.|./gs) ?? [];
  const fields = tokens.map((token) => (token.length === 2 ? FIELDS[token[1]!] : undefined));
  const parts = fields.flatMap((field) => field?.[0] ?? []);
  const source = tokens.map((token, index) => {
    const field = fields[index];
    if (field === undefined) {
      if (token.length === 2 && token !== "%%") throw refuse(`has ${token}, which is not known`);
      return token.slice(-1).replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
    }
    const [part, pattern, width] = field;
    // Numbers with nothing between them can be told apart only by their widths.
    const isPacked = width !== undefined && (fields[index - 1]?.[2] ?? fields[index + 1]?.[2]) !== undefined;
    return `(?<${part}>${isPacked ? `\\d{${width}}` : pattern})`;
  });
  const twice = parts.find((part, index) => parts.indexOf(part) !== index);
  if (twice !== undefined) throw refuse(`gives the ${twice} twice`);
  if (!parts.includes("year") && !parts.includes("epoch")) throw refuse("has no year");
  const pattern = new RegExp(`^${source.join("")}$`, "i");
  return (text) => {
    const groups = pattern.exec(text)?.groups;
    return groups && toMoment(groups);
  };
}

function toMoment(parts: Readonly<Record<string, string | undefined>>): Moment | undefined {
  const { year = "", month = "1", day = "1", dayOfYear = "1", hour = "0", minute = "0", second = "0" } = parts;
  const { fraction = "0", half = "", zone = "", epoch } = parts;
  if (epoch !== undefined) return addTime(Number(epoch) * 1000, ` 0:00:00.${fraction}`);
  const fullYear = expandShortYear(year);
  const days = countDays(fullYear, findMonth(month), Number(day)) + Number(dayOfYear) - 1;
  if (!(Number(dayOfYear) >= 1 && days <= countDays(fullYear, 12, 31))) return undefined;
  return addTime(
    days * DAY,
    ` ${hour}:${minute.padStart(2, "0")}:${second.padStart(2, "0")}.${fraction}${half}${zone}`,
  );
}
