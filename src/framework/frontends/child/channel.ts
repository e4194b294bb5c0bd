// The child's connection to the server: events go out, the request and answers come in, and the child ends when the server does.
import { spawn } from "node:child_process";
import { Socket } from "node:net";
import { interruption } from "../../util/describe-error.js";
import { fs } from "../../util/files.js";
import { CANCEL_GRACE_MS, EVENTS_FD, REQUEST_FD, SERVER_ALIVE_FD, splitLines, type ChildEvent } from "./messages.js";

/** Sends an event. It blocks, so that events leave a busy loop too, and a fast command waits for the server. */
export function send(event: ChildEvent): void {
  const bytes = Buffer.from(`${JSON.stringify(event)}\n`);
  try {
    for (let sent = 0; sent < bytes.length;) sent += fs.writeSync(EVENTS_FD, bytes, sent);
  } catch {
    // The server has gone, and `endWithServer` is about to end this process.
  }
}

/** Gives a function that waits for the server's next line. It rejects once the run is cancelled. */
export function listenToServer(): () => Promise<unknown> {
  const socket = new Socket({ fd: REQUEST_FD, readable: true, writable: false });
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

/**
 * Cancels this run, as the server's Cancel would, if the server is killed. Another process waits for that, since the
 * command may never yield, or may end before the rest of its group. It is a shell, which starts in a millisecond.
 */
export function endWithServer(): void {
  // Windows itself ends a process's children with it.
  if (process.platform === "win32") return;
  const script = `trap '' INT; read -r line; kill -INT 0; sleep ${CANCEL_GRACE_MS / 1000}; kill -KILL 0`;
  spawn("/bin/sh", ["-c", script], { stdio: [SERVER_ALIVE_FD, "ignore", "ignore"], env: {} })
    .on("error", () => undefined)
    .unref();
}
