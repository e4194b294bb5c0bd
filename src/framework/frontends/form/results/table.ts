// Answers the page's requests for a page of rows, sorted and filtered over all of them.
import { toCell } from "../../../util/cells.js";
import { escapeControls } from "../../../util/escape.js";
import { MAX_CELL_LENGTH, MAX_COLUMNS, readCells } from "../../child/rows.js";
import { Refusal } from "../guard.js";
import type { RowsQuery, RowsView } from "../protocol.js";
import { readCell } from "./cells.js";
import { parseFilter } from "./filter.js";
import type { RowStore } from "./row-store.js";
import { SortKeys } from "./sort.js";

/** Sorting holds one column in memory. */
const MAX_SORTED_ROWS = 10_000_000;
const MAX_SORTED_TEXT = 250_000_000;

/** Keeps the answer to the latest question, and stops work on an earlier one that is no longer wanted. */
export class LatestAnswer<Answer> {
  #latest: { readonly key: string; readonly answer: Promise<Answer>; readonly work: AbortController } | undefined;

  get(question: unknown, compute: (signal: AbortSignal) => Promise<Answer>): Promise<Answer> {
    const key = JSON.stringify(question);
    if (this.#latest?.key === key) return this.#latest.answer;
    this.#latest?.work.abort(new Refusal(409, "A later request has replaced this one."));
    const work = new AbortController();
    return (this.#latest = { key, work, answer: compute(work.signal) }).answer;
  }
}

export class Table {
  readonly #order = new LatestAnswer<Uint32Array>();

  constructor(readonly rows: RowStore) {}

  async view({ from, count, sort, filter = "" }: RowsQuery): Promise<RowsView> {
    const { rows } = this;
    if (sort === undefined && filter.trim() === "") {
      const length = Math.max(0, Math.min(count, rows.count - from));
      return this.#format(await rows.pick(Array.from({ length }, (_, index) => from + index)));
    }
    const order = await this.#order.get([sort, filter, rows.count], (signal) => this.#arrange(sort, filter, signal));
    const positions = [...order.subarray(from, from + count)];
    return { ...this.#format(await rows.pick(positions)), positions, matchCount: order.length };
  }

  /** The positions of the rows that pass the filter, in the order of the sort. */
  async #arrange(sort: RowsQuery["sort"], filter: string, signal: AbortSignal): Promise<Uint32Array> {
    const { rows } = this;
    const passes = parseFilter(filter, rows);
    const matches = new Uint32Array(rows.count);
    const keys = sort && new SortKeys(Math.min(rows.count, MAX_SORTED_ROWS), rows.hasDecimalComma);
    let count = 0;
    await rows.forEach((item, row) => {
      if (passes?.(item) === false) return;
      matches[count++] = row;
      if (sort === undefined || keys === undefined) return;
      if (count > MAX_SORTED_ROWS || keys.textLength > MAX_SORTED_TEXT)
        throw new Refusal(413, "The form sorts 10 million rows, and 250 MB of text, at most. Filter the rows first.");
      keys.push(readCell(item, rows.columns, sort.column));
    }, signal);
    if (sort === undefined || keys === undefined) return matches.slice(0, count);
    return (await keys.sort(sort.isDescending, signal)).map((index) => matches[index] ?? 0);
  }

  #format(items: readonly unknown[]): RowsView {
    const columns = this.rows.columns.slice(0, MAX_COLUMNS + 1);
    const formatRow = (cells: readonly unknown[]): string[] => [
      ...cells.slice(0, MAX_COLUMNS).map(formatCell),
      ...(cells.length > MAX_COLUMNS ? ["…"] : []),
    ];
    return { columns: formatRow(columns), rows: items.map((item) => formatRow(readCells(item, columns))) };
  }
}

function formatCell(cell: unknown): string {
  const text = toCell(cell);
  return escapeControls(text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text);
}
