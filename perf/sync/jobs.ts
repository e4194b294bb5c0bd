// The timed jobs. Each tool has a destination of its own, on the same disk as the source, with a warm cache.
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import {
  appendFileSync,
  closeSync,
  existsSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { MYTOOL, race, report, scratchFolder, timeProcess, type Comparison, type Contender } from "../measure.js";
import { checkCopy, FILES, findSharedRoot, flushDisks, nameFile } from "./tree.js";

type Tool = "mytool" | "status" | "rsync" | "rclone" | "cp";

interface Job {
  readonly name: string;
  /** Writes the job's own source. Without it, the job runs on the shared tree. */
  readonly fill?: (source: string) => void;
  /** Starts the names of the destinations, where they must be apart from those of the other jobs on the shared tree. */
  readonly prefix?: string;
  /** Runs, untimed, before each run. mytool's is the first of each round. */
  readonly prepare?: (source: string, destination: string, tool: Tool) => void;
  /** Whether each destination is a copy at the start. If not, rclone is timed only once, as it is slow. */
  readonly startsFull: boolean;
  /** More flags for a tool. With null, the tool is left out, as `cp` is by default. */
  readonly flags?: Partial<Record<Tool, readonly string[] | null>>;
  readonly rounds: number;
  readonly goal?: number;
  readonly goalWithStatus?: number;
  /** The most bytes that mytool may write in one run. With it, the bytes of each tool are shown too. */
  readonly mostBytes?: number;
}

function describeTools(root: string, { prefix = "", flags }: Job): [Tool, readonly string[]][] {
  const [source, at] = [join(root, "source"), (tool: Tool) => join(root, prefix + tool)];
  const commands: [Tool, readonly string[]][] = [
    ["mytool", [...MYTOOL, "sync", source, at("mytool")]],
    ["status", [...MYTOOL, "sync", source, at("status"), "--file-date", `${at("status")}.txt`]],
    ["rsync", ["rsync", "-a", "--delete", `${source}/`, at("rsync")]],
    ["rclone", ["rclone", "sync", "--config", "", source, at("rclone")]],
    ["cp", ["cp", "-a", `${source}/.`, at("cp")]],
  ];
  const hasRclone = spawnSync("rclone", ["version"]).status === 0;
  if (!hasRclone) console.error("rclone is not installed, so it is left out.");
  return commands.flatMap(([tool, argv]) => {
    const more = { cp: null, ...flags, ...(!hasRclone && { rclone: null }) }[tool];
    return more === null ? [] : [[tool, [...argv, ...(more ?? [])]]];
  });
}

function timeJob(job: Job): void {
  const { name, fill, prefix = "", prepare, startsFull, rounds, goal, goalWithStatus, mostBytes } = job;
  const root = fill === undefined ? findSharedRoot() : scratchFolder();
  const source = join(root, "source");
  mkdirSync(source, { recursive: true });
  fill?.(source);
  const contenders: Record<string, Contender> = {};
  for (const [tool, argv] of describeTools(root, job)) {
    const destination = join(root, prefix + tool);
    if (startsFull && !existsSync(destination)) {
      timeProcess({ argv: ["cp", "-a", source, destination] });
      if (tool === "status") timeProcess({ argv });
    }
    contenders[tool] = { argv, prepare: () => (prepare?.(source, destination, tool), flushDisks()) };
  }
  const { rclone, ...quick } = contenders;
  const seconds = startsFull
    ? race(contenders, rounds)
    : { ...race(quick, rounds, 0), ...(rclone && { rclone: timeProcess(rclone) }) };
  const compare = ({ mytool = NaN, status = NaN, rsync = NaN, ...others }: Record<string, number>): Comparison[] => [
    { job: name, ours: mytool, peer: "rsync", theirs: rsync },
    { job: `${name}, with a status file`, ours: status, peer: "rsync", theirs: rsync },
    ...Object.entries(others).map(([peer, theirs]) => ({ job: name, ours: mytool, peer, theirs })),
  ];
  const goals = [goal, goalWithStatus];
  report(compare(seconds).map((row, index) => ({ ...row, goal: goals[index] })));
  if (mostBytes !== undefined) {
    const bytes = Object.fromEntries(
      Object.entries(contenders).map(([tool, contender]) => [tool, countWritten(contender)]),
    );
    const ours = Math.max(bytes.mytool ?? NaN, bytes.status ?? NaN);
    const limit = { job: `${name}, the more of the two`, ours, peer: "the limit", theirs: mostBytes, goal: 1 };
    report([...compare(bytes), limit], (count) => `${(count / 1e6).toFixed(2)} MB written`);
  }
  for (const tool of ["mytool", "status"]) checkCopy(source, join(root, prefix + tool));
  if (fill !== undefined) rmSync(root, { recursive: true });
}

/** The bytes that one run sends to the disk. Linux adds a child's count to its parent's when the child ends. */
function countWritten({ argv, prepare }: Contender): number {
  const readCount = (): number => Number(/^write_bytes: (\d+)/m.exec(readFileSync("/proc/self/io", "utf8"))?.[1]);
  prepare?.();
  const before = readCount();
  timeProcess({ argv });
  return readCount() - before;
}

export function timeUnchanged(): void {
  timeJob({ name: "nothing changed", startsFull: true, rounds: 5, goal: 0.4, goalWithStatus: 0.3 });
}

export function timeChanged(): void {
  // One file in every folder, once a round: the hardest spread for a status file.
  const prepare = (source: string, _: string, tool: Tool): void => {
    if (tool !== "mytool") return;
    for (let index = 7; index < FILES; index += 100) appendFileSync(join(source, nameFile(index)), "changed\n");
  };
  timeJob({ name: "1% changed", prepare, startsFull: true, rounds: 5, goal: 1, goalWithStatus: 1 });
}

export function timeFirstCopy(): void {
  timeJob({ name: "first copy", prepare: setAside, startsFull: false, rounds: 2, goal: 1.1 });
}

export function timeSnapshot(): void {
  // rsync's copy of the tree stands for the earlier snapshot.
  const root = findSharedRoot();
  timeProcess({ argv: ["rsync", "-a", `${root}/source/`, join(root, "rsync")] });
  const linkDest = ["--link-dest", "../rsync"];
  // rclone makes no hard links.
  const flags = { mytool: linkDest, status: linkDest, rsync: linkDest, rclone: null };
  timeJob({
    name: "a snapshot of hard links",
    prefix: "snapshot-",
    prepare: setAside,
    startsFull: false,
    flags,
    rounds: 2,
    goal: 1,
  });
}

export function timeRename(): void {
  let renames = 0;
  const fill = (source: string): void => {
    mkdirSync(join(source, "folder-0"));
    for (let index = 0; index < 1000; index++) writeFileSync(join(source, `folder-0/${index}`), randomBytes(1_000_000));
  };
  const prepare = (source: string, _: string, tool: Tool): void => {
    if (tool === "mytool") renameSync(join(source, `folder-${renames}`), join(source, `folder-${++renames}`));
  };
  const flags = { rclone: ["--track-renames"] };
  const goals = { goal: 1, goalWithStatus: 0.3, mostBytes: 1e6 };
  timeJob({ name: "a folder of 1 GB renamed", fill, prepare, startsFull: true, flags, rounds: 2, ...goals });
}

export function timeSparse(): void {
  const fill = (source: string): void => {
    const image = openSync(join(source, "image"), "w");
    for (let part = 0; part < 4; part++) writeSync(image, randomBytes(1 << 20), 0, 1 << 20, part << 27);
    ftruncateSync(image, 512 << 20);
    closeSync(image);
  };
  const prepare = (_: string, destination: string): void => startAfresh(destination);
  const flags = { rsync: ["--sparse"] };
  timeJob({
    name: "4 MiB in a sparse 512 MiB",
    fill,
    prepare,
    startsFull: false,
    flags,
    rounds: 3,
    goal: 1,
    mostBytes: 5e6,
  });
}

export function timeLargeFile(): void {
  const fill = (source: string): void => {
    const block = randomBytes(100_000_000);
    for (let count = 0; count < 20; count++) appendFileSync(join(source, "large"), block);
  };
  const prepare = (_: string, destination: string): void => startAfresh(destination);
  // `cp` uses copy_file_range, as mytool does, and so shows how much of the ratio to rsync comes from that call.
  const flags = { cp: [] };
  timeJob({ name: "one file of 2 GB", fill, prepare, startsFull: false, flags, rounds: 2, goal: 1 });
}

let copies = 0;

/** The last copy is set aside, not deleted: ext4 is many times slower to make files where it has just freed some. */
function setAside(_: string, destination: string): void {
  if (existsSync(destination)) renameSync(destination, `${destination}-${copies++}`);
  startAfresh(destination);
}

function startAfresh(destination: string): void {
  for (const path of [destination, `${destination}.txt`]) rmSync(path, { recursive: true, force: true });
  mkdirSync(destination);
}
