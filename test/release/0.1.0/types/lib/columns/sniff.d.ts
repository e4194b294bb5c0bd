import { type Context, type FilePath } from "mytool";
import type { FileFormat, FormatOptions } from "./options.js";
/**
 * Finds a delimited file's encoding, separator, header and column types.
 *
 * @param file - The file, which may be compressed with gzip, or - for standard input.
 * @param options - What is already known of the format.
 * @param context - Receives warnings.
 * @returns What was found.
 * @example
 * `printf 'city;amount\nLyon;3,50\nOslo;12,00\n' | mytool columns sniff -`
 * @example
 * `mytool columns sniff sales.csv --json`
 * @command columns sniff
 */
export declare function sniff(file: FilePath, options?: FormatOptions, context?: Context): Promise<FileFormat>;
