import type { Context, FilePath } from "mytool";
import type { ReadOptions, Row } from "./options.js";
/**
 * Reads a delimited file as typed rows.
 *
 * @param file - The file, which may be compressed with gzip, or - for standard input.
 * @param options - What is already known of the format, and which rows to read.
 * @param context - Receives warnings and progress.
 * @returns The rows. Once the reading has started, `columns` holds their names in order.
 * @example
 * `printf 'city;amount\nLyon;3,50\nOslo;12,00\n' | mytool columns read - --json`
 * @example
 * `mytool columns read sales.csv --where "amount>=10" --output-format ndjson`
 * @command columns read
 */
export declare function read(file: FilePath, options?: ReadOptions, context?: Context): AsyncIterable<Row> & {
    readonly columns: readonly string[];
};
