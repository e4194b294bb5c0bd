// One writer for each way of printing a sequence of items.
import { CommandError } from "../../api/errors.js";
import type { OutputFormat } from "../../spec/global-flags.js";
import { asRecord, isIterable, simplify, toCell, toJson } from "../../util/cells.js";
import { describeError } from "../../util/describe-error.js";
import { quoteForMessage } from "../../util/escape.js";
import type { Paint } from "../../util/style.js";
import { formatDelimitedRow } from "./delimited.js";
import type { Output } from "./output.js";
import { createDelimitedEncoder, createJsonEncoder, type RowEncoder } from "./row-encoder.js";
import { TableLayout } from "./table.js";

export interface ListWriter {
  push(item: unknown): void;
  /** Stops holding items back for a better layout, since more are slow to come. */
  settle(): void;
  /** `failure` holds what the sequence threw, if it did not reach its end. */
  end(failure?: { readonly error: unknown }): void;
}

export interface ListOptions {
  readonly format: OutputFormat | undefined;
  readonly rawCells: boolean;
  readonly isTerminal: boolean;
  readonly paint: Paint;
  readonly mask?: (text: string) => string;
  /** How many rows decide the header and the widths. */
  readonly sampleSize: number;
  /** The header that the sequence declares, if any. */
  readonly columns: () => readonly string[] | undefined;
}

export function createListWriter(output: Output, options: ListOptions): ListWriter {
  if (options.format !== "json" && options.format !== "ndjson") return new RowWriter(output, options);
  const decode = createTextDecoder();
  const formatJson = createJsonFormatter(options.columns);
  const format = (item: unknown): string => formatJson(item instanceof Buffer ? decode(item) : item);
  if (options.format === "json") return createJsonArrayWriter(output, options, format);
  const encode = createJsonEncoder();
  let keepsOrder: boolean | undefined;
  const push = (item: unknown): void => {
    keepsOrder ??= !hasIntegerNames(options.columns());
    if (!(keepsOrder && output.addEncoded(encode, item))) output.add(`${format(item)}\n`);
  };
  return { push, settle: () => undefined, end: () => undefined };
}

/** JavaScript lists an object's keys in the order in which they were set, except that those such as "2021" come first. */
const hasIntegerNames = (names: readonly string[] = []): boolean => names.some((name) => /^\d+$/.test(name));

/** Writes an item as JSON, with a row's keys in the order of the declared columns. */
export function createJsonFormatter(declare: ListOptions["columns"]): (item: unknown) => string {
  let order: readonly string[] | undefined;
  return (item) => {
    order ??= hasIntegerNames(declare()) ? declare()! : [];
    const row = order.length > 0 ? asRecord(simplify(item)) : undefined;
    if (row === undefined) return toJson(item);
    const keys = [...new Set([...order, ...Object.keys(row)])];
    const present = keys.filter((key) => Object.hasOwn(row, key) && simplify(row[key]) !== undefined);
    return `{${present.map((key) => `${JSON.stringify(key)}:${toJson(row[key])}`).join(",")}}`;
  };
}

/** A sequence of buffers is a stream of text, which JSON holds as its pieces. */
function createTextDecoder(): (bytes: Buffer) => string {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (bytes) => {
    try {
      return (decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })).decode(bytes, { stream: true });
    } catch (cause) {
      throw new CommandError("The output is not UTF-8 text, so JSON cannot hold it. Leave out --json.", { cause });
    }
  };
}

/**
 * Writes one JSON array. Once a part of it is out, a failure can only become its last element; the document stays valid.
 *
 * @param format - Gives the elements that an item stands for, with commas between them.
 */
export function createJsonArrayWriter(
  output: Output,
  { mask = String }: ListOptions,
  format: (item: unknown) => string,
): ListWriter {
  let count = 0;
  const add = (json: string): void => {
    if (json !== "") output.add(`${count++ === 0 ? "[" : ","}\n  ${json}`);
  };
  const end: ListWriter["end"] = (failure) => {
    if (failure !== undefined) {
      if (!output.hasWritten) return output.discard();
      const { code, message } = describeError(failure.error);
      add(toJson({ error: { code, message: mask(message) } }));
    }
    output.add(count === 0 ? "[]\n" : "\n]\n");
  };
  return { push: (item) => add(format(item)), settle: () => undefined, end };
}

/** A row as it is now. A generator may yield one object or array again and again, and change it in between. */
function copyRow(row: unknown): unknown {
  const fix = (cell: unknown): unknown => (typeof cell === "object" ? toCell(cell) : cell);
  const record = asRecord(row);
  if (record) return Object.fromEntries(Object.entries(record).map(([name, cell]) => [name, fix(cell)]));
  return isIterable(row) ? Array.from(row, fix) : row;
}

/** Writes objects as rows under a header, lists as rows without one, and anything else a line each. */
class RowWriter implements ListWriter {
  #sample: unknown[] | undefined = [];
  #header: readonly string[] = [];
  #known: ReadonlySet<string> = new Set();
  #formatRow: (cells: readonly unknown[]) => string = () => "";
  /** Writes the usual rows of CSV and TSV, once the header is out. */
  #encode: RowEncoder | undefined;
  #isTable = false;
  #count = 0;

  constructor(
    private readonly output: Output,
    private readonly options: ListOptions,
  ) {}

  push(raw: unknown): void {
    if (this.#encode !== undefined && this.output.addEncoded(this.#encode, raw)) return void this.#count++;
    const item = simplify(raw);
    if (this.#sample === undefined) return this.#write(item);
    const needsLayout = item === undefined || (typeof item === "object" && !(item instanceof Uint8Array));
    this.#sample.push(needsLayout && this.options.sampleSize < Infinity ? copyRow(item) : item);
    if (!needsLayout || this.#sample.length >= this.options.sampleSize) this.#start();
  }

  settle(): void {
    if (this.#sample?.length) this.#start();
  }

  end(failure?: unknown): void {
    if (failure === undefined || this.#sample?.length) this.#start();
  }

  #start(): void {
    const sample = this.#sample;
    if (sample === undefined) return;
    this.#sample = undefined;
    const { format, isTerminal, rawCells, paint } = this.options;
    const known = new Set(this.options.columns());
    for (const item of sample) {
      const record = asRecord(item) ?? {};
      for (const key of Object.keys(record)) if (typeof record[key] !== "function") known.add(key);
    }
    [this.#known, this.#header] = [known, [...known]];

    if (format === "table" || (format === undefined && isTerminal)) {
      const layout = new TableLayout(
        this.#header,
        sample.map((item) => this.#cellsOf(item)),
      );
      this.#isTable = true;
      this.#formatRow = (cells) => layout.format(cells);
      if (known.size > 0) this.output.addStyled(`${paint("bold", layout.format(this.#header))}\n`);
    } else {
      const dialect = format === "csv" ? { separator: ",", rawCells } : { separator: "\t", rawCells: true };
      if (known.size > 0) this.#encode = createDelimitedEncoder(this.#header, dialect);
      this.#formatRow = (cells) => formatDelimitedRow(cells, dialect);
      if (known.size > 0) this.output.add(`${this.#formatRow(this.#header)}\n`);
    }
    for (const item of sample) this.#write(item);
  }

  #write(item: unknown): void {
    this.#count++;
    const { format } = this.options;
    if (item instanceof Uint8Array) return this.output.addBytes(item);
    const isLine = (typeof item !== "object" || item === null) && format !== "csv" && format !== "tsv";
    this.output.add(`${isLine ? toCell(item) : this.#formatRow(this.#cellsOf(item))}\n`);
  }

  #cellsOf(item: unknown): readonly unknown[] {
    const record = asRecord(item);
    if (record === undefined) return isIterable(item) ? [...item] : [item];
    // After a run of plain lines there is no header for an object to go under.
    if (this.#header.length === 0) return [record];
    const cells = this.#header.map((name) => (Object.hasOwn(record, name) ? record[name] : undefined));
    for (const key of Object.keys(record)) {
      if (this.#known.has(key) || simplify(record[key]) === undefined) continue;
      // A person can read a cell that carries its own name. A program that reads CSV or TSV cannot.
      if (this.#isTable) cells.push(`${key}: ${toCell(record[key])}`);
      else {
        const cause = `Row ${this.#count} has the column ${quoteForMessage(key)}, which the header above it lacks.`;
        throw new CommandError(`${cause} Use --output-format ndjson for rows that differ.`);
      }
    }
    return cells;
  }
}
