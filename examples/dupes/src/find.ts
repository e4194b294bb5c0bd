import { createHash } from "node:crypto";
import { createReadStream, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { ByteSize, Context, FolderPath } from "mytool";

interface Copy {
  /** Files of one group have the same content. */
  readonly group: number;
  readonly bytes: number;
  readonly path: string;
}

/**
 * Lists the files that have the same content as another, largest first.
 *
 * @remarks
 * Only files that share their size with another are read. Symbolic links are not followed.
 *
 * @param folder - Where to look, at any depth.
 * @param minSize - Leaves out smaller files.
 * @example
 * `dupes find photos --min-size 1MB`
 * @command
 */
export async function* find(folder: FolderPath, minSize: ByteSize = 1, context?: Context): AsyncGenerator<Copy> {
  const bySize = new Map<number, string[]>();
  for (const path of walk(folder)) addTo(bySize, lstatSync(path).size, path);
  const suspects = [...bySize].filter(([bytes, paths]) => bytes >= minSize && paths.length > 1);
  const total = suspects.reduce((sum, [bytes, paths]) => sum + bytes * paths.length, 0);

  let [group, done] = [0, 0];
  for (const [bytes, paths] of suspects.sort(([a], [b]) => b - a)) {
    const byHash = new Map<string, string[]>();
    for (const path of paths.sort()) {
      context?.progress({ label: path, done, total, unit: "bytes" });
      await hashFile(path).then(
        (hash) => addTo(byHash, hash, path),
        (error: Error) => context?.fail(error.message),
      );
      done += bytes;
    }
    for (const copies of [...byHash.values()].filter(({ length }) => length > 1)) {
      group++;
      for (const path of copies) yield { group, bytes, path };
    }
  }
}

function* walk(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* walk(join(folder, entry.name));
    else if (entry.isFile()) yield join(folder, entry.name);
  }
}

async function hashFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

function addTo<Key>(groups: Map<Key, string[]>, key: Key, path: string): void {
  const paths = groups.get(key);
  if (paths === undefined) groups.set(key, [path]);
  else paths.push(path);
}
