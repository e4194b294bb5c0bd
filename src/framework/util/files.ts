import type { Context } from "../api/context.js";
/**
 * `node:fs`, without the cost of importing it. An `import` of a built-in module evaluates all of its lazy getters,
 * which here loads the streams and `fs/promises`: a few milliseconds of every start-up.
 */
export const fs = process.getBuiltinModule("node:fs");

/** Loads an ES module. `require` is tried first, as it is a few milliseconds sooner; it refuses a module with a top-level await. */
export async function importFile(path: string): Promise<unknown> {
  const file = process.getBuiltinModule("node:path").resolve(path);
  try {
    if (process.features.require_module)
      return process.getBuiltinModule("node:module").createRequire(file)(file) as unknown;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_REQUIRE_ASYNC_MODULE") throw error;
  }
  return import(process.getBuiltinModule("node:url").pathToFileURL(file).href);
}

const { isAbsolute, join } = process.getBuiltinModule("node:path");

/** Every file under a folder, by path from it with forward slashes, sorted. A folder that is missing has none. */
export function listFiles(folder: string, enters: (name: string, path: string) => boolean = () => true): string[] {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const listUnder = (prefix: string): string[] =>
    fs.readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = prefix + entry.name;
      if (!entry.isDirectory()) return path;
      return enters(entry.name, path) ? listUnder(`${path}/`) : [];
    });
  return listUnder("").sort();
}

/**
 * Opens an input file as a stream of bytes, where `-` means standard input.
 *
 * @param path - The file, or `-`.
 * @param context - The command's context, through which a test supplies standard input.
 */
export function openInput(path: string, context?: Context): AsyncIterable<Uint8Array> {
  return path === "-" ? (context?.stdin ?? process.stdin) : fs.createReadStream(path, { highWaterMark: 1 << 20 });
}

const DEFAULTS = { cache: ".cache", config: ".config", data: ".local/share", state: ".local/state" } as const;

/** A program's folder of the given kind, by the XDG convention. It may not exist yet. */
export function userFolder(
  kind: keyof typeof DEFAULTS,
  bin: string,
  env: Readonly<Record<string, string | undefined>>,
): string {
  const windows = process.platform === "win32" ? env.LOCALAPPDATA : undefined;
  const chosen = env[`XDG_${kind.toUpperCase()}_HOME`] ?? "";
  // The convention says to ignore a relative path.
  const base =
    (isAbsolute(chosen) && chosen) ||
    windows ||
    join(env.HOME || process.getBuiltinModule("node:os").homedir(), DEFAULTS[kind]);
  return join(base, bin);
}
