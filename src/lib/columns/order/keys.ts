import { UsageError } from "mytool";
import { UTF8 } from "../input/codec.js";
import { show, unknownColumn } from "../messages.js";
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
  readonly #writer = new KeyWriter();
  readonly #parts;

  constructor(keys: readonly SortKey[], columns: readonly ColumnFormat[]) {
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
          if (Number.isNaN(milliseconds)) writeAnyCell(writer, batch.textAt(record, index), column, flip);
          else writer.writeMoment(milliseconds, "", flip);
        }
      }
      this.starts[record + 1] = writer.length;
    }
  }
}

function writeAnyCell(writer: KeyWriter, cell: string, column: ColumnFormat, flip: number): void {
  const extracted = extractValue(cell, column.pattern);
  const text = column.type === "text" ? (extracted ?? cell) : (extracted ?? cell).trim();
  if (text === "") return writer.writeEmpty();
  if (extracted !== undefined && isNumeric(column)) {
    const [digits, power = 0] = readNumber(text, column)?.split("e") ?? [];
    if (digits !== undefined && writer.writeNumber(Buffer.from(digits), 0, digits.length, 46, Number(power), flip))
      return;
  } else if (extracted !== undefined && column.type !== "text") {
    const flag = column.type === "boolean" ? readBoolean(text) : undefined;
    const moment = column.type === "date" ? readMoment(text, column) : undefined;
    if (flag !== undefined) return writer.writeMoment(Number(flag), "", flip);
    if (moment !== undefined) return writer.writeMoment(moment.milliseconds, moment.finerDigits, flip);
  }
  const bytes = Buffer.from(text);
  if (column.type !== "text") writer.writeMisfitTag();
  writer.writeText(bytes, 0, bytes.length, flip);
}

/** The `key` option, which a caller in JavaScript may have left out or given as one word. */
export function listKeys(key: string | readonly string[] | undefined): string[] {
  const words = [key ?? []].flat();
  if (words.length === 0) throw new UsageError("Name a column to order by with --key.");
  return words;
}
