// Puts what a run loads at its start into as few files as it can. Node takes about a millisecond for each ES module,
// and three more for the first `import` statement that it has to resolve.
import { posix } from "node:path";
import type { Bundle } from "./bundle.js";

/** Past this many bytes, scanning the code that a run does not use costs more than loading the rest in chunks. */
const MAX_SINGLE_FILE_BYTES = 160_000;

/**
 * Moves a program's code back into its entry, from the one chunk in which `keepLazyExports` has gathered it. Its other
 * chunks are then loaded with `require`, which does not wait for the thread pool as `import()` does.
 *
 * @param entry - The output's path. It must export nothing.
 */
export function moveChunkIntoEntry(bundle: Bundle, entry: string): Bundle {
  const [chunk, ...others] = (bundle.outputs.get(entry)?.imports ?? []).filter(({ kind }) => kind !== "dynamic-import");
  if (chunk === undefined || others.length > 0) throw new Error(`${entry} does not import exactly one chunk.`);
  const move = (path: string): string => (path === chunk.path ? entry : path);
  const files = new Map(bundle.files);
  files.delete(chunk.path);
  for (const [path, { imports }] of bundle.outputs) {
    if (path === entry) continue;
    let text = Buffer.from(bundle.files.get(path) ?? "").toString();
    for (const { path: imported, kind, external } of imports) {
      if (external && !imported.startsWith(".")) continue;
      const target = external ? posix.join(posix.dirname(path), imported) : imported;
      const before = JSON.stringify(external ? imported : formatSpecifier(path, target));
      const after = JSON.stringify(formatSpecifier(move(path), move(target)));
      text =
        kind === "dynamic-import" && !external
          ? text.replaceAll(`import(${before})`, `Promise.resolve().then(()=>require(${after}))`)
          : text.replaceAll(before, after);
    }
    files.set(move(path), text);
  }
  return { ...bundle, files };
}

function formatSpecifier(importer: string, target: string): string {
  return posix.relative(posix.dirname(importer), target).replace(/^(?!\.\.\/)/, "./");
}

/** Whether an entry is small enough to be one file, with all that it could load. */
export function isSmallEntry(bundle: Bundle, entry: string): boolean {
  const sizes = [...listReachable(bundle, [entry])].map((path) => bundle.outputs.get(path)?.bytes ?? 0);
  return sizes.reduce((sum, size) => sum + size) <= MAX_SINGLE_FILE_BYTES;
}

/** The given outputs, and all that they import, at once or on use. */
export function listReachable({ outputs }: Bundle, entries: readonly string[]): Set<string> {
  const reached = new Set(entries);
  for (const path of reached)
    for (const { path: imported, external } of outputs.get(path)?.imports ?? []) if (!external) reached.add(imported);
  return reached;
}
