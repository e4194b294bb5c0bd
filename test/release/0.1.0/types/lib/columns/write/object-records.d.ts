import type { Field } from "./json-records.js";
/** Records that a program already holds. */
export type Records = Iterable<object> | AsyncIterable<object>;
export declare function readObjectRecords(records: Records): AsyncGenerator<Field[][], void, undefined>;
