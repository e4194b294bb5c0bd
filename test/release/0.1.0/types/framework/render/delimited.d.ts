/**
 * Writes one row of a delimited file, without its line end, quoted as in RFC 4180.
 *
 * @remarks
 * Unless the separator is a tab, text that a spreadsheet would run as a formula gets a leading apostrophe: text that
 * starts with `=`, `+`, `-`, `@`, a tab or a carriage return, and is not a plain number.
 *
 * @param cells - The values. Null is an empty cell, a date is ISO 8601, and a structure is JSON.
 * @param options - The `separator`, a comma by default; `rawCells` leaves formula-like text as it is.
 */
export declare function formatDelimitedRow(cells: readonly unknown[], { separator, rawCells }?: {
    readonly separator?: string;
    readonly rawCells?: boolean;
}): string;
