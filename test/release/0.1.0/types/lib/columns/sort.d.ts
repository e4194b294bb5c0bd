import { type ByteSize, type Context, type FilePath, type FolderPath } from "mytool";
import type { FormatOptions } from "./options.js";
/** How to order rows, and where to write them. */
export interface OrderOptions extends FormatOptions {
    /**
     * A column to order by, as name or name:desc. Each later one breaks the ties of those before.
     * @short k
     */
    readonly key: readonly string[];
    /**
     * The file to write, which may be an input, in place of standard output. A name ending in .gz is compressed.
     * @short o
     */
    readonly output?: FilePath;
    /**
     * Where temporary files go, in place of the system's folder for them.
     * @short false
     */
    readonly folder?: FolderPath;
}
/** How to sort. */
export interface SortOptions extends OrderOptions {
    /**
     * The memory for rows. Past it, sorted runs go to a temporary file and are merged.
     * @defaultValue "512MB"
     */
    readonly maxMemory?: ByteSize;
}
/**
 * Sorts a delimited file of any size by its columns.
 *
 * @remarks
 * The sort is stable, compares by each column's type, and puts empty cells last. Every record keeps its bytes.
 *
 * @param file - The file, which may be compressed with gzip, or - for standard input.
 * @param options - The keys, the output, and what is already known of the format.
 * @param context - Receives warnings and progress.
 * @returns Without `output`, the bytes of the sorted file.
 * @example
 * `printf 'city,amount\nLyon,3.5\nOslo,12\n' | mytool columns sort - --key amount:desc`
 * @example
 * `mytool columns sort sales.csv --key city --key amount:desc --output sorted.csv`
 * @command columns sort
 */
export declare function sort(file: FilePath, options: SortOptions, context?: Context): Promise<AsyncIterable<Uint8Array> | undefined>;
