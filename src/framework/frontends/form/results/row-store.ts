import { setImmediate } from "node:timers/promises";
import { formatDelimitedRow } from "../../../runtime/render/delimited.js";
import type { RowEvent } from "../../child/messages.js";
import { readCells } from "../../child/rows.js";
import { Spool } from "./spool.js";

type Range = readonly [start: number, end: number];

interface Batch {
  readonly firstRow: number;
  readonly lines: Range;
  /** Where the batch is the preview of one large row: the whole row in each format, and how many columns it had. */
  readonly whole?: { readonly json: Range; readonly csv: Range; readonly columnCount: number | undefined };
}

/** About how much of a download is written at a time. */
const PIECE_LENGTH = 256 * 1024;

/**
 * The items of a sequence, as lines of JSON on disk. Memory holds only where each batch of them lies. A large row is
 * read as its preview, except by the downloads.
 */
export class RowStore {
  readonly columns: string[] = [];
  readonly #lines = new Spool();
  readonly #largeRows = { json: new Spool(), csv: new Spool() };
  readonly #batches: Batch[] = [];
  #lastLargeRow: Pick<NonNullable<Batch["whole"]>, "json" | "csv"> = { json: [0, 0], csv: [0, 0] };
  #count = 0;

  /** @param hasDecimalComma - Whether text such as `3,5` is a number in these rows. */
  constructor(readonly hasDecimalComma = false) {}

  get count(): number {
    return this.#count;
  }

  /** The bytes of JSON that the rows make. */
  get size(): number {
    return this.#lines.size + this.#largeRows.json.size;
  }

  add(event: RowEvent): void {
    if (event.kind === "row-piece") return this.#largeRows[event.format].append(Buffer.from(event.text));
    if (event.kind === "rows") {
      for (const name of event.newColumns) this.columns.push(name);
      return this.#addBatch(event.lines);
    }
    const locate = (format: "json" | "csv"): Range => [this.#lastLargeRow[format][1], this.#largeRows[format].size];
    this.#lastLargeRow = { json: locate("json"), csv: locate("csv") };
    const columnCount = event.isRecord ? this.columns.length : undefined;
    this.#addBatch(`${event.preview}\n`, { ...this.#lastLargeRow, columnCount });
  }

  /** Calls back with each of the rows so far. Other requests are served between two batches. */
  async forEach(visit: (item: unknown, row: number) => void, signal?: AbortSignal): Promise<void> {
    for (const batch of [...this.#batches]) {
      let row = batch.firstRow;
      for (const item of this.#readItems(batch)) visit(item, row++);
      await setImmediate();
      signal?.throwIfAborted();
    }
  }

  /** The items at the given positions. */
  async pick(rows: Iterable<number>): Promise<unknown[]> {
    const items: unknown[] = [];
    let open: { readonly batch: Batch; readonly lines: readonly string[] } | undefined;
    for (const row of rows) {
      const batch = this.#findBatch(row);
      if (open?.batch !== batch) open = await setImmediate({ batch, lines: this.#readText(batch).split("\n") });
      items.push(JSON.parse(open.lines[row - batch.firstRow] ?? ""));
    }
    return items;
  }

  /** The items of a few batches, spread evenly from the first to the last. */
  sample(batchCount: number): unknown[] {
    const last = this.#batches.length - 1;
    const chosen = Array.from({ length: batchCount }, (_, step) => Math.round((step * last) / (batchCount - 1)));
    return [...new Set(chosen)].flatMap((index) => this.#batches[index] ?? []).flatMap((one) => this.#readItems(one));
  }

  /** The rows so far, as `--output-format csv` writes them. */
  *writeCsv(): Generator<string | Buffer> {
    const [columns, batches] = [[...this.columns], [...this.#batches]];
    if (columns.length > 0) yield `${formatDelimitedRow(columns)}\n`;
    for (const batch of batches) {
      if (batch.whole) {
        yield* this.#largeRows.csv.readPieces(...batch.whole.csv);
        yield `${",".repeat(columns.length - (batch.whole.columnCount ?? columns.length))}\n`;
        continue;
      }
      let text = "";
      for (const item of this.#readItems(batch)) {
        text += `${formatDelimitedRow(readCells(item, columns))}\n`;
        if (text.length < PIECE_LENGTH) continue;
        yield text;
        text = "";
      }
      yield text;
    }
  }

  *writeJson(): Generator<string | Buffer> {
    yield "[";
    for (const [index, batch] of [...this.#batches].entries()) {
      yield `${index === 0 ? "" : ","}\n  `;
      if (batch.whole) yield* this.#largeRows.json.readPieces(...batch.whole.json);
      else yield this.#readText(batch).replaceAll("\n", ",\n  ");
    }
    yield "\n]\n";
  }

  close(): void {
    for (const spool of [this.#lines, this.#largeRows.json, this.#largeRows.csv]) spool.close();
  }

  #addBatch(lines: string, whole?: Batch["whole"]): void {
    if (lines === "") return;
    const start = this.#lines.size;
    this.#lines.append(Buffer.from(lines));
    this.#batches.push({ firstRow: this.#count, lines: [start, this.#lines.size], whole });
    for (let at = lines.indexOf("\n"); at >= 0; at = lines.indexOf("\n", at + 1)) this.#count++;
  }

  #findBatch(row: number): Batch {
    let [low, high] = [0, this.#batches.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.#batches[middle]?.firstRow ?? 0) <= row) low = middle;
      else high = middle - 1;
    }
    const batch = this.#batches[low];
    if (batch === undefined || row >= this.#count) throw new RangeError(`There is no row ${row}.`);
    return batch;
  }

  #readText({ lines: [start, end] }: Batch): string {
    return this.#lines.read(start, end - 1).toString();
  }

  #readItems(batch: Batch): unknown[] {
    return JSON.parse(`[${this.#readText(batch).replaceAll("\n", ",")}]`) as unknown[];
  }
}
