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
