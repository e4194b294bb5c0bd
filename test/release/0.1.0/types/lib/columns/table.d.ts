import { type Context, type FilePath } from "mytool";
import type { SelectOptions } from "./options.js";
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
/**
 * Prints a delimited file as a reStructuredText or Markdown table.
 *
 * @param file - The file, which may be compressed with gzip, or - for standard input.
 * @param options - The look of the table, which rows to show, and what is already known of the format.
 * @param context - Receives warnings.
 * @returns The table, with the markup in its cells escaped.
 * @example
 * `printf 'city,amount\nLyon,3.5\nOslo,12\n' | mytool columns table -`
 * @example
 * `mytool columns table sales.csv --format markdown --number-format .2f`
 * @command columns table
 */
export declare function table(file: FilePath, options?: TableOptions, context?: Context): Promise<string>;
