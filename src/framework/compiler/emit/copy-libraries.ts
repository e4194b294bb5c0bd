// What `import ... from "mytool"` and `"mytool/columns"` mean in an author's build: always the running copy of mytool.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "esbuild";
import { listFiles } from "../../util/files.js";
import type { Files } from "../../util/update-folder.js";

/**
 * The light main entry is always copied in, so that a built package needs no mytool of its own.
 *
 * @param libraries - Whether the libraries are copied in too, or imported from this mytool by their path or their name.
 * @param copied - Gets the name of each library that is copied in.
 */
export function resolveMytool(home: string, libraries: "copy" | "by path" | "by name", copied: Set<string>): Plugin {
  const require = createRequire(join(home, "package.json"));
  return {
    name: "mytool",
    setup(build) {
      build.onResolve({ filter: /^mytool(\/|$)/ }, ({ path, kind }) => {
        let file: string;
        try {
          file = require.resolve(path);
        } catch {
          return { errors: [{ text: `mytool has no entry point "${path}"` }] };
        }
        if (path === "mytool" || libraries === "copy") {
          copied.add(basename(path));
          return { path: file };
        }
        if (libraries === "by name") return { path, external: true };
        return { path: kind === "require-call" ? file : pathToFileURL(file).href, external: true };
      });
    },
  };
}

/** The native addons of the given libraries, by path from a build folder. */
export function readAddons(home: string, libraries: ReadonlySet<string>): Files {
  const addons = listFiles(join(home, "prebuilds"))
    .filter((path) => libraries.has(basename(path, ".node")))
    .map((path) => [`prebuilds/${path}`, readFileSync(join(home, "prebuilds", path))] as const);
  // A library looks for its addon beside the nearest package.json.
  return new Map<string, string | Uint8Array>(addons.length > 0 ? [["package.json", "{}\n"], ...addons] : []);
}
