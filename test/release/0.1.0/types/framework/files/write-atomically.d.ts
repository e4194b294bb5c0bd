import type { FileHandle } from "node:fs/promises";
/** @inline */
type Content = string | Uint8Array | ((file: FileHandle) => Promise<void>);
/**
 * Writes a file so that readers see the old content or the new, never a part.
 *
 * @remarks
 * The content goes to a temporary file in the same folder, which is flushed to disk and renamed. A file that is
 * replaced keeps its mode and, where that is allowed, its owner. A link is written through, and a device or a pipe
 * is written directly. The temporary file goes after an error, and when the process exits early.
 *
 * @param path - The file. Give bytes for a name that is not UTF-8.
 * @param content - The content, or a function that writes it to the open file.
 * @param options - `mode` sets the permissions; `flush: false` skips the flush, for a file that can be made again.
 */
export declare function writeFileAtomically(path: string | Buffer, content: Content, { mode, flush }?: {
    readonly mode?: number;
    readonly flush?: boolean;
}): Promise<void>;
export {};
