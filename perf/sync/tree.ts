// The tree that the ls and sync benchmarks run on.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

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
