import { type Context, type FilePath } from "mytool";
import type { OrderOptions } from "./sort.js";
/**
 * Merges sorted delimited files into one sorted file.
 *
 * @remarks
 * Columns match by name, in any order and dialect, and the output is written as the first file is. A file that turns
 * out not to be sorted is an error.
 *
 * @param files - The files, each sorted by the keys. One may be - for standard input.
 * @param options - The keys, the output, and what is already known of the files' format.
 * @param context - Receives warnings and progress.
 * @returns Without `output`, the bytes of the merged file.
 * @example
 * `printf 'id\n1\n3\n' > odd.csv && printf 'id\n2\n4\n' | mytool columns merge odd.csv - --key id`
 * @example
 * `mytool columns merge north.csv south.csv --key id --output all.csv`
 * @command columns merge
 */
export declare function merge(files: readonly FilePath[], options: OrderOptions, context?: Context): Promise<AsyncIterable<Uint8Array> | undefined>;
