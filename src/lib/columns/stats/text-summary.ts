import type { Batch } from "../scan/batch.js";
import { NON_ASCII, QUOTED } from "../scan/scan-records.js";
import type { ColumnFormat } from "../values/column.js";
import type { ColumnStats, ColumnSummary, Workspace } from "./column-summary.js";
import { DistinctCounter } from "./distinct-counter.js";
import { hashBytes } from "./hashes.js";
import { Found, type Tables } from "./loops.js";

/** Summarises a column of plain text. Its extremes are kept as UTF-8, whose bytes are in the order of the code points. */
export class TextSummary implements ColumnSummary {
  #count = 0;
  #least: Buffer | undefined;
  #most: Buffer | undefined;
  readonly #distinct: DistinctCounter;

  constructor(
    private readonly column: ColumnFormat,
    private readonly index: number,
    private readonly workspace: Workspace,
  ) {
    this.#distinct = new DistinctCounter(workspace.size, workspace.loops);
  }

  add(batch: Batch, tables: Tables, isUtf8: boolean): void {
    const { loops, cells, hashes, leftovers, found } = this.workspace;
    const { index, column } = this;
    const literalFlags = column.pattern !== undefined ? -1 : isUtf8 ? QUOTED | NON_ASCII : QUOTED;
    // Only a file that declares its types tells the empty text from a missing one.
    loops.hashTexts(...tables, index, literalFlags, column.isBareEmptyNull === true);
    let count = found[Found.count]!;
    for (const record of count === 0 ? [] : [found[Found.leastRecord]!, found[Found.mostRecord]!])
      this.#addExtreme(Buffer.from(batch.textAt(record, index)));
    for (let at = 0; at < found[Found.leftovers]!; at++) {
      const text = Buffer.from(String(cells.readValue(batch, leftovers[at]!, index) ?? ""));
      if (text.length === 0) continue;
      hashBytes(text, 0, text.length, hashes, count++);
      this.#addExtreme(text);
    }
    this.#count += count;
    this.#distinct.add(hashes.subarray(0, 2 * count));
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

  #addExtreme(text: Buffer): void {
    if (this.#least === undefined || text.compare(this.#least) < 0) this.#least = text;
    if (this.#most === undefined || text.compare(this.#most) > 0) this.#most = text;
  }
}
