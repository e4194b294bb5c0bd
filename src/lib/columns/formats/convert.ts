// Workbooks, Parquet and JSON are converted to CSV as they are read. All that follows, from finding the header to
// `--where`, is then the code that reads text files. This file is cheap to load; each format's code is loaded on use.
import { UsageError, type Context } from "mytool";
import type { ByteSource, Chunks } from "../input/byte-source.js";
import type { Column, FormatOptions } from "../options.js";
import type { ParquetType } from "./parquet-types.js";

/** A format that is read by converting it. */
export type ConvertedFormat = "xlsx" | "parquet" | "json";

/** A column whose name and type the file declares. */
export interface DeclaredColumn extends Column {
  /** How a Parquet file stores it, so that Parquet output can store it in the same way. */
  readonly stored?: ParquetType;
}

/** An input in another format, as CSV in UTF-8. Text is quoted where it would otherwise pass for a value or a null. */
export interface ConvertedInput {
  readonly format: ConvertedFormat;
  /** What messages call the input. */
  readonly name: string;
  /** The sheet that is read, and all the sheets of its workbook. */
  readonly sheet?: string;
  readonly sheets?: readonly string[];
  /** What is known of the CSV. It takes the place of the user's options of the same names. */
  readonly options: FormatOptions;
  /** If they are declared, the first line is their header, every other line is a row, and a bare empty cell is null. */
  readonly columns?: readonly DeclaredColumn[];
  /** The size of the input and how much of it has been read, for showing progress. */
  readonly size: number;
  readonly position: number;
  /** The CSV from its start. It can be read any number of times, even if the input is a pipe. */
  read(): Chunks;
  close(): void;
}

const HEAD_BYTES = 1 << 16;

export const isParquetName = (path: string | undefined): boolean => /\.(?:parquet|parq|pq)$/i.test(path ?? "");

/** Tells a format by the first bytes of a file and, for JSON, by its name too. */
export function recogniseFormat(name: string, head: Buffer): ConvertedFormat | undefined {
  const start = head.toString("latin1", 0, HEAD_BYTES);
  if (start.startsWith("PK\x03\x04")) return "xlsx";
  // After Parquet's magic number comes a page header or, in a file with no rows, the footer.
  if (/^PAR[1E][\0-\x08\x15]/.test(start) || (start.startsWith("PAR1") && isParquetName(name))) return "parquet";
  // Without the byte-order mark and the zero bytes, JSON's punctuation looks the same in UTF-8, UTF-16 and UTF-32.
  const isWide = start.includes("\0");
  const text = (isWide ? start.replaceAll("\0", "") : start).replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, "");
  if (/\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(name)) return /^[[{]/.test(text) ? "json" : undefined;
  return /^(?:\[\s*)?\{\s*"/.test(text) && startsWithRecords(text) ? "json" : undefined;
}

/** Whether the first line is JSON alone, and not a delimited row whose first cell is JSON. */
function startsWithRecords(text: string): boolean {
  const line = /^[^\r\n]*/.exec(text)![0].replace(/"[^"\\]*(?:\\.[^"\\]*)*"?/g, '""');
  let depth = 0;
  for (const { 0: bracket, index } of line.matchAll(/[[\]{}]/g)) {
    depth += bracket === "[" || bracket === "{" ? 1 : -1;
    if (depth === 0) return /^ *(?:\{|\s*$)/.test(line.slice(index + 1));
  }
  return true;
}

async function peekHead(bytes: ByteSource): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of bytes.read({ peek: true, chunkSize: HEAD_BYTES })) {
    head = Buffer.concat([head, chunk]);
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

/** Opens an input as CSV if it is a workbook, Parquet or JSON. For any other, it gives undefined. */
export async function convertInput(
  bytes: ByteSource,
  options: Omit<FormatOptions, "regex"> & { readonly sheet?: string; readonly regex?: unknown },
  context: Context | undefined,
): Promise<ConvertedInput | undefined> {
  const format = recogniseFormat(bytes.name, await peekHead(bytes));
  if (options.sheet !== undefined && format !== "xlsx")
    throw new UsageError(`--sheet is for an .xlsx workbook, and ${bytes.name} is not one.`);
  if (format === "xlsx") return (await import("./xlsx-input.js")).openWorkbook(bytes, options, context);
  if (format === "parquet") return (await import("./parquet-input.js")).openParquet(bytes, context);
  // A user who says how to cut the lines wants them read as text.
  const { forceSep, regex } = options;
  const cutsLines = forceSep !== undefined || regex instanceof RegExp || /\(\?P?<[^=!]/.test([regex].flat().join());
  if (format === undefined || cutsLines) return undefined;
  return (await import("./json-input.js")).openJson(bytes, options.encoding, context);
}
