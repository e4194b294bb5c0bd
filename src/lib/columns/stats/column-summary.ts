// A column is summarised a batch at a time. The usual cells are read straight from bytes; the others go through the
// same reader as `read` uses, so the two agree on every null and every value.
import type { Integer } from "mytool";
import type { CellValue, Column } from "../options.js";
import type { CellReader } from "../read/cell-reader.js";
import type { Batch } from "../scan/batch.js";
import type { CounterSize } from "./distinct-counter.js";
import type { StatsLoops, Tables } from "./loops.js";

/** What a column holds. `count`, `nulls` and `others` add up to the number of rows. */
export interface ColumnStats extends Column {
  /** How many cells hold a value of its type. The figures that follow are of these. */
  readonly count: Integer;
  /** How many cells are empty, missing, or a marker such as `NA`. */
  readonly nulls: Integer;
  /** How many cells hold something else, such as a word among numbers. */
  readonly others: Integer;
  /** The least value. Text is ordered by Unicode code point; money, percentages, times and months by their value. */
  readonly minimum: CellValue;
  /** The greatest value. */
  readonly maximum: CellValue;
  /** The mean of numbers, amounts or dates. For booleans, it is the share that is true. */
  readonly mean: number | Date | null;
  /** The sample standard deviation. For dates, it is in days. */
  readonly deviation: number | null;
  /** How many different values there are. */
  readonly distinct: Integer;
  /** Whether `distinct` is an estimate, because there were too many values to keep. */
  readonly distinctIsEstimate: boolean;
  /** How many values fall in each of up to ten equal ranges, from the minimum to the maximum. Plain text has none. */
  readonly histogram: readonly Integer[] | null;
}

/** How much memory a column may take. */
export interface SummarySize extends CounterSize {
  readonly binCount: number;
}

/** What all the columns of a table share. */
export interface Workspace {
  readonly cells: CellReader;
  readonly size: SummarySize;
  readonly loops: StatsLoops;
  /** These have room for each record of a batch. See `Tables`. */
  readonly hashes: Int32Array;
  readonly leftovers: Int32Array;
  readonly keys: Float64Array;
  readonly found: Float64Array;
}

export interface ColumnSummary {
  /** @param isUtf8 - Whether the batch is valid UTF-8, so that its cells need no decoding. */
  add(batch: Batch, tables: Tables, isUtf8: boolean): void;
  finish(rowCount: number): ColumnStats;
}
