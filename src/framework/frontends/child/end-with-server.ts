import { spawn } from "node:child_process";
import { Worker } from "node:worker_threads";
import { CANCEL_GRACE_MS } from "./messages.js";

/** Does what the server's Cancel would. It is a process of its own, as the child may end before the rest of its group. */
const CANCEL_GROUP = `
  process.on("SIGINT", () => {});
  process.kill(0, "SIGINT");
  setTimeout(() => process.kill(0, "SIGKILL"), ${CANCEL_GRACE_MS});`;

/** Cancels this run if the server is killed. A thread keeps the watch, since the command may never yield. */
export function endWithServer(serverPid: number): void {
  // There, the system ends a process's children with it.
  if (process.platform === "win32") return;
  const watch = `
    const timer = setInterval(() => {
      if (process.ppid === ${serverPid}) return;
      clearInterval(timer);
      require("node:child_process").spawn(process.execPath, ["-e", ${JSON.stringify(CANCEL_GROUP)}], { stdio: "ignore" });
    }, 250);`;
  new Worker(watch, { eval: true, execArgv: [], env: {} }).on("error", () => undefined).unref();
  // The command may end before the thread has looked.
  process.on("exit", () => {
    if (process.ppid !== serverPid) spawn(process.execPath, ["-e", CANCEL_GROUP], { stdio: "ignore", env: {} });
  });
}
