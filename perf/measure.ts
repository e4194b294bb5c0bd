// What every benchmark shares: whole processes timed in turn, and a report of ratios against their goals.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const MYTOOL = [process.execPath, resolve("bin/run.js")] as const;

export interface Contender {
  readonly argv: readonly string[];
  readonly cwd?: string;
  /** Runs, untimed, before each timed run. */
  readonly prepare?: () => void;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** Runs a process to its end with stdout thrown away, and gives the seconds it took. A failure throws. */
export function timeProcess({ argv: [program = "", ...words], cwd, prepare }: Contender): number {
  prepare?.();
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, words, { cwd, stdio: ["ignore", "ignore", "pipe"] });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${program} ${words.join(" ")} failed: ${error?.message ?? String(stderr)}`);
  return seconds;
}

/** From this many rounds on, the order of the contenders is drawn anew for each round. */
const ROUNDS_TO_SHUFFLE = 20;

/**
 * Median seconds of each contender. They take turns, so that a drift in the machine's speed falls on all alike. In a
 * fixed order, a short process can get the same core, or follow the same heavy peer, in every round.
 */
export function race<Name extends string>(
  contenders: Record<Name, Contender>,
  rounds: number,
  warmUps = 1,
): Record<Name, number> {
  const entries = (Object.entries(contenders) as [Name, Contender][]).map(([name, contender]) => ({
    name,
    contender,
    times: [] as number[],
  }));
  for (let round = 0; round < warmUps + rounds; round++) {
    const waiting = [...entries];
    while (waiting.length > 0) {
      const next = rounds < ROUNDS_TO_SHUFFLE ? 0 : Math.floor(Math.random() * waiting.length);
      for (const { contender, times } of waiting.splice(next, 1)) times.push(timeProcess(contender));
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times.slice(warmUps))])) as Record<
    Name,
    number
  >;
}

export interface Comparison {
  readonly job: string;
  readonly ours: number;
  readonly peer: string;
  readonly theirs: number;
  /** The greatest acceptable ratio. Without it, the row is only shown. */
  readonly goal?: number;
}

/** Prints a Markdown table of ratios. A missed goal sets exit code 1. */
export function report(rows: readonly Comparison[], format: (value: number) => string = formatSeconds): void {
  console.log(`\n${cpus()[0]?.model ?? "unknown processor"}, ${cpus().length} cores, Node ${process.version}\n`);
  console.log("| job | mytool | peer | peer's figure | ratio | goal |\n|---|---|---|---|---|---|");
  for (const { job, ours, peer, theirs, goal } of rows) {
    const missed = goal !== undefined && !(ours / theirs <= goal);
    if (missed) process.exitCode = 1;
    const verdict = goal === undefined ? "" : `${goal}${missed ? " MISSED" : ""}`;
    console.log(
      `| ${job} | ${format(ours)} | ${peer} | ${format(theirs)} | ${(ours / theirs).toFixed(2)} | ${verdict} |`,
    );
  }
}

function formatSeconds(seconds: number): string {
  const [scale, unit] =
    seconds >= 1 ? [1, "s"] : seconds >= 1e-3 ? [1e3, "ms"] : seconds >= 1e-6 ? [1e6, "µs"] : [1e9, "ns"];
  return `${(seconds * scale).toPrecision(3)} ${unit}`;
}

const scratchFolders: string[] = [];
process.on("exit", () => scratchFolders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A temporary folder that goes when the benchmark ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "mytool-perf-"));
  scratchFolders.push(folder);
  return folder;
}
