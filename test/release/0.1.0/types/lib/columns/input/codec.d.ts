/** An encoding in which ASCII is itself, so that records can be found in its bytes without decoding them. */
export interface Codec {
    readonly name: string;
    /** For each byte, whether it starts a pair whose second byte may look like ASCII. Most encodings have none. */
    readonly leads?: Uint8Array;
    /** Decodes a range. What is not valid becomes U+FFFD. */
    decode(bytes: Buffer, start: number, end: number): string;
    encode(text: string): Buffer;
}
/** How a file stores its text. One that is not a `Codec`, such as UTF-16, is read through UTF-8. */
export interface Encoding {
    readonly name: string;
    readonly codec: Codec;
    readonly transcoder?: {
        toUtf8(): (chunk: Buffer | undefined) => Buffer;
        fromUtf8(bytes: Buffer): Buffer;
    };
}
export declare const UTF8: Codec;
/** Whether decoding put U+FFFD in the place of bad bytes. */
export declare function isDamaged(text: string, codec: Codec, bytes: Buffer, start: number, end: number): boolean;
/** Node's own `TextDecoder` is not used: it reads Windows-1252 as Latin-1 in some versions, and cannot encode. */
export declare function loadEncoding(label: string): Promise<Encoding>;
