import type { Batch } from "../scan/batch.js";
import { QUOTED } from "../scan/scan-records.js";
import { classify, type Look } from "../values/classify.js";

export interface SampleCell {
  readonly text: string;
  readonly flags: number;
  readonly look: Look;
}

/** One of a file's first records. */
export interface SampleRow {
  readonly cells: readonly SampleCell[];
  /** How many cells are not empty. */
  readonly filled: number;
  readonly line: number;
  readonly lineCount: number;
  readonly byteLength: number;
}

/** What starts a comment line above a table. */
export const COMMENT = /^(?:#|\/\/|%|```)/;

export function takeSampleRow(batch: Batch, record: number): SampleRow {
  const cells = Array.from({ length: batch.isComment(record) ? 0 : batch.widthOf(record) }, (_, column) => {
    const text = batch.textAt(record, column);
    const flags = batch.flagsOf(batch.firstCellOf(record) + column);
    const look = classify(text);
    return { text, flags, look: look === "empty" && text !== "" && flags & QUOTED ? "text" : look };
  });
  return {
    cells,
    filled: cells.filter(({ look }) => look !== "empty").length,
    line: batch.lineOf(record),
    lineCount: batch.lineOf(record + 1) - batch.lineOf(record),
    byteLength: batch.startOf(record + 1) - batch.startOf(record),
  };
}

/** The commonest number. Of several, the one that comes first. */
export function findMode(numbers: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The share of the items that pass a test, or 0 if there are none. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / Math.max(items.length, 1);
}
