// Turns the items of a result into events, none of which is too large for a server to handle between two requests.
import { formatDelimitedRow } from "../../runtime/render/delimited.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { asRecord, simplify, toCell, toJson } from "../../util/cells.js";
import { removeStyleMarks } from "../../util/style.js";
import type { RowEvent, RowSet } from "./messages.js";

/** What a table shows of a row. A download has all of it. */
export const MAX_CELL_LENGTH = 500;
export const MAX_COLUMNS = 100;

const BATCH_LENGTH = 64 * 1024;
/** A row with more JSON than this is sent in pieces of this length, and the server never parses it. */
const LARGE_ROW_LENGTH = 256 * 1024;

export interface RowSenderOptions {
  readonly set: RowSet;
  /** Whether the receiver draws a table, and so needs a preview and the CSV of each large row. */
  readonly isForTable: boolean;
  /** The header that the sequence declares. It is asked for at the first item, as it may not be known before. */
  listColumns?(): readonly string[] | undefined;
}

export class RowSender {
  count = 0;
  /** How many characters of JSON the items have made. */
  length = 0;
  #lines = "";
  #columns: Set<string> | undefined;
  #newColumns: string[] = [];

  constructor(
    private readonly emit: (event: RowEvent) => void,
    private readonly options: RowSenderOptions,
  ) {}

  push(item: unknown): void {
    const columns = this.#readColumns();
    if (typeof item === "object")
      for (const key of Object.keys(asRecord(simplify(item)) ?? {})) {
        if (columns.has(key)) continue;
        columns.add(key);
        this.#newColumns.push(this.options.set === "presented" ? removeStyleMarks(key) : key);
      }
    const marked = Number.isFinite(item) ? String(item) : toJson(item);
    const json = this.options.set === "presented" ? removeStyleMarks(marked) : marked;
    this.count++;
    this.length += json.length + 1;
    if (json.length > LARGE_ROW_LENGTH) return this.#sendLargeRow(json, [...columns]);
    this.#lines += `${json}\n`;
    if (this.#lines.length >= BATCH_LENGTH) this.flush();
  }

  flush(): void {
    if (this.#lines !== "" || this.#newColumns.length > 0) this.#send(this.#lines);
  }

  /** Sends what is left. An empty sequence is sent too, since it is a result and may have a header. */
  end(): void {
    this.#readColumns();
    this.#send(this.#lines);
  }

  #readColumns(): Set<string> {
    if (this.#columns !== undefined) return this.#columns;
    this.#columns = new Set(this.options.listColumns?.());
    this.#newColumns = [...this.#columns];
    return this.#columns;
  }

  #send(lines: string): void {
    this.emit({ kind: "rows", set: this.options.set, lines, newColumns: this.#newColumns });
    [this.#lines, this.#newColumns] = ["", []];
  }

  #sendLargeRow(json: string, columns: readonly string[]): void {
    const { set, isForTable } = this.options;
    this.flush();
    if (!isForTable) {
      for (const piece of splitText(`${json}\n`)) this.#send(piece);
      return;
    }
    const item: unknown = JSON.parse(json);
    const cells = readCells(item, columns);
    for (const text of splitText(json)) this.emit({ kind: "row-piece", set, format: "json", text });
    for (const text of splitText(formatDelimitedRow(cells))) this.emit({ kind: "row-piece", set, format: "csv", text });
    // One cell and one character more than is shown, so that the table can tell that it was cut.
    const kept = cells.slice(0, MAX_COLUMNS + 1).map((cell) => {
      const text = toCell(cell);
      return text.length > MAX_CELL_LENGTH ? text.slice(0, MAX_CELL_LENGTH + 1) : cell;
    });
    const isRecord = isPlainObject(item);
    const preview: unknown = isRecord
      ? Object.fromEntries(kept.map((cell, index) => [columns[index], cell]))
      : Array.isArray(item)
        ? kept
        : kept[0];
    this.emit({ kind: "large-row", set, preview: JSON.stringify(preview), isRecord });
  }
}

/** The cells of an item that was parsed from JSON: an object's under the columns, a list's items, or the value alone. */
export function readCells(item: unknown, columns: readonly string[]): readonly unknown[] {
  if (isPlainObject(item)) return columns.map((name) => (Object.hasOwn(item, name) ? item[name] : undefined));
  return Array.isArray(item) ? item : [item];
}

/** No piece ends inside a surrogate pair, so each can be encoded by itself. */
function* splitText(text: string): Generator<string> {
  for (let start = 0; start < text.length;) {
    let end = start + LARGE_ROW_LENGTH;
    if (/[\ud800-\udbff]/.test(text.charAt(end - 1))) end++;
    yield text.slice(start, end);
    start = end;
  }
}
