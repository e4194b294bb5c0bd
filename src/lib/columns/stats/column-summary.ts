// A column is summarised a batch at a time. The usual cells are read straight from bytes; the others go through the
// same reader as `read` uses, so the two agree on every null and every value.
import type { Integer } from "mytool";
import type { CellValue, Column } from "../options.js";
import type { Selection } from "../read/select-records.js";
import type { Batch } from "../scan/batch.js";
import { CELL_FIELDS, RECORD_FIELDS } from "../scan/scan-records.js";
import type { CounterSize } from "./distinct-counter.js";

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

/** A selection, with what all its columns share. */
export interface Work extends Selection {
  readonly view: DataView;
  /** The flags that a cell may have and still be its text in UTF-8, byte for byte. */
  readonly literalFlags: number;
  /** Room for a number for each record. */
  readonly numbers: Float64Array;
}

export interface ColumnSummary {
  add(work: Work): void;
  finish(rowCount: number): ColumnStats;
}

/** The offset of a record's cell in the batch's table of cells, or -1 if the record is too short to have it. */
export function findCell({ records }: Batch, record: number, index: number): number {
  if (record < 0) return -1;
  const cell = records[record * RECORD_FIELDS + 1]! + index;
  return cell < records[(record + 1) * RECORD_FIELDS + 1]! ? cell * CELL_FIELDS : -1;
}
