import { CommandError, displayWidth } from "mytool";
import { show } from "../messages.js";
import { escapeMarkdown, escapeRst } from "./escape.js";

/** A table is laid out in memory. This bounds both its cells' text and the table that is drawn of them. */
export const MOST_CHARACTERS = 200_000_000;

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

/** Refuses a table before it is drawn. Every line is as long as the widest cells together, so one long cell can make it huge. */
function checkDrawnSize({ rows: [header = []] }: Sheet, widths: readonly number[], lineCount: number): void {
  const size = lineCount * widths.reduce((sum, width) => sum + width + " | ".length, 0);
  if (size <= MOST_CHARACTERS) return;
  const widest = widths.reduce((most, width) => Math.max(most, width));
  const cause = `${lineCount.toLocaleString("en")} lines are padded to fit ${widest.toLocaleString("en")} characters in the column ${show(header[widths.indexOf(widest)] ?? "")}`;
  const advice = "Use --format list-table, which pads nothing, or choose rows with --where or --break-at.";
  throw new CommandError(
    `The table would take ${Math.ceil(size / 1e6)} MB, past the limit of ${MOST_CHARACTERS / 1e6} MB: ${cause}. ${advice}`,
    { code: "TOO_LARGE" },
  );
}

const writeTitle = (title: string): string => escapeRst(title.replace(/\s+/g, " ")).join("");

export function drawGrid(sheet: Sheet): string[] {
  const { rows, alignments, title } = sheet;
  const cells = rows.map((row) => row.map(escapeRst));
  const widths = measureColumns(cells, 1);
  const heights = cells.map((row) => row.reduce((most, cell) => Math.max(most, cell.length), 1));
  checkDrawnSize(
    sheet,
    widths,
    heights.reduce((sum, height) => sum + height + 1, 1),
  );
  const rule = (character: string): string => `+${widths.map((width) => character.repeat(width + 2)).join("+")}+`;
  const lines = [rule("-")];
  for (const [index, row] of cells.entries()) {
    for (let line = 0; line < heights[index]!; line++) {
      // The lines of a line block must have the same indentation, so they are aligned left.
      const parts = row.map((cell, column) =>
        pad(cell[line] ?? "", widths[column]!, cell.length > 1 ? "left" : alignments[column]!),
      );
      lines.push(`| ${parts.join(" | ")} |`);
    }
    // reStructuredText refuses a table that ends with the `=` rule, so a header with no rows gets a plain one.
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

export function drawMarkdown(sheet: Sheet): string[] {
  const { rows, alignments, title } = sheet;
  const cells = rows.map((row) => row.map((cell) => [escapeMarkdown(cell)]));
  const widths = measureColumns(cells, 3);
  checkDrawnSize(sheet, widths, rows.length + 1);
  const lines = cells.map((row) => row.map(([text = ""], column) => pad(text, widths[column]!, alignments[column]!)));
  const rule = widths.map((width, column) => {
    const alignment = alignments[column];
    return (alignment === "center" ? ":" : "-") + "-".repeat(width - 2) + (alignment === "left" ? "-" : ":");
  });
  const table = lines.toSpliced(1, 0, rule).map((parts) => `| ${parts.join(" | ")} |`);
  return title === undefined ? table : [`**${escapeMarkdown(title)}**`, "", ...table];
}
