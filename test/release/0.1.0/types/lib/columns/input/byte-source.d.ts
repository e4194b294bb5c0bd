import { type Context } from "mytool";
/** A chunk is valid until the next is asked for. */
export type Chunks = AsyncGenerator<Buffer, void, undefined>;
/** How to go through an input. A pipe keeps what a `peek` reads, and gives it again. */
export interface Pass {
    readonly peek: boolean;
    readonly chunkSize?: number;
}
/** The bytes of a file or a pipe, with gzip undone. They can be peeked at before they are read. */
export declare class ByteSource {
    #private;
    private readonly path;
    /** The size of a regular file. A pipe has none. */
    readonly size: number | undefined;
    private readonly context;
    /** How many bytes of the file, as stored, the current pass has read. */
    position: number;
    isCompressed: boolean;
    private constructor();
    static open(path: string, context: Context | undefined): Promise<ByteSource>;
    /** What messages call the input. */
    get name(): string;
    read({ peek, chunkSize }: Pass): Chunks;
    /** Lets go of a pipe. It is not awaited, as a pipe may be silent for ever. */
    close(): void;
}
