import { findAddon } from "../addon.js";
import { UTF8 } from "../input/codec.js";
import { locate, show } from "../messages.js";
import { describeColumns } from "../read/native-plan.js";
import type { Batch } from "../scan/batch.js";
import { CELL_FIELDS, NON_ASCII, QUOTED } from "../scan/scan-records.js";
import {
  allowsShortcut,
  comparesByValue,
  extractValue,
  findPlainMark,
  isNumeric,
  readBoolean,
  readMeasure,
  readMoment,
  readNumber,
  type ColumnFormat,
} from "../values/column.js";
import { readPlainDate } from "../values/dates.js";
import { MEASURE_NOUNS } from "../values/measures.js";
import { isNullMarker } from "../values/null-markers.js";
import { readInfinity } from "../values/numbers.js";
import { PART_HEADER } from "./key-order.js";
import { KeyWriter } from "./key-writer.js";
import type { SortKey } from "./parse-keys.js";

/** A power of ten past that of any number that can be written. */
const INFINITE_POWER = 100_000;

/** One column of a key. */
interface Part {
  readonly index: number;
  readonly column: ColumnFormat;
  /** How the usual cells are written. Those of a part with `"none"` are all decoded first. */
  readonly method: "text" | "number" | "date" | "natural" | "collated" | "none";
  readonly mark: number;
  readonly flip: number;
}

function chooseMethod({ isNatural, collator }: SortKey, column: ColumnFormat): Part["method"] {
  if (collator !== undefined) return "collated";
  // Versions such as 1.9 and 1.10 look like decimals. Whole numbers and dates are in their natural order already.
  if (isNatural && (column.type === "text" || column.type === "decimal")) return "natural";
  if (!allowsShortcut(column) || column.measure !== undefined || column.type === "boolean") return "none";
  return isNumeric(column) ? "number" : column.type === "date" ? "date" : "text";
}

/** The keys without the collators of columns that are ordered by value, in which a language has no say. */
export function dropUnusedCollators(keys: readonly SortKey[], typeOf: (name: string) => ColumnFormat): SortKey[] {
  return keys.map((key) => (comparesByValue(typeOf(key.name)) ? { ...key, collator: undefined } : key));
}

/** Gives each record of a batch one key: bytes that compare as the record should. */
export class KeyBuilder {
  /** Where each record's key starts in `bytes`, and after the last, where it ends. */
  starts = new Int32Array(1);
  /** Whether a cell has been seen that is not of its column's type. */
  hasMisfit = false;
  readonly #writer = new KeyWriter();
  readonly #parts: readonly Part[];
  readonly #hasCollator: boolean;
  /** The parts for the native loop, if it can write them all: their columns, and then each one's index and flip. */
  readonly #plan: readonly [Int32Array, Int32Array] | undefined;

  /** @param addon - Writes the usual keys. `#writeRecord` is its twin, and writes any. */
  constructor(
    keys: readonly SortKey[],
    columns: readonly ColumnFormat[],
    private readonly warn?: (message: string) => void,
    private readonly addon = findAddon() ?? null,
  ) {
    const parts = (this.#parts = keys.map((key) => {
      const index = columns.findIndex(({ name }) => name === key.name);
      const column = columns[index]!;
      const flip = key.isDescending ? 0xff : 0;
      return { index, column, method: chooseMethod(key, column), mark: findPlainMark(column), flip };
    }));
    this.#hasCollator = parts.some(({ method }) => method === "collated");
    if (parts.every(({ method }) => method === "text" || method === "number" || method === "date")) {
      const places = Int32Array.from(parts.flatMap(({ index, flip }) => [index, flip]));
      this.#plan = [describeColumns(parts.map(({ column }) => column)), places];
    }
  }

  get bytes(): Buffer {
    return this.#writer.bytes;
  }

  build(batch: Batch): void {
    const { bytes, records, cells, count } = batch;
    const [writer, plan, addon] = [this.#writer, this.#plan, this.addon];
    if (this.starts.length <= count) this.starts = new Int32Array(2 * count);
    const { starts } = this;
    const isUtf8 = batch.codec === UTF8;
    writer.length = 0;
    writer.reserve(batch.startOf(count) - batch.startOf(0) + 32 * count * this.#parts.length);
    for (let record = 0; record < count; record++) {
      if (plan !== undefined && addon !== null) {
        record = addon.writeKeys(bytes, records, cells, record, count, ...plan, isUtf8, writer.bytes, starts);
        writer.length = starts[record]!;
        if (record === count) break;
      }
      this.#writeRecord(batch, record);
      starts[record + 1] = writer.length;
    }
  }

  #writeRecord(batch: Batch, record: number): void {
    const writer = this.#writer;
    for (const part of this.#parts) {
      const start = writer.length;
      if (this.#hasCollator) writer.writeBytes(Buffer.alloc(PART_HEADER));
      this.#writePart(part, batch, record);
      if (this.#hasCollator) writer.bytes.writeUInt32LE(writer.length - start - PART_HEADER, start);
    }
  }

  #writePart({ index, column, method, mark, flip }: Part, batch: Batch, record: number): void {
    const { bytes, cells } = batch;
    const writer = this.#writer;
    const at = (batch.firstCellOf(record) + index) * CELL_FIELDS;
    const start = cells[at]!;
    const end = cells[at + 1]!;
    if (index >= batch.widthOf(record) || start === end || batch.isComment(record))
      return method === "collated" ? undefined : writer.writeEmpty();
    // UTF-8 bytes compare as their code points do. Any other encoding is decoded first.
    const harmlessFlags = QUOTED | (batch.codec === UTF8 ? NON_ASCII : 0);
    if (method === "text" && (cells[at + 2]! & ~harmlessFlags) === 0) return writer.writeText(bytes, start, end, flip);
    if (method === "number" && writer.writeNumber(bytes, start, end, mark, 0, flip)) return;
    const milliseconds = method === "date" ? readPlainDate(bytes, start, end) : NaN;
    if (!Number.isNaN(milliseconds)) return writer.writeMoment(milliseconds, "", flip);

    const cell = batch.textAt(record, index);
    const extracted = extractValue(cell, column.pattern);
    const isText = method === "natural" || !comparesByValue(column);
    const text = isText ? (extracted ?? cell) : (extracted ?? cell).trim();
    if (method === "collated") return writer.writeBytes(Buffer.from(text));
    if (text === "") return writer.writeEmpty();
    if (method === "natural") return writer.writeNaturalText(Buffer.from(text), flip);
    if (!isText) {
      const isNull = isNullMarker(text, column.markers);
      if (!isNull && extracted !== undefined && writeValue(writer, text, column, flip)) return;
      if (!isNull) this.#noteMisfit(batch, record, index, column);
      writer.writeMisfitTag();
    }
    const encoded = Buffer.from(text);
    writer.writeText(encoded, 0, encoded.length, flip);
  }

  #noteMisfit(batch: Batch, record: number, index: number, { name, type, measure }: ColumnFormat): void {
    if (this.hasMisfit) return;
    this.hasMisfit = true;
    const position = locate({ file: batch.file, line: batch.lineOf(record), column: name });
    const problem = `${show(batch.textAt(record, index))} is not ${measure ? MEASURE_NOUNS[measure] : `of type ${type}`}`;
    const advice = "--skip-rows and --skip-footer keep the first and last rows in place.";
    this.warn?.(`${position}: ${problem}. Such cells are ordered after the others. ${advice}`);
  }
}

/** Writes a value of any spelling, and says whether it is of its column's type. */
function writeValue(writer: KeyWriter, text: string, column: ColumnFormat, flip: number): boolean {
  if (column.type === "boolean" || column.type === "date") {
    const flag = column.type === "boolean" ? readBoolean(text) : undefined;
    const moment = column.type === "date" ? readMoment(text, column) : undefined;
    if (flag === undefined && moment === undefined) return false;
    writer.writeMoment(moment?.milliseconds ?? Number(flag), moment?.finerDigits ?? "", flip);
    return true;
  }
  const infinity = isNumeric(column) ? readInfinity(text) : undefined;
  const finite = isNumeric(column) ? readNumber(text, column) : readMeasure(text, column);
  const number = infinity === undefined ? finite : `${Math.sign(infinity)}e${INFINITE_POWER}`;
  const [digits = "", power = 0] = number?.split("e") ?? [];
  return writer.writeNumber(Buffer.from(digits), 0, digits.length, 46, Number(power), flip);
}
