// The tree that the ls and sync benchmarks run on.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "../measure.js";

export const FILES = 90_000;
const FILES_IN_A_FOLDER = 100;
const CONTENT = Buffer.alloc(4000, "The quick brown fox jumps over the lazy dog.\n");

/** The relative path of a tree's nth file. */
export function nameFile(index: number): string {
  const folder = Math.floor(index / FILES_IN_A_FOLDER);
  return `part-${Math.floor(folder / 30)}/folder-${folder % 30}/file-${index % FILES_IN_A_FOLDER}.txt`;
}

/** Writes files of 100 to 4,000 bytes, 100 to a folder. */
export function writeTree(root: string, files: number): void {
  for (let index = 0; index < files; index++) {
    const path = join(root, nameFile(index));
    if (index % FILES_IN_A_FOLDER === 0) mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, CONTENT.subarray(0, 100 + ((index * 37) % 3900)));
  }
}

let sharedRoot: string | undefined;

/** A folder that holds the usual tree as `source`. The parts share it, and the copies of it that they make. */
export function findSharedRoot(): string {
  if (sharedRoot === undefined) writeTree(join((sharedRoot = makeRoot()), "source"), FILES);
  return sharedRoot;
}

/** A scratch folder for large trees. Several `rm` at once empty it at the end, far sooner than Node would. */
export function makeRoot(): string {
  const root = scratchFolder();
  const script = "find . -mindepth 2 -maxdepth 2 -print0 | xargs -0 -n 8 -P 4 rm -rf";
  process.prependListener("exit", () => execFileSync("sh", ["-c", script], { cwd: root }));
  return root;
}

/** Writes out all that is pending, so that no run pays for the one before it. */
export function flushDisks(): void {
  execFileSync("sync");
}

/** Throws unless rsync finds nothing to do between the two: a quick run that copied nothing must not count. */
export function checkCopy(source: string, destination: string): void {
  const words = ["-rlpt", "--delete", "--dry-run", "--itemize-changes", "--omit-dir-times", `${source}/`, destination];
  const differences = execFileSync("rsync", words, { encoding: "utf8", maxBuffer: Infinity });
  if (differences !== "") throw new Error(`${destination} is not a copy of ${source}:\n${differences.slice(0, 500)}`);
}
