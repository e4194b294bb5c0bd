import { eastAsianWidth } from "get-east-asian-width";

let segmenter: Intl.Segmenter | undefined;

/** The number of terminal columns that a line of text takes: two for a wide character or an emoji, none for an accent. */
export function displayWidth(text: string): number {
  // The segmenter is slow to make and to run, and Latin text does not need it.
  if (/^[\x20-\x7e\xa0-\xac\xae-\u02ff\u2010-\u2027\u2500-\u259f]*$/.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter();
  let width = 0;
  for (const { segment } of segmenter.segment(text)) {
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

/** Breaks text into lines of at most `width` columns, at spaces. An indented line is code, and is left alone. */
export function wrapText(text: string, width: number): string[] {
  return text.split("\n").flatMap((paragraph) => {
    if (paragraph.startsWith(" ") || displayWidth(paragraph) <= width) return [paragraph];
    const indent = /^([-*]|\d+\.) /.test(paragraph) ? "  " : "";
    const lines: string[] = [];
    let line: string | undefined;
    for (const word of paragraph.split(" ")) {
      if (line === undefined) line = word;
      else if (displayWidth(`${line} ${word}`) <= width) line += ` ${word}`;
      else {
        lines.push(line);
        line = indent + word;
      }
    }
    return [...lines, line ?? ""];
  });
}
