import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { run } from "./cli.js";

const PATIENCE = { timeout: 60_000, interval: 50 };

/** A zombie has ended, though nothing has collected it yet. */
const isAlive = (pid: number) => /^\s*[^Z\s]/.test(run("ps", ["-o", "stat=", "-p", String(pid)]).stdout);

/** Waits for the kitchen's `spin` to start, and gives a function that waits for its two processes to end. */
export async function watchSpin(folder: string): Promise<() => Promise<void>> {
  const file = join(folder, "pids.json");
  await expect.poll(() => existsSync(file) && readFileSync(file, "utf8"), PATIENCE).toMatch(/]$/);
  const pids: number[] = JSON.parse(readFileSync(file, "utf8"));
  rmSync(file);
  expect(pids.filter(isAlive)).toHaveLength(2);
  return () => expect.poll(() => pids.filter(isAlive), PATIENCE).toEqual([]);
}
