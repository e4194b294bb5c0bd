// Chooses the Parquet type that holds every value of a column exactly.
import type { TimeUnit } from "hyparquet";
import type { ColumnType } from "../options.js";
import { readBoolean } from "../values/column.js";
import { DAY, formatMoment, type Moment } from "../values/dates.js";
import { toExactValue } from "../values/numbers.js";
import { findCodec, type ParquetType, type StoredValue } from "./parquet-types.js";

/** A column to write, and how its cells are read. */
export interface OutputColumn {
  readonly name: string;
  readonly type: ColumnType;
  /** The type that it has in a Parquet input, if its cells are as that input gave them. */
  readonly stored?: ParquetType | undefined;
  /** A cell as a number in JavaScript's spelling with every digit kept, or undefined if it is none. */
  readNumber(text: string): string | undefined;
  readMoment(text: string): Moment | undefined;
}

const TEXT: ParquetType = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
/** A double holds any number of this many digits. */
const EXACT_DIGITS = 15;
/** DuckDB and Spark hold no longer decimal. It takes 16 bytes. */
const MOST_DIGITS = 38;
/** Nanoseconds in 64 bits reach from 1677 to 2262. */
const MOST_NANOSECOND_MILLISECONDS = 9_223_372_036_853;
const ZONE = /:\d\d(?:[.,]\d+)? ?(?:[ap]m ?)?(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)$/i;

function decimalType(scale: number): ParquetType {
  const size = { precision: MOST_DIGITS, scale };
  const logical = { type: "DECIMAL", ...size } as const;
  return { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, converted_type: "DECIMAL", logical_type: logical, ...size };
}

function timestampType(unit: TimeUnit, isAdjustedToUTC: boolean): ParquetType {
  const converted = unit === "MICROS" ? "TIMESTAMP_MICROS" : undefined;
  return { type: "INT64", converted_type: converted, logical_type: { type: "TIMESTAMP", unit, isAdjustedToUTC } };
}

/** Is shown every cell of a column, and then says how to store them. */
export class TypeChooser {
  /** The first cell that keeps the column from having its type. */
  misfit: string | undefined;
  readonly #kept: ParquetType | undefined;
  #fitsInteger: boolean;
  #fitsDouble = true;
  #longest = "";
  #wholeDigits = 0;
  #fractionDigits = 0;
  #hasTime = false;
  #hasZone = false;
  #hasNanoseconds = false;
  #outsideNanoseconds: string | undefined;

  constructor(readonly column: OutputColumn) {
    const { stored, type } = column;
    this.#kept = stored && findCodec(stored).parse ? { ...stored, field_id: undefined } : undefined;
    this.#fitsInteger = type === "integer";
  }

  add(text: string): void {
    const { type } = this.column;
    if (type === "text" || this.#kept !== undefined || this.misfit !== undefined) return;
    const fits =
      type === "boolean"
        ? readBoolean(text) !== undefined
        : type === "date"
          ? this.#addDate(text)
          : this.#addNumber(text);
    if (!fits) this.misfit = text;
  }

  /** The type, and what turns a cell into a value of it. */
  choose(): { readonly type: ParquetType; readonly encode: (text: string) => StoredValue } {
    const { column } = this;
    const type = this.#kept ?? this.#findType();
    const { parse = String } = findCodec(type);
    if (type === this.#kept || type === TEXT) return { type, encode: parse };
    if (column.type === "boolean") return { type, encode: (text) => readBoolean(text)! };
    if (column.type !== "date") return { type, encode: (text) => parse(column.readNumber(text)!) };
    if (!this.#hasTime) return { type, encode: (text) => column.readMoment(text)!.milliseconds / DAY };
    return { type, encode: (text) => parse(formatMoment(column.readMoment(text)!)) };
  }

  #findType(): ParquetType {
    const { type } = this.column;
    if (this.#hasNanoseconds) this.misfit ??= this.#outsideNanoseconds;
    if (!this.#fitsDouble && this.#wholeDigits + this.#fractionDigits > MOST_DIGITS) this.misfit ??= this.#longest;
    if (type === "text" || this.misfit !== undefined) return TEXT;
    if (type === "boolean") return { type: "BOOLEAN" };
    if (type !== "date") {
      return this.#fitsInteger
        ? { type: "INT64" }
        : this.#fitsDouble
          ? { type: "DOUBLE" }
          : decimalType(this.#fractionDigits);
    }
    if (!this.#hasTime) return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
    // DuckDB cuts nanoseconds that have a zone to microseconds, so those are stored as the time in UTC, with none.
    return this.#hasNanoseconds ? timestampType("NANOS", false) : timestampType("MICROS", this.#hasZone);
  }

  #addNumber(text: string): boolean {
    const number = this.column.readNumber(text);
    if (number === undefined) return false;
    if (number.length <= EXACT_DIGITS && !/[a-z]/i.test(number)) {
      const point = number.indexOf(".");
      this.#fitsInteger &&= point < 0;
      this.#wholeDigits = Math.max(this.#wholeDigits, point < 0 ? number.length : point);
      this.#fractionDigits = Math.max(this.#fractionDigits, point < 0 ? 0 : number.length - point - 1);
      return true;
    }
    const [, whole, fraction = "", exponent] = /^-?(?=\d)0*(\d*)\.?(\d*)(?:e(.+))?$/.exec(number) ?? [];
    if (whole === undefined) {
      // Only a double holds NaN and infinity.
      this.#fitsInteger = false;
      this.#wholeDigits = Infinity;
      return true;
    }
    const value = toExactValue(number);
    if (typeof value !== "number") [this.#fitsDouble, this.#longest] = [false, text];
    const isLong = typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
    if (isLong || fraction !== "" || exponent !== undefined) this.#fitsInteger = false;
    this.#wholeDigits = Math.max(this.#wholeDigits, whole.length + Number(exponent ?? 0));
    this.#fractionDigits = Math.max(this.#fractionDigits, fraction.length - Number(exponent ?? 0));
    return true;
  }

  #addDate(text: string): boolean {
    const moment = this.column.readMoment(text);
    if (moment === undefined) return false;
    const { milliseconds, finerDigits } = moment;
    this.#hasTime ||= milliseconds % DAY !== 0 || finerDigits !== "" || text.includes(":");
    this.#hasZone ||= this.#hasTime && ZONE.test(text);
    this.#hasNanoseconds ||= finerDigits.length > 3;
    if (Math.abs(milliseconds) > MOST_NANOSECOND_MILLISECONDS) this.#outsideNanoseconds ??= text;
    return finerDigits.length <= 6;
  }
}
