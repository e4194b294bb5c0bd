// How a result leaves the child: in small pieces, so that the server never holds or parses the whole of it.
import type { ListWriter } from "../../runtime/render/list-writers.js";
import { Output, type Sink } from "../../runtime/render/output.js";
import { declaredColumns, isSequence, renderResult } from "../../runtime/render/render.js";
import { choosePace, streamItems } from "../../runtime/render/stream.js";
import type { Io } from "../../runtime/run/frontend.js";
import { asRecord, simplify, toJson } from "../../util/cells.js";
import { interruption } from "../../util/describe-error.js";
import { send } from "./channel.js";
import { CANCEL_GRACE_MS } from "./messages.js";

/** Stands for the page, which like a terminal is read by a person. Its width fits a laptop's screen. */
export const PAGE: Sink = { isTerminal: true, width: 72, write: async (data) => sendBytes("text", data) };

/** Sends a result for a program: a sequence as rows, text and bytes as they are, and all else as JSON. */
export async function sendData(result: unknown, io: Io): Promise<void> {
  const value = isSequence(result) ? result : simplify(result);
  if (isSequence(value)) await sendRows(value, io.watchInterrupt(CANCEL_GRACE_MS));
  else if (typeof value === "string" || value instanceof Uint8Array) sendBytes("text", value);
  else if (value !== undefined) sendBytes("json", `${toJson(result)}\n`);
}

/** Sends what a command presents, and the data behind it too. */
export async function sendShown(shown: unknown, result: unknown, io: Io): Promise<void> {
  // `present` has used an iterator up.
  const isData = isSequence(result)
    ? Array.isArray(result) || result instanceof Set
    : typeof simplify(result) === "object" && !(result instanceof Uint8Array);
  const isRedrawn = shown !== result && isData;
  const isLines = isRedrawn && Array.isArray(shown) && shown.every((line) => typeof line === "string");
  if (!isLines && (isSequence(shown) || isSequence(simplify(shown)))) {
    if (isRedrawn) sendBytes("json", `${toJson(result)}\n`);
    return sendData(shown, io);
  }
  await renderResult(shown, new Output({ ...PAGE, isTerminal: false }), {
    format: undefined,
    rawCells: false,
    isTerminal: false,
    paint: (_style, text) => text,
    signal: () => io.watchInterrupt(CANCEL_GRACE_MS),
  });
  if (isData) await sendData(result, io);
}

function sendBytes(kind: "json" | "text", data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.length);
  for (let start = 0; start < bytes.length; start += Output.LARGE)
    send({ kind, base64: bytes.toString("base64", start, start + Output.LARGE) });
}

async function sendRows(items: Iterable<unknown> | AsyncIterable<unknown>, signal: AbortSignal): Promise<void> {
  let columns: Set<string> | undefined;
  let sentCount = -1;
  let hasBytes = false;
  const write = async (lines: string | Uint8Array): Promise<void> => {
    columns ??= new Set(declaredColumns(items));
    send({ kind: "rows", lines: String(lines), ...(columns.size > sentCount ? { columns: [...columns] } : {}) });
    sentCount = columns.size;
  };
  const output = new Output({ isTerminal: false, width: undefined, write });
  const push: ListWriter["push"] = (item) => {
    if (item instanceof Uint8Array) {
      hasBytes = true;
      return sendBytes("text", item);
    }
    columns ??= new Set(declaredColumns(items));
    for (const key of Object.keys(asRecord(simplify(item)) ?? {})) columns.add(key);
    output.add(`${toJson(item)}\n`);
  };
  const writer = { push, settle: () => undefined, end: () => undefined };
  await streamItems(items, writer, output, choosePace(false), signal).catch((error: unknown) => {
    throw signal.aborted ? interruption() : error;
  });
  // An empty sequence is a result too, and may have a header.
  if (!output.hasWritten && !hasBytes) await write("");
}
