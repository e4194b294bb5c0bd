/** The format in which a command's rows are about to be printed. */
export interface RowFormat {
  /** Under `--json` it is `"ndjson"` too, and mytool puts the lines into an array. */
  readonly name: "ndjson" | "csv" | "tsv";
  /** Whether text that a spreadsheet would run as a formula is left as it is. If not, it needs a leading apostrophe. */
  readonly rawCells: boolean;
  /**
   * Writes one row with its line end, exactly as mytool would, for the rows that your own loop does not handle. The
   * result's `columns` come first and in order, and any other properties of the row follow them.
   */
  formatRow(row: Readonly<Record<string, unknown>>): string;
}

/**
 * An iterator of rows that can also give them as text, for a command that makes text faster than it makes objects.
 *
 * @remarks
 * The form, MCP, `mytool/testing` and a terminal's table still take the rows from the iterator, so the two must agree.
 */
export interface FormattedRows {
  /** The header of CSV and TSV, which mytool writes. It must be complete when the first block is given. */
  readonly columns?: readonly string[];
  /**
   * It is called before any row is taken, and at most once.
   *
   * @returns Blocks of whole lines in UTF-8, with no header; or undefined, to have the rows printed one by one. A
   * block must stay as it is while the next is made. After that, its memory may be used again.
   */
  formatRows(format: RowFormat): AsyncIterable<Uint8Array | string> | undefined;
}
