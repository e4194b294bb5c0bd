// The first pass over records. The last record may bring a new key, so no row can be written before all have been seen.
import { CommandError } from "mytool";
import { show } from "../messages.js";
import type { ColumnType } from "../options.js";
import { MAX_COLUMNS } from "../scan/batch.js";
import {
  Cursor,
  isPrintedDate,
  type Field,
  type NativeKeys,
  type RecordInput,
  type RecordSink,
  type StoreLoops,
} from "./records.js";

/** The kinds of value that are counted for each column, in the order of native/columns/store-json.h. */
const KINDS = ["integer", "decimal", "boolean", "date", "text"] as const;
/** A table past both of these is all padding: its keys are data, such as an id for each record. */
const MOST_EMPTY_CELLS = 1_000_000_000;
const MOST_EMPTY_CELLS_PER_VALUE = 10_000;

/** A column of records. */
export interface SurveyedColumn {
  readonly name: string;
  /** The type of most of its values. */
  readonly type: ColumnType;
  /** Whether it holds two or more of numbers, booleans and strings. */
  readonly isMixed: boolean;
}

function findKind({ text, isText }: Field): ColumnType {
  if (isPrintedDate(text)) return "date";
  if (isText) return "text";
  if (text === "true" || text === "false") return "boolean";
  return /^-?\d+$/.test(text) ? "integer" : /^-?(?:\d|Infinity$)|^NaN$/.test(text) ? "decimal" : "text";
}

/** Checks records, gives each key a column in the order of first appearance, and counts its values by kind. */
export class Survey implements RecordSink {
  readonly indexes = new Map<string, number>();
  readonly native: { readonly loops: StoreLoops; readonly keys: NativeKeys } | undefined;
  rowCount = 0;
  #counts = new Float64Array(64 * KINDS.length);

  constructor(loops: StoreLoops | undefined) {
    this.native = loops && { loops, keys: loops.createKeys() };
  }

  /** Makes the whole pass. */
  async read(input: RecordInput): Promise<this> {
    const steps = input.walk(this, "Reading");
    while (!(await steps.next()).done);
    const { rowCount, indexes } = this;
    if (indexes.size === 0 && rowCount > 0)
      throw new CommandError("No record has a key, so there is no column to write.", { code: "BAD_RECORD" });
    const values = this.#counts.reduce((sum, count) => sum + count, 0);
    if (rowCount * indexes.size - values > Math.max(MOST_EMPTY_CELLS, values * MOST_EMPTY_CELLS_PER_VALUE)) {
      const [rows, keys, limit] = [rowCount, indexes.size, MOST_EMPTY_CELLS].map((count) => count.toLocaleString("en"));
      throw new CommandError(
        `The ${rows} records have ${keys} keys and share almost none, which is past the limit of ${limit} empty cells. If the keys are data, make them values, as in {"key":"a","value":1}.`,
        { code: "TOO_MANY_COLUMNS" },
      );
    }
    return this;
  }

  get columns(): SurveyedColumn[] {
    return [...this.indexes].map(([name, index]) => {
      const [integers = 0, decimals = 0, booleans = 0, dates = 0, texts = 0] = this.#counts.subarray(
        index * KINDS.length,
        (index + 1) * KINDS.length,
      );
      const [numbers, strings] = [integers + decimals, dates + texts];
      const total = numbers + booleans + strings;
      let type: ColumnType = dates > 0 && dates === total ? "date" : "text";
      if (numbers * 2 > total) type = decimals > 0 ? "decimal" : "integer";
      else if (booleans * 2 > total) type = "boolean";
      return { name, type, isMixed: Math.max(numbers, booleans, strings) < total };
    });
  }

  takeRecord(fields: readonly Field[]): void {
    this.rowCount++;
    for (const field of fields) {
      const { name, text, isText } = field;
      if (/\p{Surrogate}/u.test(text)) {
        const problem = "holds half of a surrogate pair, which UTF-8 cannot store";
        throw new CommandError(`${show(text)}, under ${show(name)}, ${problem}.`, { code: "UNWRITABLE" });
      }
      const index = this.indexes.get(name) ?? this.#addColumn(name);
      if (isText || text !== "") this.#counts[index * KINDS.length + KINDS.indexOf(findKind(field))]!++;
    }
  }

  takeJson(bytes: Buffer, cursor: Float64Array): void {
    cursor[Cursor.records] = 0;
    this.native?.loops.surveyJson(this.native.keys, bytes, cursor, this.#counts);
    this.rowCount += cursor[Cursor.records]!;
  }

  #addColumn(name: string): number {
    const index = this.indexes.size;
    if (index === MAX_COLUMNS) {
      const problem = `The records have more keys than the limit of ${MAX_COLUMNS.toLocaleString("en")} columns.`;
      throw new CommandError(problem, { code: "TOO_MANY_COLUMNS" });
    }
    this.indexes.set(name, index);
    // A key with half of a surrogate pair has no UTF-8. It gets a byte that matches no key, so its records come here.
    this.native?.loops.addKey(this.native.keys, /\p{Surrogate}/u.test(name) ? Buffer.of(0xff) : Buffer.from(name));
    if (index * KINDS.length === this.#counts.length) {
      const counts = this.#counts;
      this.#counts = new Float64Array(2 * counts.length);
      this.#counts.set(counts);
    }
    return index;
  }
}
