// Lays help out on a page: wrapping, columns and colour. All text is escaped here.
import { escapeControls } from "../../util/escape.js";
import type { Paint } from "../../util/style.js";
import { displayWidth, fillLines, wrapText } from "../../util/text-width.js";

/** A longer term has its text on the next line. */
const MAX_TERM_WIDTH = 36;
const MAX_TERM_SHARE = 0.4;

export interface Page {
  readonly width: number;
  readonly paint: Paint;
}

/** One row of a list. */
export interface Entry {
  /** A command, an argument or a flag. */
  readonly term: string;
  /** The part of the term that is its type, which is dimmed. */
  readonly placeholder?: string;
  readonly text: string;
  /** Follows the text, dimmed. */
  readonly notes?: string;
}

export function formatParagraphs(text: string, { width }: Page, indent = ""): string {
  return wrapText(escapeControls(text), width - indent.length)
    .map((line) => (line === "" ? "" : indent + line))
    .join("\n");
}

/** A heading over its body. With no body there is no section. */
export function formatSection(title: string, body: string, { paint }: Page): string {
  return body && `${paint("bold", `${escapeControls(title)}:`)}\n${body}`;
}

/** The usage lines, each given as the parts between which it may break. */
export function formatUsageLines(usages: readonly (readonly string[])[], { width, paint }: Page): string {
  const label = "Usage:";
  const room = width - label.length - 1;
  const lines = usages.flatMap((parts) => {
    const pieces = parts.map(escapeControls).flatMap((part) => (part.length > room - 2 ? part.split(" ") : part));
    return fillLines(pieces, room, "  ");
  });
  return `${paint("bold", label)} ${lines.join(`\n${" ".repeat(label.length + 1)}`)}`;
}

/** The width of the column of terms. */
export function measureTerms(entries: readonly Entry[], { width }: Page): number {
  const limit = Math.min(MAX_TERM_WIDTH, Math.floor(width * MAX_TERM_SHARE));
  return entries.reduce(
    (most, { term }) => (displayWidth(term) > limit ? most : Math.max(most, displayWidth(term))),
    4,
  );
}

/** Terms with their text beside them. */
export function formatEntries(entries: readonly Entry[], page: Page, termWidth = measureTerms(entries, page)): string {
  const { width, paint } = page;
  const margin = " ".repeat(termWidth + 4);
  const lines = entries.flatMap(({ term, placeholder = "", text, notes = "" }) => {
    const wrapped = wrapText(escapeControls([text, notes].filter(Boolean).join(" ")), width - margin.length);
    const [first = "", ...others] = dimEnd(wrapped, escapeControls(notes), paint);
    const at = placeholder === "" ? term.length : term.lastIndexOf(placeholder);
    const [before, after] = [term.slice(0, at), term.slice(at + placeholder.length)].map((part) =>
      paint("cyan", escapeControls(part)),
    );
    const head = `  ${before}${paint("dim", escapeControls(placeholder))}${after}`;
    const gap = termWidth - displayWidth(escapeControls(term));
    const opening =
      first === "" ? [head] : gap < 0 ? [head, margin + first] : [`${head}${" ".repeat(gap + 2)}${first}`];
    return [...opening, ...others.map((line) => (line === "" ? "" : margin + line))];
  });
  return lines.join("\n");
}

/** Dims the end of a text that has been wrapped. Wrapping changes its spaces, so the end is counted in words. */
function dimEnd(lines: readonly string[], end: string, paint: Paint): string[] {
  let left = end.match(/\S+/g)?.length ?? 0;
  const painted = lines.toReversed().map((line) => {
    if (left === 0) return line;
    const words = [...line.matchAll(/\S+/g)].slice(-left);
    const start = words[0]?.index ?? line.length;
    left -= words.length;
    return line.slice(0, start) + paint("dim", line.slice(start));
  });
  return painted.reverse();
}

export function joinSections(sections: readonly string[]): string {
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}
