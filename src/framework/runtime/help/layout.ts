import { escapeControls } from "../../util/escape.js";
import type { Paint } from "../../util/style.js";
import { displayWidth, wrapText } from "../../util/text-width.js";

export interface Page {
  readonly width: number;
  readonly paint: Paint;
}

export type Entry = readonly [term: string, text: string];

export function formatParagraphs(text: string, { width }: Page, indent = ""): string {
  return wrapText(escapeControls(text), width - indent.length)
    .map((line) => (line === "" ? "" : indent + line))
    .join("\n");
}

/** A titled list of terms with their text beside them. A long term has its text on the next line. */
export function formatEntries(title: string, entries: readonly Entry[], { width, paint }: Page): string {
  if (entries.length === 0) return "";
  const widest = Math.min(36, Math.floor(width * 0.45));
  const termWidth = entries.reduce(
    (most, [term]) => (displayWidth(term) > widest ? most : Math.max(most, displayWidth(term))),
    4,
  );
  const margin = " ".repeat(termWidth + 4);
  const lines = entries.flatMap(([term, text]) => {
    const [first = "", ...others] = wrapText(escapeControls(text), width - margin.length);
    const head = `  ${paint("cyan", escapeControls(term))}`;
    const gap = termWidth - displayWidth(term);
    const opening =
      first === "" ? [head] : gap < 0 ? [head, margin + first] : [`${head}${" ".repeat(gap + 2)}${first}`];
    return [...opening, ...others.map((line) => (line === "" ? "" : margin + line))];
  });
  return [paint("bold", `${title}:`), ...lines].join("\n");
}

export function joinSections(sections: readonly (string | undefined)[]): string {
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}
