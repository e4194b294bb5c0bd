import { CommandError } from "mytool";
import type { Pass } from "../input/byte-source.js";
import { skipBytes, type TextSource } from "../input/text-source.js";
import { faultAt } from "../messages.js";
import { BATCH_RECORDS, findLastLineEnd, MAX_RECORD_BYTES, type Batch } from "./batch.js";
import type { Dialect } from "./dialect.js";
import { splitByPattern } from "./match-lines.js";
import { RecordScanner, type RowShape } from "./record-scanner.js";
import { CR, LF } from "./scan-records.js";

/** Where a file's records start, and how they are cut. */
export interface Body {
  readonly source: TextSource;
  readonly dialect: Dialect;
  /** Cuts each line by its named groups, in place of the dialect. */
  readonly linePattern: RegExp | undefined;
  readonly strip: boolean;
  readonly lineEnd: string;
  readonly start: number;
  readonly firstLine: number;
  /** What a comment line starts with. */
  readonly comment?: string;
  /** How many rows at the end are not part of the table. */
  readonly skipFooter?: number;
  /** Whether a stray quote is an error. */
  readonly strictQuotes?: boolean;
  /** Unknown until the first rows have been seen. */
  readonly shape?: RowShape;
}

/** How to go through a body's records. */
export interface BatchPass extends Pass {
  /** The most records in a batch. */
  readonly capacity?: number;
  /** Whether to report stray quotes. By default, a pass that is not a peek does. */
  readonly warns?: boolean;
  /** Receives the bytes of the rows that `skipFooter` leaves out. */
  readonly onFooter?: (bytes: Buffer) => void;
}

const LONG_RECORD_BYTES = 4_000_000;
/** DOS programs end a text file with Ctrl-Z. */
const CTRL_Z = 0x1a;

/**
 * Looks at a file's first records without using up a pipe. Under `strictQuotes`, an unclosed quote after some
 * records only ends the look: the format can be told from those, and the reading will report it.
 *
 * @param noteFault - Receives that fault. With it, stray quotes are reported too.
 */
export async function* peekBatches(
  body: Body,
  noteFault?: (fault: CommandError) => void,
): AsyncGenerator<Batch, void, undefined> {
  let hasRecords = body.start > 0;
  try {
    for await (const batch of readBatches(body, { peek: true, chunkSize: 1 << 16, warns: noteFault !== undefined })) {
      hasRecords = true;
      yield batch;
    }
  } catch (error) {
    if (!(hasRecords && error instanceof CommandError && error.code === "UNCLOSED_QUOTE")) throw error;
    noteFault?.(error);
  }
}

/** The body without its first records. */
export async function skipRecords(body: Body, count: number): Promise<Body> {
  let { start, firstLine } = body;
  for await (const batch of count === 0 ? [] : peekBatches(body)) {
    const taken = Math.min(batch.count, count);
    start += batch.startOf(taken) - batch.startOf(0);
    firstLine = batch.lineOf(taken);
    if ((count -= taken) === 0) break;
  }
  return { ...body, start, firstLine };
}

/** Goes through a file's records in constant memory. Each has a line end: the last is given one if it has none. */
export async function* readBatches(body: Body, pass: BatchPass): AsyncGenerator<Batch, void, undefined> {
  const { source, linePattern, strip } = body;
  const scanner = new RecordScanner(body, pass.capacity ?? BATCH_RECORDS, pass.warns ?? !pass.peek);
  const lookAhead = body.skipFooter ? new RecordScanner(body, BATCH_RECORDS, false) : undefined;
  let window = Buffer.alloc(0);
  let length = 0;
  let line = body.firstLine;

  function append(chunk: Buffer): void {
    if (length + chunk.length > window.length) {
      // Memory costs nothing until it is written, so a very long record gets at once all the room that it may need.
      const larger = Buffer.allocUnsafeSlow(
        Math.max(2 * (length + chunk.length), length > LONG_RECORD_BYTES ? MAX_RECORD_BYTES + LONG_RECORD_BYTES : 0),
      );
      window.copy(larger, 0, 0, length);
      window = larger;
    }
    length += chunk.copy(window, length);
  }

  /** Where the last `skipFooter` records of the window start. Blank ones at its very end are not counted. */
  function findFooter(end: number, isLast: boolean): number {
    if (lookAhead === undefined) return end;
    const starts: number[] = [];
    let filled = 0;
    for (let start = 0, next = line; ;) {
      const batch = lookAhead.scan(window, start, end, next, length - start, isLast);
      if (batch.count === 0) return starts[filled - body.skipFooter!] ?? 0;
      for (let record = 0; record < batch.count; record++) {
        starts.push(batch.startOf(record));
        if (!batch.isBlank(record)) filled = starts.length;
      }
      [start, next] = [batch.startOf(batch.count), batch.lineOf(batch.count)];
    }
  }

  function* takeRecords(end: number, isLast: boolean): Generator<Batch> {
    let start = 0;
    for (;;) {
      const batch = scanner.scan(window, start, end, line, length - start, isLast);
      if (batch.count === 0) break;
      if (batch.startOf(1) - start > MAX_RECORD_BYTES) {
        const problem = `the record is past the limit of ${MAX_RECORD_BYTES / 1e6} MB.`;
        throw faultAt({ file: source.name, line }, "RECORD_TOO_LONG", problem);
      }
      start = batch.startOf(batch.count);
      line = batch.lineOf(batch.count);
      if (linePattern !== undefined) splitByPattern(batch, linePattern, strip);
      yield batch;
    }
    window.copyWithin(0, start, length);
    length -= start;
  }

  let unfinished = 0;
  for await (const chunk of skipBytes(source.read(pass), body.start)) {
    append(chunk);
    // A long record is scanned again only when it has doubled, which keeps the work linear.
    if (length < 2 * unfinished && length <= MAX_RECORD_BYTES) continue;
    const end = findLastLineEnd(window, findEndOfText(window, length), false);
    await source.settleEncoding(window.subarray(0, end));
    yield* takeRecords(findFooter(end, false), false);
    unfinished = length;
  }
  length = findEndOfText(window, length);
  if (findLastLineEnd(window, length, true) < length) append(Buffer.from(body.lineEnd));
  await source.settleEncoding(window.subarray(0, length));
  yield* takeRecords(findFooter(length, true), true);
  if (length > 0) pass.onFooter?.(window.subarray(0, length));
}

/** The length of some bytes without the Ctrl-Z that ends them, or that is all of their last line. */
export function findEndOfText(bytes: Buffer, length: number): number {
  const isLineEnd = (at: number): boolean => bytes[at] === LF || bytes[at] === CR;
  let last = length;
  while (last > length - 2 && isLineEnd(last - 1)) last--;
  let end = last;
  while (bytes[end - 1] === CTRL_Z) end--;
  return end < last && (last === length || end === 0 || isLineEnd(end - 1)) ? end : length;
}
