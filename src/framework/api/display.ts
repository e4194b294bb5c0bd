/** A colour or an emphasis for {@link StyledDisplay.style}. */
export type TextStyle =
  "bold" | "dim" | "italic" | "underline" | "red" | "green" | "yellow" | "blue" | "magenta" | "cyan";

/** The layout helpers of a `present` function. */
export interface Display {
  /** Whether the output goes to a terminal rather than a pipe or a file. */
  readonly isTerminal: boolean;
  /** The terminal's width in columns, or 80. */
  readonly width: number;
  /** Lays rows out as an aligned table under a header. Columns of numbers, with or without a unit, align right. */
  table(rows: readonly object[]): string;
  /** Writes a count of bytes as people read it, such as `1.5 MB`. */
  bytes(count: number): string;
}

/** What a `present` function draws with: the layout helpers, and colour. */
export interface StyledDisplay extends Display {
  /**
   * Gives text a colour or an emphasis. In a pipe and under `NO_COLOR` it returns the text as it is.
   *
   * @remarks
   * The result can be joined to other text, put in a table's cell, or styled again. It takes effect in what `present`
   * returns, where control characters in the text itself are still escaped. Measure it with `displayWidth`, not `length`.
   */
  style(style: TextStyle | readonly TextStyle[], text: string): string;
}
