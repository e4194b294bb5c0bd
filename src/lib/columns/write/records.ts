// What `store` knows of records, whether they come from JSON or from a program.
import { loadAddon } from "../../common/addon.js";
import { formatMoment, parseDate } from "../values/dates.js";

/** One key and value of a record. A value that is not text is given as its JSON, and null as the empty text. */
export interface Field {
  readonly name: string;
  readonly text: string;
  readonly isText: boolean;
}

/** The entries of a cursor over JSON: a byte offset, its line, a `JsonState`, and the records and bytes of output made. */
export const Cursor = { at: 0, line: 1, state: 2, records: 3, written: 4, length: 5 } as const;

/** Receives the records of one pass. */
export interface RecordSink {
  takeRecord(fields: readonly Field[]): void;
  /** Takes JSON records in UTF-8 with a native loop, from the cursor up to the first that `takeRecord` must have. */
  takeJson?(bytes: Buffer, cursor: Float64Array): void;
  /** Whether the pass must pause, so that the output can be written. */
  readonly isFull?: boolean;
}

/** Records that can be gone through more than once. */
export interface RecordInput {
  /** Gives every record to the sink. It pauses after each chunk of input, and whenever the sink is full. */
  walk(sink: RecordSink, label: string): AsyncGenerator<void, void, undefined>;
  close(): void;
}

/** The keys that a native loop knows. */
export type NativeKeys = { readonly brand: "keys" };

/**
 * The loops of native/columns/store.cc. Each takes the ordinary records that follow the cursor, and leaves the rest
 * to its twin in TypeScript: a record that is invalid, cut short or very deeply nested, or that brings a new key.
 */
export interface StoreLoops {
  createKeys(): NativeKeys;
  /** Makes a key, given as UTF-8, the next column. */
  addKey(keys: NativeKeys, key: Buffer): void;
  /** The twin of `Survey.takeRecord`. */
  surveyJson(keys: NativeKeys, bytes: Buffer, cursor: Float64Array, counts: Float64Array): void;
  /** The twin of `RowWriter.takeRecord`. It also stops when `out` is full, and asks `writeCell` about unusual cells. */
  writeJsonRows(
    keys: NativeKeys,
    bytes: Buffer,
    cursor: Float64Array,
    out: Buffer,
    separator: Buffer,
    guardsFormulas: boolean,
    marksNulls: boolean,
    writeCell: (text: string, isText: boolean) => string,
  ): void;
}

export const findStoreLoops = (): StoreLoops | undefined => loadAddon<StoreLoops>("columns");

/** Whether a text is a date exactly as `read` prints one, so that nothing is lost by taking it for that date. */
export function isPrintedDate(text: string): boolean {
  const moment = text[4] === "-" ? parseDate(text, "dmy", false) : undefined;
  return moment !== undefined && formatMoment(moment) === text;
}
