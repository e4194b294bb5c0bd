import type { Integer } from "mytool";

/** What a column holds. */
export type ColumnType = "integer" | "decimal" | "date" | "boolean" | "text";

/** A column of a file. */
export interface Column {
  /** Its name, which no other column has. */
  readonly name: string;
  /** What it holds. */
  readonly type: ColumnType;
}

/** A cell: a `bigint` for an integer past 2^53, and null for an empty cell that is not text, or a missing one. */
export type CellValue = string | number | bigint | boolean | Date | null;

/** A record, by column name. */
export type Row = Record<string, CellValue>;

/** What was found out about a file. */
export interface FileFormat {
  /** What the file is, unless it is delimited text. */
  readonly format?: "xlsx" | "parquet" | "json";
  /** The sheet of a workbook that is read. */
  readonly sheet?: string;
  /** All the sheets of a workbook. */
  readonly sheets?: readonly string[];
  /** The encoding, in lower case, such as `utf-8` or `windows-1252`. */
  readonly encoding: string;
  /** The separator itself. It is a comma for a file of one column, and null if no separator cuts the cells. */
  readonly separator: string | null;
  /** The quote character, or null if quotes are plain characters. */
  readonly quote: string | null;
  /** Whether a record names the columns. */
  readonly header: boolean;
  /** How many lines come before the header or, without one, before the first row. */
  readonly skippedLines: number;
  /** The columns, in the file's order. */
  readonly columns: readonly Column[];
}

// Short flags are declared, or turned off, so that a letter means the same in every command that shares these options.

/** Facts about a file's format. Whatever is left out is detected. */
export interface FormatOptions {
  /**
   * The file's encoding, such as utf-8, utf-16le or windows-1252.
   * @short e
   */
  readonly encoding?: string;
  /**
   * Whether bytes that are not valid in the encoding stop the reading, or become U+FFFD.
   * @defaultValue "strict"
   * @short false
   * @group Cells
   */
  readonly errors?: "strict" | "replace";
  /**
   * The separator: its characters, or tab, space, comma, semicolon or pipe.
   * @alias separator
   * @short s
   */
  readonly forceSep?: string;
  /**
   * How cells are quoted. With backslash, a backslash escapes a double quote.
   * @short false
   * @group Cells
   */
  readonly quote?: "double" | "single" | "backslash" | "none";
  /**
   * How many lines come before the table.
   * @minimum 0
   * @short false
   * @group Layout
   */
  readonly skipLines?: Integer;
  /**
   * How many rows under the header to leave out, such as a row of units.
   * @minimum 0
   * @short false
   * @group Layout
   */
  readonly skipRows?: Integer;
  /**
   * How many rows at the end to leave out, such as totals. Empty lines count, except those that end the file.
   * @minimum 0
   * @short false
   * @group Layout
   */
  readonly skipFooter?: Integer;
  /**
   * Leaves out the lines that start with these characters, such as #.
   * @short false
   * @group Layout
   */
  readonly comment?: string;
  /**
   * The sheet of a workbook: its name, or its number from 1.
   * @short false
   */
  readonly sheet?: string;
  /**
   * Takes the first row of the table as its header.
   * @short false
   * @group Layout
   */
  readonly forceHeader?: boolean;
  /**
   * Takes the first row of the table as data.
   * @short false
   * @group Layout
   */
  readonly forceNoheader?: boolean;
  /**
   * Names for the columns of a file with no header, in place of c0, c1 and so on.
   * @short false
   * @group Layout
   */
  readonly fields?: readonly string[];
  /**
   * Renames columns, as old=new. Other options use the new names.
   * @short false
   * @group Layout
   */
  readonly changes?: Readonly<Record<string, string>>;
  /**
   * Imposes types, as column=type. The name * stands for every other column.
   * @short t
   */
  readonly types?: Readonly<Record<string, ColumnType>>;
  /**
   * A text that means a missing number, date or boolean, in place of NA, N/A, NULL and the like. --no-null allows none.
   * @short false
   * @group Types
   */
  readonly null?: readonly string[];
  /**
   * The decimal mark, for numbers such as 1,234.
   * @short false
   * @group Types
   */
  readonly decimal?: "point" | "comma";
  /**
   * Whether a date such as 04/05/2024 starts with the day or the month. It also allows years of two digits.
   * @short false
   * @group Types
   */
  readonly dateOrder?: "dmy" | "mdy";
  /**
   * How dates are spelled, such as %d/%m/%y or YYYYMMDD: for every column that fits, or as column=format.
   * @short false
   * @group Types
   */
  readonly dateFormat?: readonly string[];
  /**
   * A pattern for the whole line, whose named groups are the columns. Or, as column=pattern, what a column's cells
   * must match: the first group, if there is one, is the value.
   * @short false
   * @group Cells
   */
  readonly regex?: string | readonly string[];
  /**
   * Removes the spaces around a cell. Those inside quotes always stay.
   * @defaultValue true
   * @short false
   * @group Cells
   */
  readonly stripSpace?: boolean;
  /**
   * How many rows the types are found from.
   * @defaultValue 100
   * @minimum 1
   * @short false
   * @group Types
   */
  readonly nbLineGuess?: Integer;
  /**
   * How many other values the sample of a number or date column may hold. By default 3, and under a third of it.
   * @minimum 0
   * @short false
   * @group Types
   */
  readonly mistake?: Integer;
  /**
   * Stops at a row that has more or fewer cells than the header.
   * @short false
   * @group Cells
   */
  readonly strictSeparator?: boolean;
  /**
   * Stops at a quote that has no partner, in place of reading it as a plain character.
   * @short false
   * @group Cells
   */
  readonly strictQuotes?: boolean;
}

/** Which rows to take. */
export interface SelectOptions extends FormatOptions {
  /**
   * Keeps the rows that meet a condition: `amount>=10`, `city=Paris`, `city in Paris,Oslo`, or `name~^A` for a regular
   * expression. If there are several, all must hold.
   * @short w
   */
  readonly where?: readonly string[];
  /** Keeps the rows for which it returns true. */
  readonly filter?: (row: Row) => boolean;
  /**
   * Stops after this many rows. -1 reads them all.
   * @minimum -1
   * @short n
   */
  readonly breakAt?: Integer;
}

/** How to read rows. */
export interface ReadOptions extends SelectOptions {
  /**
   * Gives a cell that is not of its column's type as text, with no warning; --no-keep-text-when-bad-type stops at it.
   * By default it is text with a warning if the type was detected, and an error if the type was imposed.
   * @short false
   * @group Types
   */
  readonly keepTextWhenBadType?: boolean;
}

/** The options of `TextFileColumns`, where patterns may also be given as objects. */
export interface TextFileColumnsOptions extends Omit<ReadOptions, "regex"> {
  /** A pattern for the whole line, whose named groups are the columns, or a pattern for each of some columns. */
  readonly regex?: ReadOptions["regex"] | RegExp | Readonly<Record<string, string | RegExp>>;
}
