import { eastAsianWidth } from "get-east-asian-width";
import { removeStyleMarks } from "./style.js";

/** Characters that each take one column. The segmenter is slow to make and to run, and they do not need it. */
const NARROW_TEXT = /^[\x20-\x7e\xa0-\xac\xae-\u02ff\u2010-\u2027\u2500-\u259f]*$/;

let segmenter: Intl.Segmenter | undefined;

/** The number of terminal columns that a line of text takes: two for a wide character or an emoji, none for an accent. */
export function displayWidth(text: string): number {
  if (NARROW_TEXT.test(text)) return text.length;
  const plain = removeStyleMarks(text);
  if (NARROW_TEXT.test(plain)) return plain.length;
  segmenter ??= new Intl.Segmenter();
  let width = 0;
  for (const { segment } of segmenter.segment(plain)) {
    if (/^[\p{Mn}\p{Me}\p{Cf}\p{Cc}]+$/u.test(segment)) continue;
    width += /\p{Emoji_Presentation}|\p{Emoji}\uFE0F/u.test(segment) ? 2 : eastAsianWidth(segment.codePointAt(0) ?? 0);
  }
  return width;
}

/** Cuts a line to a number of columns, and marks the cut. */
export function truncateText(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  const characters = [...text].slice(0, Math.max(0, width));
  while (characters.length > 0 && displayWidth(characters.join("")) >= width) characters.pop();
  return characters.length > 0 ? `${characters.join("")}…` : "";
}

/** Adds spaces to make a line at least `width` columns wide. */
export function padText(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - displayWidth(text)));
}

/**
 * Breaks text into lines of at most `width` columns, at spaces. An indented line is code, and is left alone.
 *
 * @param keepsQuotes - Does not break inside double quotes, which may hold a path or a command to copy.
 */
export function wrapText(text: string, width: number, keepsQuotes = false): string[] {
  return text.split("\n").flatMap((paragraph) => {
    if (paragraph.startsWith(" ") || displayWidth(paragraph) <= width) return [paragraph];
    const indent = /^([-*]|\d+\.) /.test(paragraph) ? "  " : "";
    const words = keepsQuotes ? splitOutsideQuotes(paragraph, width) : paragraph.split(" ");
    return fillLines(words, width, indent);
  });
}

function splitOutsideQuotes(text: string, width: number): string[] {
  const pieces = [...`${text} `.matchAll(/("[^"]*"[^ ]*|[^ ]*) /g)].map(([, piece = ""]) => piece);
  return pieces.flatMap((piece) => (displayWidth(piece) > width ? piece.split(" ") : piece));
}

/** Joins pieces by spaces into lines of at most `width` columns. It breaks no piece, and indents all but the first line. */
export function fillLines(pieces: readonly string[], width: number, indent = ""): string[] {
  const lines: string[] = [];
  let line: string | undefined;
  let used = 0;
  for (const piece of pieces) {
    const pieceWidth = displayWidth(piece);
    if (line !== undefined && used + 1 + pieceWidth <= width) {
      line += ` ${piece}`;
      used += 1 + pieceWidth;
    } else {
      if (line !== undefined) lines.push(line);
      line = lines.length > 0 ? indent + piece : piece;
      used = line.length - piece.length + pieceWidth;
    }
  }
  return [...lines, line ?? ""];
}
