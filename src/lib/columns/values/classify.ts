import { readBoolean } from "./column.js";
import { parseDate } from "./dates.js";
import { normaliseNumber } from "./numbers.js";

/** What a cell looks like by itself. `"pattern"` is text that is plainly a value, not a name: a time, a price, a URL. */
export type Look = "empty" | "number" | "date" | "boolean" | "pattern" | "text";

const PATTERNS = [
  /^\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?$/i,
  /^[-(]?\p{Sc} ?-?\d[\d.,]*\)?$|^-?\d[\d.,]* ?[%\p{Sc}]$/u,
  /^[a-z]{2,8}:\/\/[^\s,;|"]+$/i,
  /^[\w.+-]+@[\w-]+\.[\w.-]+$/,
  /^\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?$/,
  /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$|^(?:[\da-f]{2}:){5}[\da-f]{2}$/i,
];

export function classify(cell: string): Look {
  const text = cell.trim();
  if (text === "") return "empty";
  if (text.length > 300) return "text";
  if (/\d/.test(text)) {
    if (normaliseNumber(text, ".") ?? normaliseNumber(text, ",")) return "number";
    if (parseDate(text, "dmy", true) ?? parseDate(text, "mdy", true)) return "date";
  }
  if (readBoolean(text) !== undefined) return "boolean";
  return PATTERNS.some((pattern) => pattern.test(text)) ? "pattern" : "text";
}

export function isValue(look: Look): boolean {
  return look !== "text" && look !== "empty";
}

/** Whether a cell is one of the words that stand for a missing number. */
export function isPlaceholder(cell: string): boolean {
  return /^(?:n\/?a|nan|null|none|nil|[-+]?inf(?:inity)?|#[a-z/0]+[!?]|#n\/a|\\N|[-?.*]+)$/i.test(cell.trim());
}
