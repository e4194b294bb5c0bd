import { execFileSync, fork, type ChildProcess } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { SyncOperation, SyncOptions } from "mytool/sync";
import { afterAll } from "vitest";
import { hasProgram } from "../../../support/cli.js";

export const hasFakeDrive = process.platform === "linux" && hasProgram("g++");

export const ENGINES = ["addon", "TypeScript"] as const;

interface Behaviour {
  /** The folder that behaves so. By default, the destination. */
  root?: string;
  quirks?: string;
  failAt?: number;
  killAt?: number;
}

interface DriveRun {
  operations: SyncOperation[];
  messages: string[];
  error?: string;
  wasKilled?: boolean;
  /** Each call made on the drive, as its name and its path. */
  calls: string[];
}

let library: string | undefined;
const children = new Map<string, ChildProcess>();
afterAll(() => children.forEach((child) => child.kill()));

function findChild(engine: string): ChildProcess {
  if (library === undefined) {
    // Not beside the trees, as /dev/shm may forbid running what is in it.
    library = join(process.env.XDG_CACHE_HOME!, "..", "fake-drive.so");
    const source = join(import.meta.dirname, "fake-drive.cc");
    execFileSync("g++", ["-std=c++17", "-w", "-U_FORTIFY_SOURCE", "-shared", "-fPIC", source, "-o", library, "-ldl"]);
  }
  const env = { LD_PRELOAD: library, UV_USE_IO_URING: "0", MYTOOL_NO_NATIVE: engine === "addon" ? "" : "1" };
  const child = children.get(engine) ?? fork(join(import.meta.dirname, "drive-child.js"), { env, execArgv: [] });
  children.set(engine, child);
  return child;
}

/** Syncs in a process where a folder behaves as fake-drive.cc describes. */
export async function syncOnDrive(
  engine: (typeof ENGINES)[number],
  { s, d }: { s: string; d: string },
  options: SyncOptions,
  { root = d, quirks = "", failAt = 0, killAt = 0 }: Behaviour = {},
): Promise<DriveRun> {
  const child = findChild(engine);
  const log = `${library}.log`;
  writeFileSync(log, "");
  const settings = {
    DRIVE_ROOT: root,
    DRIVE_QUIRKS: quirks,
    DRIVE_FAIL_AT: failAt,
    DRIVE_KILL_AT: killAt,
    DRIVE_LOG: log,
  };
  const answer = await new Promise<Omit<DriveRun, "calls">>((resolve) => {
    child.removeAllListeners("exit").once("message", resolve);
    child.once("exit", (code, signal) => {
      children.delete(engine);
      resolve({ operations: [], messages: [], wasKilled: signal === "SIGKILL", error: `ended: ${signal ?? code}` });
    });
    child.send({ source: s, destination: d, options, settings });
  });
  return { ...answer, calls: readFileSync(log, "utf8").split("\n").slice(0, -1) };
}
