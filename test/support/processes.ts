import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { run } from "./cli.js";

const PATIENCE = { timeout: 60_000, interval: 20 };

/** A zombie has ended, though nothing has collected it yet. */
function isAlive(pid: number): boolean {
  if (process.platform !== "linux") return /^\s*[^Z\s]/.test(run("ps", ["-o", "stat=", "-p", String(pid)]).stdout);
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** Waits for the kitchen's `spin` to start, and gives a function that waits for its two processes to end. */
export async function watchSpin(folder: string): Promise<() => Promise<void>> {
  const file = join(folder, "pids.json");
  const pids = await vi.waitFor((): number[] => JSON.parse(readFileSync(file, "utf8")), PATIENCE);
  rmSync(file);
  expect(pids.filter(isAlive)).toHaveLength(2);
  return () => vi.waitFor(() => expect(pids.filter(isAlive)).toEqual([]), PATIENCE);
}
