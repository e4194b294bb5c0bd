// A workbook stores a date or a time as a number of days. Only the cell's number format says that it is one.
import { DAY } from "../values/dates.js";

/** What a number format shows: a number, a date with or without a time, a time of day, or hours past 24. */
export type NumberStyle = "number" | "date" | "time" | "duration";

const LAST_MOMENT = Date.UTC(10_000, 0, 1) - 1;
/** Excel takes 1900 for a leap year, so this day number is a 29 February that never was. */
const FALSE_LEAP_DAY = 60;

/** The formats that have a number and no code in the file (ECMA-376, part 1, 18.8.30), East Asian and Thai included. */
const BUILT_IN: readonly (readonly [first: number, last: number, NumberStyle])[] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 35, "time"],
  [36, 36, "date"],
  [45, 45, "time"],
  [46, 46, "duration"],
  [47, 47, "time"],
  [50, 58, "date"],
  [71, 74, "date"],
  [75, 76, "time"],
  [77, 77, "date"],
  [78, 78, "time"],
  [79, 79, "duration"],
  [80, 80, "time"],
  [81, 81, "date"],
];

export function classifyNumberFormat(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number";
  // Literal text, escaped characters, padding and the word General hold letters that are not fields.
  const [section = ""] = code.replace(/"[^"]*"|[\\_*].|general/gi, "").split(";");
  if (/\[(?:h+|m+|s+)\]/i.test(section)) return "duration";
  const fields = section.replace(/\[[^\]]*\]|am\/pm/gi, "");
  // Digit placeholders, other than those of a second's fraction, make it a number with an unquoted unit.
  if (/[0#?]/.test(fields.replace(/s[.,]0+/i, "s"))) return "number";
  return /[yd]/i.test(fields) ? "date" : /[hs]/i.test(fields) ? "time" : /m/i.test(fields) ? "date" : "number";
}

function formatClock(milliseconds: number): string {
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, "0");
  return hours + new Date(milliseconds % DAY).toISOString().slice(13, milliseconds % 1000 === 0 ? 19 : 23);
}

/** A number of days in ISO 8601, to the millisecond and with no zone. It is undefined if no date has that number. */
export function formatSerial(serial: number, style: NumberStyle, isFrom1904: boolean): string | undefined {
  const milliseconds = Math.round(serial * DAY);
  if (style === "number" || !(Math.abs(milliseconds) < LAST_MOMENT)) return undefined;
  if (style === "duration") return (milliseconds < 0 ? "-" : "") + formatClock(Math.abs(milliseconds));
  const day = Math.floor(milliseconds / DAY);
  if (day === 0 && (style === "time" || !isFrom1904)) return formatClock(milliseconds);
  // Excel has no dates before 1900. LibreOffice counts them back from 30 December 1899, with no false leap day.
  const isBeforeLeapDay = day > 0 && day < FALSE_LEAP_DAY;
  const moment = milliseconds + (isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, isBeforeLeapDay ? 31 : 30));
  const date = new Date(moment);
  if (moment > LAST_MOMENT || !(date.getUTCFullYear() >= 1)) return undefined;
  const calendarDay = day === FALSE_LEAP_DAY && !isFrom1904 ? "1900-02-29" : date.toISOString().slice(0, 10);
  return milliseconds === day * DAY ? calendarDay : `${calendarDay} ${formatClock(milliseconds - day * DAY)}`;
}
