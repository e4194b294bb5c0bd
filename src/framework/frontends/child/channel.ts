// The child's end of its tie to the server.
import { Socket } from "node:net";
import { interruption } from "../../util/describe-error.js";
import { fs } from "../../util/files.js";
import { EVENTS_FD, ORDERS_FD, splitLines, type ChildEvent } from "./messages.js";

/** It blocks, so that a busy loop is still heard, and a fast command waits for the server. */
export function send(event: ChildEvent): void {
  const bytes = Buffer.from(`${JSON.stringify(event)}\n`);
  try {
    for (let sent = 0; sent < bytes.length;) sent += fs.writeSync(EVENTS_FD, bytes, sent);
  } catch {
    // The server has gone, and `endWithServer` is about to end this process.
  }
}

/** Gives a function that waits for the server's next line. It rejects once the run is cancelled. */
export function openOrders(): () => Promise<unknown> {
  const socket = new Socket({ fd: ORDERS_FD, readable: true, writable: false });
  const waiting: ((line: string | undefined) => void)[] = [];
  let isClosed = false;
  const receive = (line: string): void => {
    waiting.shift()?.(line);
    // Only a wait keeps the process alive.
    if (waiting.length === 0) socket.unref();
  };
  socket.setEncoding("utf8").on("data", splitLines(receive));
  socket.on("error", () => undefined);
  socket.on("close", () => {
    isClosed = true;
    for (const resolve of waiting.splice(0)) resolve(undefined);
  });
  return async () => {
    socket.ref();
    const line = isClosed ? undefined : await new Promise<string | undefined>((resolve) => waiting.push(resolve));
    if (line === undefined) throw interruption();
    return JSON.parse(line) as unknown;
  };
}
