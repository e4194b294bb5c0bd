import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import type { Plugin } from "esbuild";
import { listFiles } from "../../util/files.js";
import type { Files } from "../../util/update-folder.js";

/**
 * Copies `mytool/columns` and the like into an author's build, so that it needs no mytool at run time.
 * After bundling, `readAddons` gives the native addons of the libraries that were imported.
 */
export function copyLibraries(home: string): { readonly plugin: Plugin; readAddons(): Files } {
  const require = createRequire(join(home, "package.json"));
  const imported = new Set<string>();
  return {
    plugin: {
      name: "copy-libraries",
      setup(build) {
        build.onResolve({ filter: /^mytool\// }, ({ path }) => {
          imported.add(basename(path));
          try {
            return { path: require.resolve(path) };
          } catch {
            return { errors: [{ text: `mytool has no entry point "${path}"` }] };
          }
        });
      },
    },
    readAddons() {
      const addons = listFiles(join(home, "prebuilds"))
        .filter((path) => imported.has(basename(path, ".node")))
        .map((path) => [`prebuilds/${path}`, readFileSync(join(home, "prebuilds", path))] as const);
      // A library looks for its addon beside the nearest package.json.
      return new Map<string, string | Uint8Array>(addons.length > 0 ? [["package.json", "{}\n"], ...addons] : []);
    },
  };
}
