import type { Example } from "../../spec/types.js";
import type { SourceLocation } from "./diagnostics.js";
import { toPlainText, type DocTag } from "./doc-comment.js";

export interface DeclaredExample extends Example {
  readonly location: SourceLocation;
}

/**
 * Splits an `@example` into prose and code. Code is a fenced block, a line in backticks, or a line that starts with
 * `$ ` or the program's name. An example with none of these is all code, as in JSDoc.
 */
export function readExamples({ raw, location }: DocTag, bin: string): DeclaredExample[] {
  const examples: { caption: string; lines: string[] }[] = [];
  const hasMarkedCode = raw.includes("`") || raw.split("\n").some((line) => isCommandLine(line.trim(), bin));
  let isFenced = false;
  for (const written of raw
    .trimStart()
    .replace(/\s*\\\n\s*/g, " ")
    .replace(/<caption>.*?<\/caption>/g, "\n$&\n")
    .split("\n")) {
    const line = written.trim();
    if (line.startsWith("```")) isFenced = !isFenced;
    if (line.startsWith("```") || line === "") continue;
    const isVerbatim = isFenced || (!hasMarkedCode && !line.startsWith("<caption>"));
    const code = isVerbatim
      ? written.trimEnd()
      : (/^`([^`]+)`$/.exec(line)?.[1] ?? (isCommandLine(line, bin) ? line : undefined));
    let current = examples.at(-1);
    if (current === undefined || (code === undefined && current.lines.length > 0))
      examples.push((current = { caption: "", lines: [] }));
    if (code === undefined) current.caption += `${line.replace(/<\/?caption>/g, "")}\n`;
    else current.lines.push(code.replace(/^\s*\$ /, ""));
  }
  return examples.map(({ caption, lines }) => ({ caption: toPlainText(caption), lines, location }));
}

function isCommandLine(line: string, bin: string): boolean {
  return line.startsWith("$ ") || line.startsWith(`${bin} `);
}
