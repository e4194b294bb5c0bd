import { command, topic, type Context, type FilePath } from "mytool";
import { buildSheet } from "./markup/build-sheet.js";
import { drawGrid, drawListTable, drawMarkdown } from "./markup/draw-table.js";
import type { SelectOptions } from "./options.js";
import { checkChoice } from "./sniff/check-options.js";
import { openTable } from "./sniff/open-table.js";

/** How to draw a table. */
export interface TableOptions extends SelectOptions {
  /**
   * A reStructuredText grid or list-table, or a Markdown table.
   * @defaultValue "grid"
   */
  readonly format?: "grid" | "list-table" | "markdown";
  /** left, center or right, for all columns or as column=right. By default, numbers align right. */
  readonly align?: readonly string[];
  /**
   * A format such as .2f, ,.0f, .1%, .3g or .2e, for the decimal columns or as column=.2f.
   * @short false
   */
  readonly numberFormat?: readonly string[];
  /**
   * A caption.
   * @short false
   */
  readonly title?: string;
}

const DRAWERS = { grid: drawGrid, "list-table": drawListTable, markdown: drawMarkdown };

@topic("columns")
export class TableCommand {
  /**
   * Prints rows as a reStructuredText or Markdown table.
   *
   * @param file - A delimited file, a workbook, Parquet or JSON, which may be compressed with gzip, or - for standard input.
   * @param options - The look of the table, which rows to show, and what is already known of the format.
   * @param context - Receives warnings.
   * @returns The table, with the markup in its cells escaped.
   * @example
   * `printf 'city,amount\nLyon,3.5\nOslo,12\n' | mytool columns table -`
   * @example
   * `mytool columns table sales.csv --format markdown --number-format .2f`
   */
  @command({ aliases: ["df2rst"], readOnly: true, keywords: ["markdown", "rst", "csv", "excel", "xlsx", "parquet"] })
  static async table(file: FilePath, options: TableOptions = {}, context?: Context): Promise<string> {
    const { format = "grid", align = [], numberFormat = [], title } = options;
    checkChoice("format", format, Object.keys(DRAWERS));
    const opened = await openTable(file, { ...options, keepTextWhenBadType: true }, context);
    try {
      if (opened.columns.length === 0) return "";
      return DRAWERS[format](await buildSheet(opened, [align].flat(), [numberFormat].flat(), title || undefined)).join(
        "\n",
      );
    } finally {
      opened.body.source.bytes.close();
    }
  }
}

/** @function */
export const table = TableCommand.table;
