// How a result leaves the child: in small pieces, so that the server never holds or parses the whole of it.
import { Output, type Sink } from "../../runtime/render/output.js";
import { declaredColumns, isSequence, isTextStream, renderResult } from "../../runtime/render/render.js";
import { choosePace, streamItems } from "../../runtime/render/stream.js";
import type { CommandResult, Io } from "../../runtime/run/frontend.js";
import { asRecord, isIterable, simplify, toJson } from "../../util/cells.js";
import { interruption } from "../../util/describe-error.js";
import { escapeControls } from "../../util/escape.js";
import { applyStyleMarks, removeStyleMarks } from "../../util/style.js";
import { formatBytes } from "../../util/units.js";
import { send } from "./channel.js";
import { CANCEL_GRACE_MS, type RowSet } from "./messages.js";
import { isIterator, observeItems } from "./observe-items.js";
import { RowSender } from "./rows.js";

type Sequence = Iterable<unknown> | AsyncIterable<unknown>;

/** A plot of a billion values needs no memory in a terminal. Here it goes on, and only the start of its data is kept. */
const MAX_OBSERVED_BYTES = 400e6;
/** A longer text is shown without its styles. */
const MAX_STYLED_LENGTH = 30_000;
/** How deep in an object a list of numbers is looked for. */
const MAX_FIGURE_DEPTH = 3;

/** Stands for the page, which like a terminal is read by a person. */
export function createPageSink(width: number): Sink {
  return { isTerminal: true, width, write: async (data) => sendBytes("text", data) };
}

/** Sends a result for a program: a sequence as rows, text and bytes as they are, and all else as JSON. */
export async function sendData(result: unknown, io: Io): Promise<void> {
  const value = unwrap(result);
  if (isSequence(value)) await sendItems(value, createSender(value, "returned", false), io);
  else if (typeof value === "string" || value instanceof Uint8Array) sendBytes("text", value);
  else if (value !== undefined) sendBytes("json", `${toJson(result)}\n`);
}

/** Sends a result for a person: what the command's `present` makes of it, and also the data, for the downloads. */
export async function sendPresented({ value: result, present }: CommandResult, io: Io): Promise<void> {
  const value = unwrap(result);
  if (!isSequence(value)) return sendSingleValue(result, await present(result), io);
  if (value === result && !isCollection(value)) return sendLazyItems(value, present, io);
  const shown = await present(result);
  if (shown !== result) await sendPresentation(shown, io);
  await sendItems(value, createSender(value, "returned"), io);
}

async function sendSingleValue(result: unknown, shown: unknown, io: Io): Promise<void> {
  const value = unwrap(result);
  await (shown === result ? sendAsText(result, io) : sendPresentation(shown, io));
  const isTheText = shown === result && typeof value !== "object";
  if (value === undefined || value instanceof Uint8Array || isTheText) return;
  const json = toJson(result);
  sendBytes("json", `${json}\n`);
  const figures = listFigures(JSON.parse(json));
  if (figures.length > 0) await sendItems(figures, createSender(figures, "figures"), io);
}

/** The items of a sequence that `present` may use up are sent as it reads them. */
async function sendLazyItems(items: Sequence, present: CommandResult["present"], io: Io): Promise<void> {
  const sender = createSender(items, "returned");
  const warn = (cause: string): void => {
    const text = `${cause}, so the table, the chart and the downloads hold only the first ${sender.count.toLocaleString("en")}.`;
    send({ kind: "message", level: "warning", text });
  };
  // A collection starts again from its first item. An iterator goes on from where `present` left it.
  const isRereadable = isIterable(items) && !isIterator(items);
  let isFull = false;
  const observation = observeItems(items, (item) => {
    if (isFull || item instanceof Uint8Array || isTextStream(items)) return;
    isFull = sender.length > MAX_OBSERVED_BYTES;
    if (!isFull) sender.push(item);
  });
  try {
    const shown = await present(observation.sequence);
    if (shown === observation.sequence) {
      observation.stop();
      return await sendItems(items, sender, io, { skip: isRereadable ? sender.count : 0 });
    }
    await sendPresentation(shown, io);
    observation.stop();
    if (observation.progress === "unread") {
      if (isRereadable) await sendItems(items, sender, io);
    } else if (isFull) warn(`The items pass ${formatBytes(MAX_OBSERVED_BYTES)}`);
    // To read on would run code that a terminal does not run, and that may write, or never end.
    else if (observation.progress === "partial") warn("The command did not read all of its items");
    else if (sender.count === 0) sender.end();
  } finally {
    sender.flush();
  }
}

/** Sends what `present` made. Its strings are lines of text, and its objects are the rows of a table. */
async function sendPresentation(shown: unknown, io: Io): Promise<void> {
  const items = unwrap(shown);
  const lines = typeof items === "string" ? [items.replace(/\n$/, "")] : items;
  if (Array.isArray(lines) && lines.every((line) => typeof line === "string")) {
    const marked = lines.map((line) => `${line}\n`).join("");
    const text = removeStyleMarks(marked);
    const isStyled = text !== marked && text.length <= MAX_STYLED_LENGTH;
    send({ kind: "presented", ...(isStyled && { styled: applyStyleMarks(escapeControls(marked)) }) });
    return sendBytes("text", text);
  }
  send({ kind: "presented" });
  if (items instanceof Uint8Array) return sendBytes("text", items);
  // Anywhere else a style is dropped.
  if (!isSequence(items)) return sendAsText(shown, io, (text) => removeStyleMarks(String(text)));
  await sendItems(items, createSender(items, "presented"), io, { hasLines: true });
}

function sendAsText(value: unknown, io: Io, clean = (data: string | Uint8Array) => data): Promise<void> {
  const sink: Sink = { isTerminal: false, width: undefined, write: (data) => io.stdout.write(clean(data)) };
  return renderResult(value, new Output(sink), {
    format: undefined,
    rawCells: false,
    isTerminal: false,
    paint: (_style, text) => text,
    signal: () => io.watchInterrupt(CANCEL_GRACE_MS),
  });
}

interface ItemOptions {
  /** Whether a string is a line of text, rather than a row. */
  readonly hasLines?: boolean;
  /** How many of the first items were sent already. */
  readonly skip?: number;
}

/** Reads a sequence to its end. Bytes among its items, and the pieces of a stream of text, are sent as text. */
async function sendItems(
  items: Sequence,
  sender: RowSender,
  io: Io,
  { hasLines, skip = 0 }: ItemOptions = {},
): Promise<void> {
  const isText = isTextStream(items);
  let [count, text] = [0, ""];
  const flush = (): void => {
    sendBytes("text", removeStyleMarks(text));
    text = "";
    sender.flush();
  };
  const writer = {
    push(item: unknown): void {
      if (++count <= skip) return;
      if (item instanceof Uint8Array || isText) {
        flush();
        sendBytes("text", item as Uint8Array | string);
      } else if (!hasLines || typeof item !== "string") sender.push(item);
      else if ((text += `${item}\n`).length >= Output.LARGE) flush();
    },
    settle: flush,
    end: (failure?: unknown) => (count === 0 && failure === undefined ? sender.end() : flush()),
  };
  const signal = io.watchInterrupt(CANCEL_GRACE_MS);
  // The sender does its own writing, so this output stays empty.
  await streamItems(items, writer, new Output(io.stdout), choosePace(false), signal).catch((error: unknown) => {
    throw signal.aborted ? interruption() : error;
  });
}

function createSender(items: Sequence, set: RowSet, isForTable = true): RowSender {
  return new RowSender(send, { set, isForTable, listColumns: () => declaredColumns(items) });
}

function sendBytes(kind: "json" | "text", data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.length);
  for (let start = 0; start < bytes.length; start += Output.LARGE)
    send({ kind, base64: bytes.toString("base64", start, start + Output.LARGE) });
}

/** The value, or what its `toJSON` makes of it. */
function unwrap(result: unknown): unknown {
  return isSequence(result) ? result : simplify(result);
}

/** Whether a sequence is known to hold its items, so that it can be read after `present` has read it. */
function isCollection(items: Sequence): boolean {
  return Array.isArray(items) || items instanceof Set || ArrayBuffer.isView(items);
}

/** The rows to chart for a result that is one object: its longest list with numbers, or else its numbers by name. */
export function listFigures(data: unknown): readonly unknown[] {
  const listLeaves = (value: unknown, name: string, depth: number): { name: string; value: unknown }[] => {
    const record = depth < MAX_FIGURE_DEPTH ? asRecord(value) : undefined;
    if (record === undefined) return [{ name, value }];
    return Object.entries(record).flatMap(([key, inner]) =>
      listLeaves(inner, name ? `${name}.${key}` : key, depth + 1),
    );
  };
  const holdsNumber = (value: unknown): boolean =>
    typeof value === "number" || (typeof value === "object" && Object.values(value ?? {}).some(holdsNumber));
  const leaves = asRecord(data) === undefined ? [] : listLeaves(data, "", 0);
  const lists = leaves.flatMap(({ value }) => (Array.isArray(value) && value.length > 1 ? [value as unknown[]] : []));
  const [longest] = lists.filter((list) => list.some(holdsNumber)).sort((a, b) => b.length - a.length);
  return longest ?? leaves.filter(({ value }) => typeof value === "number");
}
