// The timed jobs. Each tool has a destination of its own, on the same disk as the source, with a warm cache.
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { MYTOOL, race, report, scratchFolder, timeProcess, type Comparison, type Contender } from "../measure.js";
import { checkCopy, flushDisks, nameFile, writeTree } from "./tree.js";

const FILES = 90_000;

type Tool = "mytool" | "status" | "rsync" | "rclone";

interface Job {
  readonly name: string;
  readonly fill: (source: string) => void;
  /** Runs, untimed, before each run. */
  readonly prepare: (source: string, destination: string) => void;
  /** Whether each destination is first made a copy. */
  readonly startsFull: boolean;
  readonly rounds: number;
  readonly goal: number;
  readonly goalWithStatus?: number;
}

function describeTools(root: string): Partial<Record<Tool, readonly string[]>> {
  const [source, at] = [join(root, "source"), (tool: Tool) => join(root, tool)];
  const hasRclone = spawnSync("rclone", ["version"]).status === 0;
  return {
    mytool: [...MYTOOL, "sync", source, at("mytool")],
    status: [...MYTOOL, "sync", source, at("status"), "--file-date", `${at("status")}.txt`],
    rsync: ["rsync", "-a", "--delete", `${source}/`, at("rsync")],
    ...(hasRclone && { rclone: ["rclone", "sync", "--config", "", source, at("rclone")] }),
  };
}

function timeJob({ name, fill, prepare, startsFull, rounds, goal, goalWithStatus }: Job): void {
  const root = scratchFolder();
  const source = join(root, "source");
  mkdirSync(source);
  fill(source);
  const contenders: Record<string, Contender> = {};
  for (const [tool, argv] of Object.entries(describeTools(root))) {
    const destination = join(root, tool);
    mkdirSync(destination);
    if (startsFull) timeProcess({ argv });
    contenders[tool] = { argv, prepare: () => (prepare(source, destination), flushDisks()) };
  }
  const { mytool = NaN, status = NaN, rsync = NaN, rclone } = race(contenders, rounds, startsFull ? 1 : 0);
  const rows: Comparison[] = [
    { job: name, ours: mytool, peer: "rsync", theirs: rsync, goal },
    { job: `${name}, with a status file`, ours: status, peer: "rsync", theirs: rsync, goal: goalWithStatus },
  ];
  report(rclone === undefined ? rows : [...rows, { job: name, ours: mytool, peer: "rclone", theirs: rclone }]);
  for (const tool of ["mytool", "status"]) checkCopy(source, join(root, tool));
  rmSync(root, { recursive: true });
}

const fillWithTree = (source: string): void => writeTree(source, FILES);

export function timeUnchanged(): void {
  const prepare = (): void => undefined;
  timeJob({
    name: "nothing changed",
    fill: fillWithTree,
    prepare,
    startsFull: true,
    rounds: 5,
    goal: 1,
    goalWithStatus: 0.7,
  });
}

export function timeChanged(): void {
  // One file in every folder, once a round: the hardest spread for a status file.
  const prepare = (source: string, destination: string): void => {
    if (!destination.endsWith("mytool")) return;
    for (let index = 7; index < FILES; index += 100) appendFileSync(join(source, nameFile(index)), "changed\n");
  };
  timeJob({ name: "1% changed", fill: fillWithTree, prepare, startsFull: true, rounds: 5, goal: 1, goalWithStatus: 1 });
}

export function timeFirstCopy(): void {
  // The last copy is set aside, not deleted: ext4 is many times slower to make files where it has just freed some.
  let copies = 0;
  const prepare = (_: string, destination: string): void => {
    renameSync(destination, `${destination}-${copies++}`);
    startAfresh(destination);
  };
  timeJob({ name: "first copy", fill: fillWithTree, prepare, startsFull: false, rounds: 3, goal: 1.1 });
}

export function timeLargeFile(): void {
  const fill = (source: string): void => {
    const block = randomBytes(100_000_000);
    for (let count = 0; count < 20; count++) appendFileSync(join(source, "large"), block);
  };
  const prepare = (_: string, destination: string): void => startAfresh(destination);
  timeJob({ name: "one file of 2 GB", fill, prepare, startsFull: false, rounds: 3, goal: 1 });
}

function startAfresh(destination: string): void {
  for (const path of [destination, `${destination}.txt`]) rmSync(path, { recursive: true, force: true });
  mkdirSync(destination);
}
