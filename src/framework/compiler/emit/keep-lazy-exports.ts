import { relative } from "node:path";
import type { Plugin } from "esbuild";

/**
 * Keeps `const { parse } = await import("yaml")` working when a CommonJS package is copied in: the bundler gives such a
 * chunk a default export and no other. The import is sent to a module that exports `then`, which makes its promise
 * resolve to what a static `import *` gives.
 */
export function keepLazyExports(): Plugin {
  const namespace = "lazy-package";
  return {
    name: namespace,
    setup(build) {
      build.onResolve(
        { filter: /^[^./#]/ },
        async ({ path, kind, resolveDir, importer, pluginData, with: attributes }) => {
          if (kind !== "dynamic-import" || pluginData === namespace || attributes.type !== undefined) return undefined;
          const found = await build.resolve(path, { kind, resolveDir, importer, pluginData: namespace });
          if (found.external || found.errors.length > 0 || !/\.c?js$/.test(found.path)) return undefined;
          // Two versions of a package need two modules, and the extension asks for Node's meaning of `default`.
          const place = relative(build.initialOptions.absWorkingDir ?? ".", found.path);
          return { path: `${place}.mjs`, namespace, pluginData: found.path };
        },
      );
      build.onLoad({ filter: /^/, namespace }, ({ pluginData }) => ({
        contents: `import * as all from ${JSON.stringify(pluginData)}; export const then = (resolve) => resolve(all);`,
        resolveDir: process.cwd(),
      }));
    },
  };
}
