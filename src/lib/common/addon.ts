import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { findPlatform } from "../../../native/platform.js";

type LoadResult =
  { readonly kind: "loaded"; readonly exports: unknown } | { readonly kind: "missing"; readonly why: string };

const results = new Map<string, LoadResult>();

/** The package's folder. This file is bundled to several depths, so it is found by looking upwards. */
function findPackageFolder(): string {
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
  const result = results.get(name) ?? openAddon(name);
  results.set(name, result);
  return result.kind === "loaded" ? (result.exports as Exports) : undefined;
}

/** Says why `loadAddon` gave nothing, and how to build the addon. */
export function explainMissingAddon(name: string): string {
  const result = results.get(name);
  const script = join(findPackageFolder(), "native", "build.js");
  return (
    `The ${name} addon ${result?.kind === "missing" ? result.why : "is not loaded"}. ` +
    `To build it, install g++ or clang++, make and Python, then run: node "${script}"`
  );
}

function openAddon(name: string): LoadResult {
  if (process.env.MYTOOL_NO_NATIVE) return { kind: "missing", why: "is turned off: unset MYTOOL_NO_NATIVE" };
  const platform = findPlatform();
  const file = join(findPackageFolder(), "prebuilds", platform, `${name}.node`);
  const addon = { exports: {} };
  try {
    process.dlopen(addon, file);
    return { kind: "loaded", exports: addon.exports };
  } catch (error) {
    const why = existsSync(file) ? `does not load here (${(error as Error).message})` : `is not built for ${platform}`;
    return { kind: "missing", why };
  }
}
