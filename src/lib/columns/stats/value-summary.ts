import type { CellValue } from "../options.js";
import { convert, type CellReader } from "../read/cell-reader.js";
import type { Batch } from "../scan/batch.js";
import { allowsShortcut, findPlainMark, isNumeric, readMeasure, type ColumnFormat } from "../values/column.js";
import { DAY, readPlainDate } from "../values/dates.js";
import { isNullMarker } from "../values/null-markers.js";
import { readPlainNumber } from "../values/numbers.js";
import { findCell, type ColumnStats, type ColumnSummary, type SummarySize, type Work } from "./column-summary.js";
import { DistinctCounter } from "./distinct-counter.js";
import { NumberSummary } from "./number-summary.js";

const MOST_BARS = 10;
const POINT = 46;
/** A double as programs print one. Any such number is read as the nearest double, as `read` reads it. */
const PRINTED_DOUBLE = /^-?(?:0|[1-9]\d{0,14})\.\d{1,20}(?:[eE][-+]?\d\d?)?$|^-?\d[eE][-+]?\d\d?$/;
const MOST_PRINTED_DIGITS = 17;

/** A value that a double does not stand for exactly, or that keeps its spelling, with the nearest double. */
interface Extreme {
  readonly key: number;
  readonly value: CellValue;
}

/** Values with one nearest double are integers past 2^53, or have the same first digits, so their text orders them. */
function compareExtremes(first: Extreme, second: Extreme): number {
  if (first.key !== second.key) return first.key < second.key ? -1 : 1;
  const [a, b] = [first, second].map(({ value }) =>
    (value instanceof Date ? value.toISOString() : String(value)).replace(/Z$/, ""),
  ) as [string, string];
  const order = a === b ? 0 : a.split(".")[0]!.length - b.split(".")[0]!.length || (a < b ? -1 : 1);
  return a.startsWith("-") ? -order : order;
}

/** Summarises any column whose values lie on a number line. */
export class ValueSummary implements ColumnSummary {
  #count = 0;
  #others = 0;
  /** The extremes of the values that are plain doubles, and of the rest. */
  #leastPlain = Infinity;
  #mostPlain = -Infinity;
  #least: Extreme | undefined;
  #most: Extreme | undefined;
  readonly #numbers: NumberSummary;
  readonly #distinct: DistinctCounter;
  readonly #readPlain: (batch: Batch, start: number, end: number) => number;

  constructor(
    private readonly column: ColumnFormat,
    private readonly index: number,
    private readonly cells: CellReader,
    size: SummarySize,
  ) {
    this.#numbers = new NumberSummary(size.binCount);
    this.#distinct = new DistinctCounter(size);
    this.#readPlain = chooseShortcut(column);
  }

  add({ batch, records, numbers }: Work): void {
    const { cells } = batch;
    let count = 0;
    for (let row = 0; row < records.length; row++) {
      const at = findCell(batch, records[row]!, this.index);
      if (at < 0 || cells[at] === cells[at + 1]) continue;
      let key = this.#readPlain(batch, cells[at]!, cells[at + 1]!);
      if (Number.isNaN(key)) key = this.#addUnusual(batch, records[row]!);
      else this.#addPlain(key);
      if (Number.isFinite(key)) numbers[count++] = key;
    }
    this.#numbers.add(numbers, count);
  }

  finish(rowCount: number): ColumnStats {
    const { name, type, measure, hasMixedUnits } = this.column;
    const { mean, deviation, least, most, count } = this.#numbers;
    const hasMean = measure === undefined || (measure === "amount" && !hasMixedUnits);
    const isWhole = (type === "integer" || type === "boolean") && Number.isInteger(most - least);
    const barCount = least === most ? 1 : Math.min(MOST_BARS, isWhole ? most - least + 1 : Infinity);
    const plain = [this.#leastPlain, this.#mostPlain].filter(Number.isFinite).map((key) => ({
      key,
      value: type === "date" ? new Date(key) : type === "boolean" ? key === 1 : key,
    }));
    const extremes = [...plain, this.#least, this.#most]
      .filter((extreme) => extreme !== undefined)
      .sort(compareExtremes);
    return {
      name,
      type,
      count: this.#count,
      nulls: rowCount - this.#count - this.#others,
      others: this.#others,
      minimum: extremes[0]?.value ?? null,
      maximum: extremes.at(-1)?.value ?? null,
      mean: mean === null || !hasMean ? null : type === "date" ? new Date(Math.round(mean)) : mean,
      deviation: deviation === null || !hasMean ? null : type === "date" ? deviation / DAY : deviation,
      distinct: Math.min(this.#distinct.count, this.#count),
      distinctIsEstimate: this.#distinct.isEstimate,
      histogram: count === 0 ? null : this.#numbers.countBars(barCount),
    };
  }

  #addPlain(key: number): void {
    this.#count++;
    this.#distinct.addNumber(key);
    if (key < this.#leastPlain) this.#leastPlain = key;
    if (key > this.#mostPlain) this.#mostPlain = key;
  }

  /** Counts a cell, and gives its place on the number line, or NaN if it has none. */
  #addUnusual(batch: Batch, record: number): number {
    const { column, cells, index } = this;
    const value = cells.readValue(batch, record, index);
    if (value === null) return NaN;
    let key = Number(value);
    if (column.measure !== undefined) {
      const text = String(value).trim();
      if (text === "" || isNullMarker(text, column.markers)) return NaN;
      key = Number(readMeasure(text, column));
      if (Number.isNaN(key)) cells.noteNoMeasure(batch, record, index, text);
    } else if (typeof value === "string") {
      // It is either a value with more digits than JavaScript holds, or the text of a cell of another type.
      const isValue = convert(value, { ...column, mark: "." }) === value;
      key = !isValue ? NaN : column.type === "date" ? Date.parse(value) : key;
    } else if (typeof value !== "bigint" && Number.isFinite(key)) {
      this.#addPlain(key);
      return key;
    }
    if (Number.isNaN(key)) {
      this.#others++;
      return key;
    }
    this.#count++;
    this.#numbers.hasInfinity ||= !Number.isFinite(key);
    if (column.measure === undefined || column.hasMixedUnits) this.#distinct.addText(String(value));
    else this.#distinct.addNumber(key);
    const extreme = { key, value };
    if (this.#least === undefined || compareExtremes(extreme, this.#least) < 0) this.#least = extreme;
    if (this.#most === undefined || compareExtremes(extreme, this.#most) > 0) this.#most = extreme;
    return key;
  }
}

/** Gives what reads a column's usual cells from their bytes. It gives NaN for any other cell. */
function chooseShortcut(column: ColumnFormat): (batch: Batch, start: number, end: number) => number {
  if (!allowsShortcut(column) || column.type === "text") return () => NaN;
  if (column.type === "date") return ({ bytes }, start, end) => readPlainDate(bytes, start, end);
  if (!isNumeric(column)) {
    return (batch, start, end) => {
      const text = batch.sliceLatin1(start, end);
      return text === "true" ? 1 : text === "false" ? 0 : NaN;
    };
  }
  const mark = column.isImposed && column.type === "integer" ? -1 : findPlainMark(column);
  return (batch, start, end) => {
    const number = readPlainNumber(batch.bytes, start, end, mark);
    if (!Number.isNaN(number) || mark !== POINT) return number;
    const text = batch.sliceLatin1(start, end);
    return PRINTED_DOUBLE.test(text) && countDigits(text) <= MOST_PRINTED_DIGITS ? Number(text) : NaN;
  };
}

/** The digits of a decimal from its first that is not zero, up to any exponent. */
function countDigits(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length && text.charCodeAt(at) <= 57; at++)
    if (text.charCodeAt(at) > (count === 0 ? 48 : 47)) count++;
  return count;
}
