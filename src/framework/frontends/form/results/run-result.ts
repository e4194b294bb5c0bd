// All that one run has returned and printed, and the views and downloads that are made from it.
import { setImmediate } from "node:timers/promises";
import type { Services } from "../../../runtime/run/frontend.js";
import type { TextReader } from "../../../runtime/streams/read-records.js";
import { escapeControls } from "../../../util/escape.js";
import type { RowEvent, RowSet } from "../../child/messages.js";
import { RowSender } from "../../child/rows.js";
import type { DownloadFormat, ResultLayout, ResultView, TextView } from "../protocol.js";
import { arrangeResult, type ResultFacts } from "./arrange.js";
import { Chart } from "./chart.js";
import { RowStore } from "./row-store.js";
import { Spool } from "./spool.js";
import { Table } from "./table.js";
import { createPlainReader, detectFormat, MAX_RECORD_BYTES, type TextFormat } from "./text-format.js";

type TextFacts = Pick<ResultFacts, "head" | "tail" | "lineCount">;

const MAX_SHOWN_BYTES = 100_000;
const LINE_FEED = 10;
/** Colours, cursor moves and links. Node's `stripVTControlCharacters` also drops the text between a colour and a bell. */
const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(\x07|\x1b\\)/g;

/** Drops colours, and escapes other control characters as they are escaped for a terminal. */
export function cleanText(text: string): string {
  return escapeControls(text.replace(TERMINAL_CODES, ""));
}

export class RunResult {
  readonly text = new Spool();
  readonly json = new Spool();
  /** It is made when the run has ended. */
  chart: Chart | undefined;
  readonly #stores: Partial<Record<RowSet | "delimited", RowStore>> = {};
  /** Set where the text is what the command's `present` drew. */
  #presented: { readonly styled: string | undefined } | undefined;
  #table: Table | undefined;
  #format: TextFormat = { extension: "txt" };
  #layout: ResultLayout | undefined;

  get size(): number {
    return Object.values(this.#stores).reduce((sum, { size }) => sum + size, this.text.size + this.json.size);
  }

  /** The rows that the page shows. Those that `present` made are meant for a person, so they come first. */
  get table(): Table | undefined {
    const rows = this.#stores.presented ?? this.#data;
    if (this.#table?.rows !== rows) this.#table = rows && new Table(rows);
    return this.#table;
  }

  /** The rows that the downloads and the chart hold. */
  get #data(): RowStore | undefined {
    return this.#stores.returned ?? this.#stores.delimited;
  }

  markPresented(styled: string | undefined): void {
    this.#presented = { styled };
  }

  addRows(event: RowEvent): void {
    (this.#stores[event.set] ??= new RowStore()).add(event);
  }

  /**
   * Prepares the views that need the whole result.
   *
   * @param signal - Stops the reading of delimited output, which then stays text.
   */
  async finish(services: Pick<Services, "loadTextReader">, signal: AbortSignal): Promise<void> {
    if (!this.#presented && this.json.size === 0) {
      this.#format = detectFormat(this.text.read(0, MAX_SHOWN_BYTES), this.text.size <= MAX_SHOWN_BYTES);
      const { separator } = this.#format;
      if (separator !== undefined && this.table === undefined) {
        // An author's own CLI has the reader of all dialects only if one of its commands takes a stream of rows.
        const read = await services.loadTextReader().catch(() => createPlainReader(separator));
        await this.#readDelimited(read, signal);
      }
    }
    const charted = [this.#data, this.#stores.figures, this.#stores.presented].find((rows) => rows !== undefined);
    this.chart = charted && Chart.open(charted);
    this.#layout = this.#arrange(this.#presented && (await this.#measureText()));
  }

  view(): ResultView {
    const hasRows = this.#data !== undefined;
    return {
      rowCount: this.table?.rows.count,
      textBytes: this.text.size,
      hasJson: this.json.size > 0,
      downloads: [
        ...(hasRows ? (["csv"] as const) : []),
        ...(hasRows || this.json.size > 0 ? (["json"] as const) : []),
        ...(this.text.size > 0 ? (["text"] as const) : []),
      ],
      layout: this.#layout ?? this.#arrange(),
    };
  }

  showText(): TextView {
    const bytes = this.text.read(0, MAX_SHOWN_BYTES);
    const text = bytes.includes(0) ? null : cleanText(new TextDecoder().decode(bytes, { stream: true }));
    const styled = this.#presented?.styled;
    // They differ where the command also printed something.
    const hasStyles = styled !== undefined && cleanText(styled) === text;
    return { text, isWhole: bytes.length === this.text.size, ...(hasStyles && { styled }) };
  }

  download(format: DownloadFormat): { readonly extension: string; readonly pieces: Iterable<string | Buffer> } {
    if (format === "text") return { extension: this.#format.extension, pieces: this.text.readPieces() };
    if (format === "csv") return { extension: "csv", pieces: this.#data?.writeCsv() ?? [] };
    return { extension: "json", pieces: this.#data?.writeJson() ?? this.json.readPieces() };
  }

  close(): void {
    for (const store of [this.text, this.json, ...Object.values(this.#stores)]) store.close();
  }

  #arrange(text: TextFacts = { head: "", tail: "", lineCount: 0 }): ResultLayout {
    const rows = this.table?.rows;
    const source = this.#stores.delimited ? "delimited" : this.#presented ? "presented" : "other";
    return arrangeResult({
      rowCount: rows?.count,
      isList: rows?.columns.length === 0,
      hasChart: this.chart !== undefined,
      textSource: this.text.size > 0 ? source : undefined,
      ...text,
    });
  }

  async #measureText(): Promise<TextFacts> {
    const { size } = this.text;
    const tail = cleanText(this.text.read(Math.max(0, size - MAX_SHOWN_BYTES), size).toString());
    let lineCount = tail.endsWith("\n") ? 0 : 1;
    for (const piece of this.text.readPieces()) {
      for (let at = piece.indexOf(LINE_FEED); at >= 0; at = piece.indexOf(LINE_FEED, at + 1)) lineCount++;
      await setImmediate();
    }
    return { head: this.showText().text ?? "", tail, lineCount };
  }

  async #readDelimited(read: TextReader, signal: AbortSignal): Promise<void> {
    const store = (this.#stores.delimited = new RowStore(this.#format.separator === ";"));
    let header: readonly string[] = [];
    const sender = new RowSender((event) => store.add(event), {
      set: "returned",
      isForTable: true,
      listColumns: () => header,
    });
    try {
      for await (const { names, rows } of read(this.#readLines(signal), "the output", () => undefined)) {
        header = names;
        for (const cells of rows) {
          if (cells.length > names.length) throw new RangeError("A row has more cells than the header.");
          sender.push(Object.fromEntries(cells.map((cell, index) => [names[index], cell])));
        }
        await setImmediate();
      }
      sender.end();
    } catch {
      // Only the start of the text was looked at. Where the rest is no table, the text itself is shown, whole.
      store.close();
      delete this.#stores.delimited;
    }
  }

  async *#readLines(signal: AbortSignal): AsyncGenerator<Buffer> {
    let lineBytes = 0;
    for (const piece of this.text.readPieces()) {
      signal.throwIfAborted();
      const end = Math.max(piece.lastIndexOf("\n"), piece.lastIndexOf("\r"));
      lineBytes = (end < 0 ? lineBytes : -end) + piece.length;
      if (lineBytes > MAX_RECORD_BYTES) throw new RangeError("A line is too long for a table.");
      yield piece;
    }
  }
}
