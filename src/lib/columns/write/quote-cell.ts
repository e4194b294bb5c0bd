import type { Dialect } from "../scan/batch.js";

export function enclose(text: string, { quote, backslash }: Pick<Dialect, "quote" | "backslash">): string {
  return quote + (backslash ? text.replace(/["\\]/g, "\\$&") : text.replaceAll(quote, quote + quote)) + quote;
}

/** Whether reading would cut, trim or skip a cell that is written bare. */
export function needsQuotes(text: string, { separator, quote, isRun }: Dialect): boolean {
  if (text === "") return isRun;
  if (/[\r\n]|^[ \t\ufeff]|[ \t]$/.test(text) || (quote !== "" && text.includes(quote))) return true;
  return separator !== "" && (text.includes(separator) || separator.startsWith(text.slice(-1)));
}
