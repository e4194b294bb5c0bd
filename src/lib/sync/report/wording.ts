// Counts, sizes and lists of paths, as messages write them.
import { quotePath, type RawPath } from "../walk/paths.js";

const NAMES_SHOWN = 3;

/** Written by hand, because the first use of `Intl` costs more than a small sync does. */
export function groupDigits(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatCount(count: number, noun: string): string {
  return `${groupDigits(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A size for a warning, which has no `Display` to format it. */
export function formatSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toFixed(1))} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/** Names the first few of some paths. */
export function listSome(paths: readonly RawPath[]): string {
  const more = paths.length - NAMES_SHOWN;
  return paths.slice(0, NAMES_SHOWN).map(quotePath).join(", ") + (more > 0 ? ` and ${groupDigits(more)} more` : "");
}
