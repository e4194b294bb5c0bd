import { displayWidth } from "mytool";
import { escapeMarkdown, escapeRst } from "./escape.js";

export type Alignment = "left" | "center" | "right";

/** A table as plain text, before any markup. The first row is the header. */
export interface Sheet {
  readonly rows: readonly (readonly string[])[];
  readonly alignments: readonly Alignment[];
  readonly title: string | undefined;
}

function pad(text: string, width: number, alignment: Alignment): string {
  const room = width - displayWidth(text);
  const before = alignment === "left" ? 0 : alignment === "right" ? room : room >> 1;
  return " ".repeat(before) + text + " ".repeat(room - before);
}

function measureColumns(rows: readonly (readonly (readonly string[])[])[], least: number): number[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, lines] of row.entries()) {
      for (const line of lines) widths[column] = Math.max(widths[column] ?? least, displayWidth(line));
    }
  }
  return widths;
}

const writeTitle = (title: string): string => escapeRst(title.replace(/\s+/g, " ")).join("");

export function drawGrid({ rows, alignments, title }: Sheet): string[] {
  const cells = rows.map((row) => row.map(escapeRst));
  const widths = measureColumns(cells, 1);
  const rule = (character: string): string => `+${widths.map((width) => character.repeat(width + 2)).join("+")}+`;
  const lines = [rule("-")];
  for (const [index, row] of cells.entries()) {
    const height = row.reduce((most, cell) => Math.max(most, cell.length), 1);
    for (let line = 0; line < height; line++) {
      // The lines of one cell must start together.
      const parts = row.map((cell, column) =>
        pad(cell[line] ?? "", widths[column]!, cell.length > 1 ? "left" : alignments[column]!),
      );
      lines.push(`| ${parts.join(" | ")} |`);
    }
    // A table may not end with the rule of its header.
    lines.push(rule(index === 0 && rows.length > 1 ? "=" : "-"));
  }
  return title === undefined ? lines : [`.. table:: ${writeTitle(title)}`, "", ...lines.map((line) => `   ${line}`)];
}

export function drawListTable({ rows, title }: Sheet): string[] {
  const items = rows.flatMap((row) =>
    row.flatMap((cell, column) =>
      escapeRst(cell).map((line, index) => `   ${index > 0 ? "   " : column === 0 ? "* -" : "  -"} ${line}`.trimEnd()),
    ),
  );
  return [
    `.. list-table:: ${writeTitle(title ?? "")}`.trimEnd(),
    ...(rows.length > 1 ? ["   :header-rows: 1"] : []),
    "",
    ...items,
  ];
}

export function drawMarkdown({ rows, alignments, title }: Sheet): string[] {
  const cells = rows.map((row) => row.map((cell) => [escapeMarkdown(cell)]));
  const widths = measureColumns(cells, 3);
  const lines = cells.map((row) => row.map(([text = ""], column) => pad(text, widths[column]!, alignments[column]!)));
  const rule = widths.map((width, column) => {
    const alignment = alignments[column];
    return (alignment === "center" ? ":" : "-") + "-".repeat(width - 2) + (alignment === "left" ? "-" : ":");
  });
  const table = lines.toSpliced(1, 0, rule).map((parts) => `| ${parts.join(" | ")} |`);
  return title === undefined ? table : [`**${escapeMarkdown(title)}**`, "", ...table];
}
