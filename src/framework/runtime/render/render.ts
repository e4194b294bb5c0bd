import type { OutputFormat } from "../../spec/global-flags.js";
import { asRecord, isAsyncIterable, isIterable, simplify, toCell, toJson } from "../../util/cells.js";
import { escapeToOneLine } from "../../util/escape.js";
import type { Paint } from "../../util/style.js";
import { askForFormattedRows } from "./formatted-blocks.js";
import { createListWriter } from "./list-writers.js";
import type { Output } from "./output.js";
import { choosePace, streamItems } from "./stream.js";
import { formatTable } from "./table.js";

export interface RenderOptions {
  /** Undefined is the format for a person, or TSV for rows in a pipe. */
  readonly format: OutputFormat | undefined;
  readonly rawCells: boolean;
  readonly isTerminal: boolean;
  readonly paint: Paint;
  /** Hides secrets in an error that is printed among the results. */
  readonly mask?: (text: string) => string;
  /** Called only for a sequence, since watching for Ctrl-C changes what it does. */
  signal(): AbortSignal;
}

/** Whether a result is printed item by item. */
export function isSequence(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return (isIterable(value) || isAsyncIterable(value)) && !(value instanceof Map) && !(value instanceof Uint8Array);
}

/** The header that a sequence of rows declares in its `columns` property. */
export function declaredColumns(sequence: object): readonly string[] | undefined {
  const { columns } = sequence as { readonly columns?: unknown };
  return Array.isArray(columns) && columns.every((name) => typeof name === "string") ? columns : undefined;
}

/** Prints what a command returned. */
export async function renderResult(result: unknown, output: Output, options: RenderOptions): Promise<void> {
  const { format } = options;
  const value = isSequence(result) ? result : simplify(result);
  if (isSequence(value)) return renderSequence(isTextStream(value) ? encodePieces(value) : value, output, options);

  if (format === "json" || format === "ndjson") output.add(`${toJson(result, format === "json" ? 2 : undefined)}\n`);
  else if (value === undefined) return;
  else if (value instanceof Uint8Array) output.addBytes(value);
  else if (format !== undefined) return renderSequence([value], output, options);
  else {
    const record = asRecord(value);
    const text = record ? formatRecord(record, new Set()).join("\n") : String(value);
    output.add(text.endsWith("\n") || (record && text === "") ? text : `${text}\n`);
  }
  await output.flush();
}

/** A stream that was opened with an encoding gives strings, yet they are pieces of one text and not lines. */
export function isTextStream(value: object): value is AsyncIterable<string> {
  return "readableEncoding" in value && typeof value.readableEncoding === "string";
}

async function* encodePieces(pieces: AsyncIterable<string>): AsyncIterable<Buffer> {
  for await (const piece of pieces) yield Buffer.from(piece);
}

function renderSequence(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  output: Output,
  options: RenderOptions,
): Promise<void> {
  const isWhole = Array.isArray(items) || items instanceof Set;
  const listOptions = { ...options, sampleSize: isWhole ? Infinity : 1000, columns: () => declaredColumns(items) };
  const pace = choosePace(options.format === "json", options.isTerminal);
  const formatted = askForFormattedRows(items, output, listOptions);
  if (formatted !== undefined)
    return streamItems(formatted.blocks, formatted.writer, output, { ...pace, overlaps: true }, options.signal());
  const writer = createListWriter(output, listOptions);
  return streamItems(items, writer, output, isWhole ? { ...pace, delay: Infinity, prompt: 0 } : pace, options.signal());
}

/** `key: value` lines. A nested object, or a list of rows, is indented under its key. */
function formatRecord(record: Readonly<Record<string, unknown>>, above: ReadonlySet<unknown>): string[] {
  return Object.entries(record).flatMap(([name, raw]) => {
    const key = escapeToOneLine(name);
    const value = simplify(raw);
    if (value === undefined) return [];
    const inner = above.has(raw) ? undefined : asRecord(value);
    const isRows = Array.isArray(value) && value.length > 0 && value.every((item) => asRecord(simplify(item)) === item);
    const lines = inner
      ? formatRecord(inner, new Set([...above, raw]))
      : isRows
        ? formatTable(value as object[]).split("\n")
        : [];
    if (lines.length > 0) return [`${key}:`, ...lines.map((line) => `  ${line}`)];
    return [`${key}: ${value === null ? "null" : escapeToOneLine(toCell(value))}`];
  });
}
