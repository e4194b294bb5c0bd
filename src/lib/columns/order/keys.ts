import { UsageError } from "mytool";
import { UTF8 } from "../input/codec.js";
import { locate, show, unknownColumn } from "../messages.js";
import { BATCH_RECORDS, type Batch } from "../scan/batch.js";
import { CELL_FIELDS, NON_ASCII, QUOTED } from "../scan/scan-records.js";
import {
  extractValue,
  findPlainMark,
  isNumeric,
  readBoolean,
  readMoment,
  readNumber,
  type ColumnFormat,
} from "../values/column.js";
import { readPlainDate } from "../values/dates.js";
import { KeyWriter } from "./key-writer.js";

/** A column to order by. */
export interface SortKey {
  readonly name: string;
  readonly isDescending: boolean;
}

/** Reads `city`, `amount:desc` and `city,amount:desc`. A column whose own name looks like these wins. */
export function parseKeys(words: readonly string[], names: readonly string[], file: string): SortKey[] {
  const parse = (word: string): SortKey => {
    const [, name = word, direction = ""] = names.includes(word) ? [] : (/^(.*):(asc|desc)$/is.exec(word) ?? []);
    return { name, isDescending: direction.toLowerCase() === "desc" };
  };
  const keys = words.flatMap((word) => (names.includes(parse(word).name) ? [word] : word.split(","))).map(parse);
  const unknown = keys.find(({ name }) => !names.includes(name))?.name;
  if (unknown === undefined) return keys;
  if (!names.includes(unknown.replace(/:[^:]*$/, ""))) throw unknownColumn("--key", unknown, file, names);
  throw new UsageError(`--key ${show(unknown)}: the direction is :asc or :desc.`);
}

/** Gives each record of a batch one key: bytes that compare as the record should. */
export class KeyBuilder {
  /** Where each record's key starts in `bytes`, and after the last, where it ends. */
  readonly starts = new Int32Array(BATCH_RECORDS + 1);
  /** Whether a cell has been seen that is not of its column's type. */
  hasMisfit = false;
  readonly #writer = new KeyWriter();
  readonly #parts;

  constructor(
    keys: readonly SortKey[],
    columns: readonly ColumnFormat[],
    private readonly warn?: (message: string) => void,
  ) {
    this.#parts = keys.map(({ name, isDescending }) => {
      const index = columns.findIndex((column) => column.name === name);
      const column = columns[index]!;
      const shortcut = column.pattern !== undefined ? "none" : isNumeric(column) ? "number" : column.type;
      return { index, column, shortcut, mark: findPlainMark(column), flip: isDescending ? 0xff : 0 };
    });
  }

  get bytes(): Buffer {
    return this.#writer.bytes;
  }

  build(batch: Batch): void {
    const { bytes, cells, count } = batch;
    const writer = this.#writer;
    // UTF-8 bytes compare as their code points do. Any other encoding is decoded first.
    const harmlessFlags = QUOTED | (batch.codec === UTF8 ? NON_ASCII : 0);
    writer.length = 0;
    for (let record = 0; record < count; record++) {
      for (const { index, column, shortcut, mark, flip } of this.#parts) {
        const at = (batch.firstCellOf(record) + index) * CELL_FIELDS;
        const start = cells[at]!;
        const end = cells[at + 1]!;
        if (index >= batch.widthOf(record) || start === end) writer.writeEmpty();
        else if (shortcut === "text" && (cells[at + 2]! & ~harmlessFlags) === 0)
          writer.writeText(bytes, start, end, flip);
        else if (shortcut === "number" && writer.writeNumber(bytes, start, end, mark, 0, flip)) continue;
        else {
          const milliseconds = shortcut === "date" ? readPlainDate(bytes, start, end) : NaN;
          if (!Number.isNaN(milliseconds)) writer.writeMoment(milliseconds, "", flip);
          else if (!writeAnyCell(writer, batch.textAt(record, index), column, flip))
            this.#noteMisfit(batch, record, index, column);
        }
      }
      this.starts[record + 1] = writer.length;
    }
  }

  #noteMisfit(batch: Batch, record: number, index: number, { name, type }: ColumnFormat): void {
    if (this.hasMisfit) return;
    this.hasMisfit = true;
    const place = locate({ file: batch.file, line: batch.lineOf(record), column: name });
    this.warn?.(
      `${place}: ${show(batch.textAt(record, index))} is not of type ${type}. Such cells are ordered after the others.`,
    );
  }
}

/** Writes a cell of any spelling, and says whether it is of its column's type. */
function writeAnyCell(writer: KeyWriter, cell: string, column: ColumnFormat, flip: number): boolean {
  const isText = column.type === "text";
  const extracted = extractValue(cell, column.pattern);
  const text = isText ? (extracted ?? cell) : (extracted ?? cell).trim();
  if (text === "") writer.writeEmpty();
  else if (isText || extracted === undefined || !writeTypedValue(writer, text, column, flip)) {
    const bytes = Buffer.from(text);
    if (!isText) writer.writeMisfitTag();
    writer.writeText(bytes, 0, bytes.length, flip);
    return isText;
  }
  return true;
}

function writeTypedValue(writer: KeyWriter, text: string, column: ColumnFormat, flip: number): boolean {
  if (isNumeric(column)) {
    const [digits = "", power = 0] = readNumber(text, column)?.split("e") ?? [];
    return writer.writeNumber(Buffer.from(digits), 0, digits.length, 46, Number(power), flip);
  }
  const flag = column.type === "boolean" ? readBoolean(text) : undefined;
  const moment = column.type === "date" ? readMoment(text, column) : undefined;
  if (flag === undefined && moment === undefined) return false;
  writer.writeMoment(moment?.milliseconds ?? Number(flag), moment?.finerDigits ?? "", flip);
  return true;
}

/** The `key` option, which a caller in JavaScript may have left out or given as one word. */
export function listKeys(key: string | readonly string[] | undefined): string[] {
  const words = [key ?? []].flat();
  if (words.length === 0) throw new UsageError("Name a column to order by with --key.");
  return words;
}
