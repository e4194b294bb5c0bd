import { type Context, type FilePath, type FolderPath } from "mytool";
import { type Records } from "./write/object-records.js";
/** How to write records. */
export interface StoreOptions {
    /**
     * The file to write, in place of standard output. A name ending in .gz is compressed.
     * @short o
     */
    readonly output?: FilePath;
    /** The format. It is tsv unless the output's name ends in .csv. */
    readonly format?: "tsv" | "csv";
    /** Another separator: its characters, or tab, space, comma, semicolon or pipe. */
    readonly separator?: string;
    /**
     * Writes CSV cells as they are, without the apostrophe that keeps a spreadsheet from running them as formulas.
     * @short false
     */
    readonly rawCells?: boolean;
    /** The encoding of the JSON, if it is not UTF-8 and has no byte-order mark. */
    readonly encoding?: string;
    /**
     * Where temporary files go, in place of the system's folder for them.
     * @short false
     */
    readonly folder?: FolderPath;
}
/**
 * Writes records as a delimited file with a header.
 *
 * @remarks
 * Every key of every record becomes a column. Numbers keep all their digits, and a nested value is written as JSON.
 *
 * @param input - A file of JSON or JSON Lines, or - for standard input.
 * @param options - The output and its format.
 * @param context - Receives progress.
 * @returns Without `output`, the bytes of the file.
 * @example
 * `echo '[{"city":"Lyon","amount":3.5}]' | mytool columns store -`
 * @example
 * `mytool columns store orders.json --output orders.tsv`
 * @command columns store
 */
export declare function store(input: FilePath | Records, options?: StoreOptions, context?: Context): Promise<AsyncIterable<Uint8Array> | undefined>;
