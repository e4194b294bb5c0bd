// The child's connection to the server: events go out, orders come in, and the child ends when the server does.
import { spawn } from "node:child_process";
import { Socket } from "node:net";
import { Worker } from "node:worker_threads";
import { interruption } from "../../util/describe-error.js";
import { fs } from "../../util/files.js";
import { CANCEL_GRACE_MS, EVENTS_FD, ORDERS_FD, splitLines, type ChildEvent } from "./messages.js";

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

/**
 * Does what the server's Cancel would. It is a process of its own, as the child may end before the rest of its group,
 * and a shell, as `process.execPath` is no Node in a single executable.
 */
const CANCEL_GROUP = `trap '' INT; kill -INT 0; sleep ${CANCEL_GRACE_MS / 1000}; kill -KILL 0`;

/** Cancels this run if the server is killed. A worker thread watches for that, since the command may never yield. */
export function endWithServer(serverPid: number): void {
  // Windows itself ends a process's children with it.
  if (process.platform === "win32") return;
  const watch = `
    const timer = setInterval(() => {
      if (process.ppid === ${serverPid}) return;
      clearInterval(timer);
      require("node:child_process").spawn("/bin/sh", ["-c", ${JSON.stringify(CANCEL_GROUP)}], { stdio: "ignore" });
    }, 250);`;
  new Worker(watch, { eval: true, execArgv: [], env: {} }).on("error", () => undefined).unref();
  // The command may end before the thread's next check.
  process.on("exit", () => {
    if (process.ppid !== serverPid) spawn("/bin/sh", ["-c", CANCEL_GROUP], { stdio: "ignore", env: {} });
  });
}
