import type { ChildProcess } from "node:child_process";

/** Options for `spawn`: a group of its own, which can be ended as a whole, and no terminal on which to prompt. */
export const OWN_GROUP = { detached: process.platform !== "win32", windowsHide: true } as const;

/** Signals a child that was started with `OWN_GROUP`, and all that it started. */
export function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (process.platform === "win32") child.kill(signal);
    else if (child.pid !== undefined) process.kill(-child.pid, signal);
  } catch {
    // The group has ended already.
  }
}
