import type { CellValue } from "../options.js";
import { convert, type CellReader } from "../read/cell-reader.js";
import type { Batch } from "../scan/batch.js";
import { readMeasure, type ColumnFormat } from "../values/column.js";
import { DAY } from "../values/dates.js";
import { isNullMarker } from "../values/null-markers.js";
import { findCell, type ColumnStats, type ColumnSummary, type SummarySize, type Work } from "./column-summary.js";
import { DistinctCounter } from "./distinct-counter.js";
import { NumberSummary } from "./number-summary.js";
import { KeyReader } from "./read-key.js";

const MOST_BARS = 10;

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

/** Finds the records with the least and the greatest of some split keys. */
class SplitRange {
  readonly #least = { high: Infinity, low: 0, record: -1 };
  readonly #most = { high: -Infinity, low: 0, record: -1 };

  get records(): number[] {
    return this.#least.record < 0 ? [] : [this.#least.record, this.#most.record];
  }

  add(high: number, low: number, record: number): void {
    const [least, most] = [this.#least, this.#most];
    if ((high - least.high || low - least.low) < 0) [least.high, least.low, least.record] = [high, low, record];
    if ((high - most.high || low - most.low) > 0) [most.high, most.low, most.record] = [high, low, record];
  }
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
  readonly #keys: KeyReader;

  constructor(
    private readonly column: ColumnFormat,
    private readonly index: number,
    private readonly cells: CellReader,
    size: SummarySize,
  ) {
    this.#numbers = new NumberSummary(size.binCount);
    this.#distinct = new DistinctCounter(size);
    this.#keys = new KeyReader(column);
  }

  add({ batch, records, numbers }: Work): void {
    const { cells } = batch;
    const keys = this.#keys;
    const distinct = this.#distinct;
    let count = 0;
    let infinities = 0;
    let least = this.#leastPlain;
    let most = this.#mostPlain;
    const split = new SplitRange();
    for (let row = 0; row < records.length; row++) {
      const record = records[row]!;
      const at = findCell(batch, record, this.index);
      if (at < 0 || cells[at] === cells[at + 1]) continue;
      let key = keys.read(batch, cells[at]!, cells[at + 1]!);
      let isPlain = !keys.isSplit;
      if (Number.isNaN(key)) {
        const value = this.cells.readValue(batch, record, this.index);
        key = Number(value ?? NaN);
        isPlain = typeof value !== "string" && typeof value !== "bigint" && Number.isFinite(key);
        if (!isPlain) key = this.#addUnusual(value, batch, record);
        if (key === Infinity || key === -Infinity) infinities++;
        if (!Number.isFinite(key)) continue;
      } else if (!isPlain) {
        distinct.addPair(keys.high, keys.low);
        split.add(keys.high, keys.low, record);
      }
      numbers[count++] = key;
      if (!isPlain) continue;
      distinct.addPair(key, 0);
      if (key < least) least = key;
      if (key > most) most = key;
    }
    // Only the extremes of the split keys are worth reading in full.
    for (const record of split.records) this.#addExtreme(this.cells.readValue(batch, record, this.index));
    this.#leastPlain = least;
    this.#mostPlain = most;
    this.#count += count + infinities;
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

  /** Takes a value that is not a plain double, and gives its key, or NaN if it has none. */
  #addUnusual(value: CellValue, batch: Batch, record: number): number {
    const { column } = this;
    const text = String(value ?? "").trim();
    if (column.measure === undefined ? value === null : text === "" || isNullMarker(text, column.markers)) return NaN;
    // In a typed column, a string is a value with more digits than JavaScript holds, or a cell of another type.
    const isValue =
      typeof value !== "string" || column.measure !== undefined || convert(value, { ...column, mark: "." }) === value;
    const key = isValue ? this.#addExtreme(value) : NaN;
    if (Number.isNaN(key)) {
      if (column.measure !== undefined) this.cells.noteNoMeasure(batch, record, this.index, text);
      this.#others++;
    } else this.#addDistinct(text, key);
    return key;
  }

  /** A value must have the same hash whether or not its spelling let it be read from bytes. */
  #addDistinct(text: string, key: number): void {
    const { type, measure, hasMixedUnits } = this.column;
    if (measure !== undefined && !hasMixedUnits) return this.#distinct.addPair(key, 0);
    const [keys, bytes] = [this.#keys, Buffer.from(text)];
    const found =
      type === "date" ? keys.readTimestamp(bytes, 0, bytes.length) : keys.readLongInteger(bytes, 0, bytes.length);
    if (Number.isNaN(found)) this.#distinct.addText(bytes);
    else this.#distinct.addPair(keys.high, keys.low);
  }

  #addExtreme(value: CellValue): number {
    const { column } = this;
    const text = String(value).trim();
    const key = column.type === "date" ? Date.parse(text) : Number(column.measure ? readMeasure(text, column) : value);
    if (Number.isNaN(key)) return key;
    const extreme = { key, value };
    if (this.#least === undefined || compareExtremes(extreme, this.#least) < 0) this.#least = extreme;
    if (this.#most === undefined || compareExtremes(extreme, this.#most) > 0) this.#most = extreme;
    this.#numbers.hasInfinity ||= !Number.isFinite(key);
    return key;
  }
}
