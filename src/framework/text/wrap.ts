import { displayWidth } from "./width.js";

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
