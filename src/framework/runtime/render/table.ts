import { toCell } from "../../util/cells.js";
import { escapeToOneLine } from "../../util/escape.js";
import { removeStyleMarks } from "../../util/style.js";
import { displayWidth } from "../../util/text-width.js";

/** A number, with or without a short unit: `12`, `1.5 MB`, `3.2x`, `±4%`. */
const FIGURE = /^[-+±]?\d[\d,]*(\.\d+)?(e[-+]?\d+)?( ?[\p{L}%×/]{1,5})?$/u;

/** Column widths and alignment, fixed from a sample of rows so that the rest can be streamed. */
export class TableLayout {
  readonly #columns: { width: number; alignsRight: boolean }[];

  constructor(header: readonly string[], sample: readonly (readonly unknown[])[]) {
    const count = sample.reduce((most, row) => Math.max(most, row.length), header.length);
    this.#columns = Array.from({ length: count }, (_, index) => {
      const texts = sample.map((row) => showCell(row[index]));
      const filled = texts.filter((text) => text !== "" && text !== "-");
      return {
        width: texts.reduce((most, text) => Math.max(most, displayWidth(text)), displayWidth(showCell(header[index]))),
        alignsRight: filled.length > 0 && filled.every((text) => FIGURE.test(removeStyleMarks(text))),
      };
    });
  }

  /** A cell wider than any in the sample widens its column from there on. Nothing is cut. */
  format(row: readonly unknown[]): string {
    const cells = row.map((cell, index) => {
      const text = showCell(cell);
      const column = (this.#columns[index] ??= { width: 0, alignsRight: false });
      const width = displayWidth(text);
      column.width = Math.max(column.width, width);
      const padding = " ".repeat(column.width - width);
      return column.alignsRight ? padding + text : text + padding;
    });
    return cells.join("  ").trimEnd();
  }
}

function showCell(cell: unknown): string {
  return escapeToOneLine(toCell(cell));
}

/** A whole table under its header, without a final line end. */
export function formatTable(rows: readonly object[]): string {
  const header = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = rows.map((row) => header.map((name) => (row as Record<string, unknown>)[name]));
  const layout = new TableLayout(header, cells);
  return [header, ...cells].map((row) => layout.format(row)).join("\n");
}
