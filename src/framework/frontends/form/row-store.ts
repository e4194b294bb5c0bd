import { formatDelimitedRow } from "../../runtime/render/delimited.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { toCell } from "../../util/cells.js";
import { escapeControls } from "../../util/escape.js";
import type { RowsView } from "./protocol.js";
import { Spool } from "./spool.js";

/** What the table shows of a row. A download has all of it. */
const MAX_CELL_LENGTH = 500;
const MAX_COLUMNS = 100;

interface Batch {
  readonly firstRow: number;
  readonly start: number;
  readonly end: number;
}

/** The items of a sequence, as lines of JSON on disk. Memory holds only where each batch of them lies. */
export class RowStore {
  readonly #spool = new Spool();
  readonly #batches: Batch[] = [];
  #columns: readonly string[] = [];
  #count = 0;

  get count(): number {
    return this.#count;
  }

  get size(): number {
    return this.#spool.size;
  }

  add(lines: string, columns: readonly string[] = this.#columns): void {
    this.#columns = columns;
    if (lines === "") return;
    const start = this.#spool.size;
    this.#spool.append(Buffer.from(lines));
    this.#batches.push({ firstRow: this.#count, start, end: this.#spool.size });
    for (let at = lines.indexOf("\n"); at >= 0; at = lines.indexOf("\n", at + 1)) this.#count++;
  }

  view(from: number, count: number): RowsView {
    const cut = (text: string): string =>
      escapeControls(text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text);
    const narrow = (cells: readonly string[]): readonly string[] =>
      cells.length > MAX_COLUMNS ? [...cells.slice(0, MAX_COLUMNS), "…"] : cells;
    const rows: (readonly string[])[] = [];
    const first = this.#batches.findLastIndex(({ firstRow }) => firstRow <= from);
    for (const batch of this.#batches.slice(first, first + count)) {
      if (rows.length === count) break;
      const skipped = Math.max(0, from - batch.firstRow);
      for (const line of this.#readLines(batch).slice(skipped, skipped + count - rows.length))
        rows.push(narrow(readCells(line, this.#columns).map((cell) => cut(toCell(cell)))));
    }
    return { columns: narrow(this.#columns).map(cut), rows };
  }

  /** The rows so far, as `--output-format csv` writes them. */
  *writeCsv(): Generator<string> {
    const [columns, batches] = [this.#columns, [...this.#batches]];
    if (columns.length > 0) yield `${formatDelimitedRow(columns)}\n`;
    for (const batch of batches)
      yield this.#readLines(batch)
        .map((line) => `${formatDelimitedRow(readCells(line, columns))}\n`)
        .join("");
  }

  *writeJson(): Generator<string> {
    yield "[";
    for (const [index, batch] of [...this.#batches].entries())
      yield `${index === 0 ? "" : ","}\n  ${this.#readLines(batch).join(",\n  ")}`;
    yield "\n]\n";
  }

  close(): void {
    this.#spool.close();
  }

  #readLines({ start, end }: Batch): string[] {
    return this.#spool
      .read(start, end - 1)
      .toString()
      .split("\n");
  }
}

function readCells(line: string, columns: readonly string[]): readonly unknown[] {
  const item: unknown = JSON.parse(line);
  if (isPlainObject(item)) return columns.map((name) => (Object.hasOwn(item, name) ? item[name] : undefined));
  return Array.isArray(item) ? item : [item];
}
