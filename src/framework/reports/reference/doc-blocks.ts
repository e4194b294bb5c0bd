// Finds the little structure that a spec's doc text has (see `extract/doc-text.ts`). All the rest is plain text.
// The form's page has this too, so it uses nothing of Node.
import { escapeControls } from "../../util/escape.js";

/** A run of text, or of code, on one line. */
export interface Span {
  readonly kind: "text" | "code";
  readonly text: string;
}

export type Block =
  | { readonly kind: "paragraph"; readonly spans: readonly Span[] }
  | { readonly kind: "item"; readonly marker: string; readonly spans: readonly Span[] }
  | { readonly kind: "code"; readonly lines: readonly string[] };

export const asText = (text: string): Span => ({ kind: "text", text: toOneLine(text) });
export const asCode = (text: string): Span => ({ kind: "code", text: toOneLine(text) });

function toOneLine(text: string): string {
  return escapeControls(text.replace(/\s*[\n\r\u2028\u2029]\s*|\t/g, " "));
}

/** What stands between single backticks is code. Any other backtick is text. */
export function splitSpans(text: string): Span[] {
  return text
    .split(/(?<!`)`([^`\n]*[^`\s][^`\n]*)`(?!`)/)
    .map((part, index) => (index % 2 === 0 ? asText(part) : asCode(part)));
}

export function splitBlocks(text: string): Block[] {
  return text.split(/(^ {2}.*(?:\r?\n {2}.*)*)/m).flatMap((part, index): Block[] => {
    if (index % 2 === 1) return [makeCodeBlock(part.replace(/^ {2}/gm, "").split("\n"))];
    return part
      .split(/\n\s*\n|\n(?=(?:[-*+]|\d{1,9}\.) )/)
      .map((paragraph) => paragraph.trim())
      .filter((paragraph) => paragraph !== "")
      .map((paragraph) => {
        const [opening, number] = /^(?:[-*+]|(\d{1,9}\.)) +/.exec(paragraph) ?? [];
        if (opening === undefined) return { kind: "paragraph", spans: splitSpans(paragraph) };
        return { kind: "item", marker: number ?? "-", spans: splitSpans(paragraph.slice(opening.length)) };
      });
  });
}

export function makeCodeBlock(lines: readonly string[]): Block {
  return {
    kind: "code",
    lines: lines.flatMap((line) => line.split(/\r?\n/)).map((line) => escapeControls(line.trimEnd())),
  };
}
