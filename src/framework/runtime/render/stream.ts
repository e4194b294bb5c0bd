import { isAsyncIterable } from "../../util/cells.js";
import type { ListWriter } from "./list-writers.js";
import { Output } from "./output.js";

export interface Pace {
  /** How long items may wait before they are written, in milliseconds. */
  readonly delay: number;
  /** How much may wait before it is written. */
  readonly size: number;
  /** How many writes are made without waiting. */
  readonly prompt: number;
  /** Whether the next item is made while the last is still being written. */
  readonly overlaps?: boolean;
}

/**
 * Feeds a sequence to a writer, taking no more than the reader keeps up with. However it stops (a closed pipe, Ctrl-C,
 * an error), leaving the loop closes the iterator, so its `finally` runs.
 */
export async function streamItems(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  writer: ListWriter,
  output: Output,
  { delay, size, prompt, overlaps }: Pace,
  signal: AbortSignal,
): Promise<void> {
  // Counted from the first item, so that a slow start does not leave one row to decide a table's widths.
  let due: number | undefined;
  let writes = 0;
  let writing = Promise.resolve();
  const isDue = (): boolean =>
    Date.now() >= (due ??= Date.now() + delay) || output.size >= (writes < prompt ? 1 : size);
  const drain = async (): Promise<void> => {
    writes++;
    if (output.size < size) writer.settle();
    await writing;
    writing = output.flush();
    // A write that fails meanwhile is reported when it is next awaited.
    await (overlaps ? void writing.catch(() => undefined) : writing);
    // A write may complete without a turn of the event loop, and Ctrl-C is only seen in one.
    await new Promise(setImmediate);
    signal.throwIfAborted();
    due = Date.now() + delay;
  };
  // For items that wait while the producer does. A failed write shows again at the next flush.
  const timer = setInterval(() => {
    if (due === undefined || Date.now() < due) return;
    writer.settle();
    output.flush().catch(() => undefined);
  }, 50).unref();

  try {
    if (isAsyncIterable(items)) {
      for await (const item of items) {
        writer.push(item);
        if (isDue()) await drain();
        else if (overlaps) await writing;
      }
    } else {
      for (const item of items) {
        writer.push(item instanceof Promise ? await item : item);
        if (isDue()) await drain();
      }
    }
    signal.throwIfAborted();
    writer.end();
  } catch (error) {
    writer.end({ error });
    await output.flush().catch(() => undefined);
    throw error;
  } finally {
    clearInterval(timer);
  }
  await output.flush();
}

/**
 * JSON is held back longer, so that an early failure prints the error object alone. A person sees the first lines as
 * they come, since no timer can write them while a generator works without awaiting.
 */
export function choosePace(isJson: boolean, isTerminal = false): Pace {
  if (isJson) return { delay: 2000, size: 16 * Output.LARGE, prompt: 0 };
  return { delay: 50, size: Output.LARGE, prompt: isTerminal ? 500 : 0 };
}
