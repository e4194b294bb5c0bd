import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

const loaded = new Map<string, unknown>();

/** The package's folder. This file is bundled to several depths, so it is found by looking upwards. */
export function findPackageFolder(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/**
 * Loads the addon compiled from `native/<name>`, once.
 *
 * @returns Its exports, or undefined when it is not built, does not load here, or `MYTOOL_NO_NATIVE` is set.
 */
export function loadAddon<Exports>(name: string): Exports | undefined {
  if (!loaded.has(name)) loaded.set(name, process.env.MYTOOL_NO_NATIVE ? undefined : openAddon(name));
  return loaded.get(name) as Exports | undefined;
}

function openAddon(name: string): unknown {
  const addon = { exports: {} };
  try {
    process.dlopen(
      addon,
      join(findPackageFolder(), "prebuilds", `${process.platform}-${process.arch}`, `${name}.node`),
    );
    return addon.exports;
  } catch {
    return undefined;
  }
}
