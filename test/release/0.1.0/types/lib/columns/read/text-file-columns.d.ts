import { type Context } from "mytool";
import type { Column, FileFormat, Row, TextFileColumnsOptions } from "../options.js";
/**
 * A delimited file, read as typed rows in constant memory.
 *
 * @example
 * ```ts
 * const file = await new TextFileColumns("sales.csv").open();
 * for await (const row of file) console.log(row.amount);
 * await file.close();
 * ```
 */
export declare class TextFileColumns implements AsyncIterable<Row> {
    #private;
    /**
     * @param file - The file, which may be compressed with gzip, or `-` for standard input.
     * @param options - What is known of the format, and which rows to read.
     * @param context - Receives warnings and progress. Without it, warnings go to `process.emitWarning`.
     */
    constructor(file: string, options?: TextFileColumnsOptions, context?: Context);
    /** Finds the file's format. Iterating does so too, if it has not been done. */
    open(): Promise<this>;
    /** Ends any iteration and forgets the format, so that the next `open` finds it afresh. */
    close(): Promise<void>;
    /** What `open` found. */
    get format(): FileFormat;
    /** The names and types that `open` found. */
    get columns(): readonly Column[];
    /** The rows, some hundreds at a time, which is the fastest way. Each call starts from the first row. */
    batches(): AsyncGenerator<Row[], void, undefined>;
    /** The rows, one at a time. */
    [Symbol.asyncIterator](): AsyncIterableIterator<Row>;
}
/** Written by hand, as an async generator costs several times as much for each item. */
export declare function flatten<Item>(batches: AsyncGenerator<Item[], void, undefined>): AsyncIterableIterator<Item>;
