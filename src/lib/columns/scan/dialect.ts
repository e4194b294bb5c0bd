/** How a file marks its cells. */
export interface Dialect {
  /** Empty for a file of one column, whose lines are never split. */
  readonly separator: string;
  /** Whether the separator is any run of spaces at least as long as `separator`. */
  readonly isRun: boolean;
  /** Empty for none. */
  readonly quote: string;
  /** Whether a backslash escapes a quote inside quotes. */
  readonly backslash: boolean;
}

/** The dialect of RFC 4180, which is also that of a converted input. */
export const CSV: Dialect = { separator: ",", isRun: false, quote: '"', backslash: false };
export const WHOLE_LINES: Dialect = { separator: "", isRun: false, quote: "", backslash: false };

export function enclose(text: string, { quote, backslash }: Pick<Dialect, "quote" | "backslash">): string {
  return quote + (backslash ? text.replace(/["\\]/g, "\\$&") : text.replaceAll(quote, quote + quote)) + quote;
}

/** Whether reading would cut, trim or skip a cell that is written bare. */
export function needsQuotes(text: string, { separator, quote, isRun }: Dialect): boolean {
  if (text === "") return isRun;
  if (/[\r\n]|^[ \t\ufeff]|[ \t]$/.test(text) || (quote !== "" && text.includes(quote))) return true;
  return separator !== "" && (text.includes(separator) || separator.startsWith(text.slice(-1)));
}
