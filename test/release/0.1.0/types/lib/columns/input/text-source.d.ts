import { type Context } from "mytool";
import { ByteSource, type Chunks, type Pass } from "./byte-source.js";
import { type Encoding } from "./codec.js";
/** The start of an input. */
export interface Head {
    readonly bytes: Buffer;
    readonly isWhole: boolean;
}
/** How much of an input is looked at first. */
export declare const HEAD_SIZE: number;
/** An input as bytes that `encoding.codec` reads: without its byte-order mark, and transcoded if it has to be. */
export declare class TextSource {
    #private;
    readonly bytes: ByteSource;
    readonly context: Context | undefined;
    encoding: Encoding;
    /** The byte-order mark, or no bytes. */
    mark: Buffer;
    private constructor();
    static open(path: string, label: string | undefined, context: Context | undefined): Promise<TextSource>;
    get name(): string;
    read(pass: Pass): Chunks;
    /** The first `size` bytes, the same however a pipe delivers them. */
    peek(size: number): Promise<Head>;
    /** Is shown whole lines before they are read. The first that are not ASCII decide the encoding. */
    settleEncoding(lines: Buffer): Promise<void>;
    reportProgress(label: string): void;
}
/** The chunks without their first `count` bytes. */
export declare function skipBytes(chunks: Chunks, count: number): Chunks;
