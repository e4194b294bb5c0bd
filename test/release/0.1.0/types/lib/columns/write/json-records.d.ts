import type { TextSource } from "../input/text-source.js";
/** A value to store. Only text may need a guard against being read as something else. */
export interface Field {
    readonly name: string;
    readonly text: string;
    readonly isText: boolean;
}
/**
 * Reads the objects of a JSON array or of JSON Lines, a chunk's worth at a time.
 * `JSON.parse` alone would round long numbers, reorder keys such as "2024" and drop a repeated key.
 */
export declare function readJsonRecords(source: TextSource): AsyncGenerator<Field[][], void, undefined>;
