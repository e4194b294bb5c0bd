import type { Context } from "../annotations/context.js";
/**
 * Opens an input file as a stream of bytes, where `-` means standard input.
 *
 * @param path - The file, or `-`.
 * @param context - The command's context, through which a test supplies standard input.
 */
export declare function openInput(path: string, context?: Context): AsyncIterable<Uint8Array>;
