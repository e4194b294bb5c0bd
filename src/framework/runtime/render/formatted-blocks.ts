// Prints the text that a command has made of its own rows.
import type { FormattedRows, RowFormat } from "../../api/formatted-rows.js";
import { isAsyncIterable, isIterable } from "../../util/cells.js";
import { formatDelimitedRow } from "./delimited.js";
import { createJsonArrayWriter, createJsonFormatter, type ListOptions, type ListWriter } from "./list-writers.js";
import type { Output } from "./output.js";

/** Blocks of formatted rows, and the writer that prints them. */
export interface FormattedBlocks {
  readonly blocks: AsyncIterable<Uint8Array | string>;
  readonly writer: ListWriter;
}

/**
 * Only an iterator is asked. Whatever wraps a result in order to see its rows, as `mytool/testing` does, has an
 * iterator of its own, and so is never passed by.
 */
function offersFormattedRows(items: object): items is FormattedRows {
  if (typeof (items as Partial<FormattedRows>).formatRows !== "function") return false;
  const iterator = isAsyncIterable(items)
    ? items[Symbol.asyncIterator]()
    : isIterable(items) && items[Symbol.iterator]();
  return (iterator as unknown) === items;
}

/** Asks a result for its rows as text, if it can give them and the format is not a table. */
export function askForFormattedRows(items: object, output: Output, options: ListOptions): FormattedBlocks | undefined {
  const { format = options.isTerminal ? "table" : "tsv" } = options;
  if (format === "table" || !offersFormattedRows(items)) return undefined;
  const name = format === "json" ? "ndjson" : format;
  const dialect = { separator: name === "csv" ? "," : "\t", rawCells: name !== "csv" || options.rawCells };
  const formatJson = createJsonFormatter(options.columns);
  let header: ReadonlySet<string> | undefined;
  const formatDelimited: RowFormat["formatRow"] = (row) => {
    header ??= new Set(options.columns());
    const cells = [...header].map((key) => (Object.hasOwn(row, key) ? row[key] : undefined));
    for (const key in row) if (!header.has(key)) cells.push(row[key]);
    return formatDelimitedRow(cells, dialect);
  };
  const formatRow: RowFormat["formatRow"] = (row) => `${name === "ndjson" ? formatJson(row) : formatDelimited(row)}\n`;
  const blocks = items.formatRows({ name, rawCells: dialect.rawCells, formatRow });
  if (blocks === undefined) return undefined;

  if (format === "json") {
    const toElements = (block: unknown): string =>
      decode(block as Uint8Array | string)
        .slice(0, -1)
        .replaceAll("\n", ",\n  ");
    return { blocks, writer: createJsonArrayWriter(output, options, toElements) };
  }
  let needsHeader = name !== "ndjson";
  const writeHeader = (): void => {
    const names = needsHeader ? (options.columns() ?? []) : [];
    needsHeader = false;
    if (names.length > 0) output.add(`${formatDelimitedRow(names, dialect)}\n`);
  };
  const push = (block: unknown): void => {
    writeHeader();
    if (typeof block === "string") output.add(block);
    else output.addBytes(block as Uint8Array);
  };
  return { blocks, writer: { push, settle: () => undefined, end: (failure) => void (failure ?? writeHeader()) } };
}

function decode(block: Uint8Array | string): string {
  return typeof block === "string" ? block : Buffer.from(block.buffer, block.byteOffset, block.length).toString();
}
