// The tree that the ls and sync benchmarks run on.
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
