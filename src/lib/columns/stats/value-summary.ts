import type { CellValue } from "../options.js";
import { convert } from "../read/cell-reader.js";
import type { Batch } from "../scan/batch.js";
import { allowsShortcut, findPlainMark, isNumeric, readMeasure, type ColumnFormat } from "../values/column.js";
import { DAY } from "../values/dates.js";
import { isNullMarker } from "../values/null-markers.js";
import type { ColumnStats, ColumnSummary, Workspace } from "./column-summary.js";
import { DistinctCounter } from "./distinct-counter.js";
import { hashBytes, hashPair } from "./hashes.js";
import { Found, type Tables } from "./loops.js";
import { NumberSummary } from "./number-summary.js";
import { KeyKind, readKey, split } from "./read-key.js";

const MOST_BARS = 10;
/** As native/columns/values.h numbers them. */
const DATE_ORDERS = { dmy: 2, mdy: 4 };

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

function findKeyKind(column: ColumnFormat): number {
  if (!allowsShortcut(column) || column.type === "text") return KeyKind.none;
  return isNumeric(column) ? KeyKind.number : column.type === "date" ? KeyKind.date : KeyKind.boolean;
}

/** The decimal mark's byte, or -1 if only integers may be read. For dates, it is the order of day and month. */
function findStyle(column: ColumnFormat): number {
  if (column.type === "date") return column.order === undefined ? 0 : DATE_ORDERS[column.order];
  return column.isImposed && column.type === "integer" ? -1 : findPlainMark(column);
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
  readonly #kind: number;
  readonly #style: number;

  constructor(
    private readonly column: ColumnFormat,
    private readonly index: number,
    private readonly workspace: Workspace,
  ) {
    this.#numbers = new NumberSummary(workspace.size.binCount);
    this.#distinct = new DistinctCounter(workspace.size, workspace.loops);
    this.#kind = findKeyKind(column);
    this.#style = findStyle(column);
  }

  add(batch: Batch, tables: Tables): void {
    const { loops, cells, hashes, leftovers, keys, found } = this.workspace;
    loops.readKeys(...tables, this.index, this.#kind, this.#style, keys);
    this.#leastPlain = Math.min(this.#leastPlain, found[Found.least]!);
    this.#mostPlain = Math.max(this.#mostPlain, found[Found.most]!);
    // Of the split keys, only the extremes are worth reading in full.
    for (const record of [found[Found.leastRecord]!, found[Found.mostRecord]!])
      if (record >= 0) this.#addExtreme(cells.readValue(batch, record, this.index));
    let count = found[Found.count]!;
    let finiteCount = count;
    for (let at = 0; at < found[Found.leftovers]!; at++) {
      const key = this.#addLeftover(batch, leftovers[at]!, count);
      if (!Number.isNaN(key)) count++;
      if (Number.isFinite(key)) keys[finiteCount++] = key;
    }
    this.#count += count;
    this.#distinct.add(hashes.subarray(0, 2 * count));
    this.#numbers.add(keys, finiteCount);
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

  /** Reads a cell in full. If it holds a value, it gives its key and stores its hash at `index`; otherwise NaN. */
  #addLeftover(batch: Batch, record: number, index: number): number {
    const { column } = this;
    const { cells, hashes } = this.workspace;
    const value = cells.readValue(batch, record, this.index);
    if (value === null) return NaN;
    if (typeof value !== "string" && typeof value !== "bigint" && Number.isFinite(Number(value))) {
      hashPair(Number(value), 0, hashes, index);
      this.#leastPlain = Math.min(this.#leastPlain, Number(value));
      this.#mostPlain = Math.max(this.#mostPlain, Number(value));
      return Number(value);
    }
    const text = String(value).trim();
    const isMeasure = column.measure !== undefined;
    if (isMeasure && (text === "" || isNullMarker(text, column.markers))) return NaN;
    // In a typed column, a string is a value with more digits than JavaScript holds, or a cell of another type.
    const isValue = isMeasure || typeof value !== "string" || convert(value, { ...column, mark: "." }) === value;
    const key = isValue ? this.#addExtreme(value) : NaN;
    if (Number.isNaN(key)) {
      if (isMeasure) cells.noteNoMeasure(batch, record, this.index, text);
      this.#others++;
    } else if (isMeasure && !column.hasMixedUnits) hashPair(key, 0, hashes, index);
    else {
      // A value must have the same hash whether or not its spelling let the loop read it.
      const bytes = Buffer.from(text);
      if (Number.isNaN(readKey(bytes, 0, bytes.length, this.#kind, -1)))
        hashBytes(bytes, 0, bytes.length, hashes, index);
      else hashPair(split.high, split.low, hashes, index);
    }
    return key;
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
