import type { CellReader } from "../read/cell-reader.js";
import { QUOTED } from "../scan/scan-records.js";
import type { ColumnFormat } from "../values/column.js";
import { findCell, type ColumnStats, type ColumnSummary, type SummarySize, type Work } from "./column-summary.js";
import { DistinctCounter } from "./distinct-counter.js";

/** Compares a range of bytes with others. Most differ at once, which makes a loop cheaper than `Buffer.compare`. */
function compareBytes(bytes: Buffer, start: number, end: number, other: Buffer): number {
  const length = Math.min(end - start, other.length);
  for (let at = 0; at < length; at++) if (bytes[start + at] !== other[at]) return bytes[start + at]! - other[at]!;
  return end - start - other.length;
}

export class TextSummary implements ColumnSummary {
  #count = 0;
  #least: Buffer | undefined;
  #most: Buffer | undefined;
  readonly #distinct: DistinctCounter;

  constructor(
    private readonly column: ColumnFormat,
    private readonly index: number,
    private readonly cells: CellReader,
    size: SummarySize,
  ) {
    this.#distinct = new DistinctCounter(size);
  }

  add({ batch, records, view, literalFlags }: Work): void {
    const { bytes, cells } = batch;
    const { pattern, isBareEmptyNull } = this.column;
    for (let row = 0; row < records.length; row++) {
      const at = findCell(batch, records[row]!, this.index);
      if (at < 0) continue;
      const start = cells[at]!;
      const end = cells[at + 1]!;
      const flags = cells[at + 2]!;
      // Only a file that declares its types tells the empty text from a missing one.
      if (start === end && !(isBareEmptyNull && flags & QUOTED)) continue;
      if ((flags & ~literalFlags) === 0 && pattern === undefined) {
        this.#distinct.addBytes(view, start, end);
        this.#addText(bytes, start, end);
        continue;
      }
      const text = Buffer.from(String(this.cells.readValue(batch, records[row]!, this.index) ?? ""));
      if (text.length === 0) continue;
      this.#distinct.addText(text);
      this.#addText(text, 0, text.length);
    }
  }

  finish(rowCount: number): ColumnStats {
    return {
      name: this.column.name,
      type: "text",
      count: this.#count,
      nulls: rowCount - this.#count,
      others: 0,
      minimum: this.#least?.toString() ?? null,
      maximum: this.#most?.toString() ?? null,
      mean: null,
      deviation: null,
      distinct: Math.min(this.#distinct.count, this.#count),
      distinctIsEstimate: this.#distinct.isEstimate,
      histogram: null,
    };
  }

  #addText(bytes: Buffer, start: number, end: number): void {
    this.#count++;
    if (this.#least === undefined || compareBytes(bytes, start, end, this.#least) < 0)
      this.#least = Buffer.from(bytes.subarray(start, end));
    if (this.#most === undefined || compareBytes(bytes, start, end, this.#most) > 0)
      this.#most = Buffer.from(bytes.subarray(start, end));
  }
}
