import { CommandError } from "mytool";
import type { Pass } from "../input/byte-source.js";
import { skipBytes, type TextSource } from "../input/text-source.js";
import { faultAt } from "../messages.js";
import { Batch, findLastLineEnd, MAX_RECORD_BYTES, type Dialect } from "./batch.js";
import { splitByPattern } from "./match-lines.js";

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
}

/**
 * Looks at a file's first records without using up a pipe. An unclosed quote after some records only ends the look:
 * the format can be told from those, and the reading will report it.
 */
export async function* peekBatches(
  body: Body,
  noteFault?: (fault: CommandError) => void,
): AsyncGenerator<Batch, void, undefined> {
  let hasRecords = body.start > 0;
  try {
    for await (const batch of readBatches(body, { peek: true, chunkSize: 1 << 16 })) {
      hasRecords = true;
      yield batch;
    }
  } catch (error) {
    if (!(hasRecords && error instanceof CommandError && error.code === "UNCLOSED_QUOTE")) throw error;
    noteFault?.(error);
  }
}

/** Goes through a file's records in constant memory. Each has a line end: the last is given one if it has none. */
export async function* readBatches(body: Body, pass: Pass): AsyncGenerator<Batch, void, undefined> {
  const { source, linePattern, strip } = body;
  const batch = new Batch(source.name, body.dialect, strip && linePattern === undefined);
  let window = Buffer.alloc(0);
  let length = 0;
  let line = body.firstLine;

  function append(chunk: Buffer): void {
    if (length + chunk.length > window.length) {
      const larger = Buffer.allocUnsafeSlow(2 * (length + chunk.length));
      window.copy(larger, 0, 0, length);
      window = larger;
    }
    length += chunk.copy(window, length);
  }

  function* takeRecords(end: number, isLast: boolean): Generator<Batch> {
    let start = 0;
    for (;;) {
      batch.scan(window, start, end, source.encoding.codec, line);
      const fault = batch.findFault(length - start, isLast);
      if (fault !== undefined) throw fault;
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
    const end = findLastLineEnd(window, length, false);
    await source.settleEncoding(window.subarray(0, end));
    yield* takeRecords(end, false);
    unfinished = length;
  }
  if (findLastLineEnd(window, length, true) < length) append(Buffer.from(body.lineEnd));
  await source.settleEncoding(window.subarray(0, length));
  yield* takeRecords(length, true);
}
