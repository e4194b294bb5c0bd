// Small esbuild plugins that serve both mytool's own bundles and its authors'.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { Plugin } from "esbuild";
import { isDeclaredModule, loadsAsCommonJs } from "./module-format.js";

/** The `pluginData` of a plugin's own call to `build.resolve`, which every plugin leaves to esbuild. */
export const PLAIN_RESOLVE = "plain";

/**
 * Takes Node's own modules without `import`, which evaluates all of a module's lazy getters: for `node:fs` and
 * `node:crypto` that loads streams, promises and Web Crypto, at several milliseconds of every start-up.
 *
 * @param takesAll - For mytool's own code, which then has no `import` statement for Node to resolve.
 */
export function requireBuiltIns(takesAll = false): Plugin {
  const filter = takesAll ? /^node:/ : /^(node:)?(fs|crypto|os|util)$/;
  return {
    name: "built-ins",
    setup(build) {
      build.onResolve({ filter, namespace: "file" }, ({ path, kind, importer }) =>
        kind === "import-statement" && existsSync(importer) && !/export\s*\*/.test(readFileSync(importer, "utf8"))
          ? { path, namespace: "built-in", sideEffects: false }
          : undefined,
      );
      build.onLoad({ filter: /^/, namespace: "built-in" }, ({ path }) => ({
        contents: takesAll ? reexportBuiltIn(path) : `module.exports = process.getBuiltinModule("${path}");`,
      }));
    },
  };
}

/** The bundler keeps only the exports that are used. For CommonJS it would copy them all, once for each importer. */
function reexportBuiltIn(specifier: string): string {
  const names = Object.keys(process.getBuiltinModule(specifier) ?? {}).filter((name) => /^[a-z]\w*$/i.test(name));
  return [
    `const load = () => process.getBuiltinModule("${specifier}"), pick = (name) => load()[name];`,
    "export default /* @__PURE__ */ load();",
    ...names.map((name) => `const _${name} = /* @__PURE__ */ pick("${name}"); export { _${name} as ${name} };`),
  ].join("\n");
}

/**
 * Keeps `const { parse } = await import("yaml")` working for CommonJS: the bundler gives such a chunk a default export
 * and no other. The import is sent to a module that exports `then`, which makes its promise resolve to what a static
 * `import *` gives.
 *
 * @param entry - Keeps all that this file imports statically in one chunk. The bundler splits code by the set of entries
 * that reach it, and each `import()` target is an entry, so start-up would read a file for each combination. To prevent
 * that, every `import()` goes through such a module, and that imports the entry.
 */
export function keepLazyExports(entry?: string): Plugin {
  const namespace = "lazy-import";
  const importEntry = entry === undefined ? "" : `import ${JSON.stringify(entry)};`;
  return {
    name: namespace,
    setup(build) {
      const root = build.initialOptions.absWorkingDir ?? ".";
      build.onResolve({ filter: /^/, namespace: "file" }, async ({ path, kind, resolveDir, importer, ...more }) => {
        if (kind !== "dynamic-import" || more.pluginData === PLAIN_RESOLVE || more.with.type) return undefined;
        const found = await build.resolve(path, { kind, resolveDir, importer, pluginData: PLAIN_RESOLVE });
        if (found.external || !existsSync(found.path)) return undefined;
        if (entry === undefined && !loadsAsCommonJs(found.path)) return undefined;
        // Two versions of a package need two modules. The extension tells the bundler what `default` is to mean.
        const name = `${relative(root, found.path)}.${isDeclaredModule(importer) ? "mjs" : "js"}`;
        return { path: name, namespace, pluginData: { path, importer } };
      });
      build.onLoad({ filter: /^/, namespace }, ({ pluginData }) => {
        const { path, importer } = pluginData as { path: string; importer: string };
        return {
          contents: `${importEntry} import * as all from ${JSON.stringify(path)}; export const then = (resolve) => resolve(all);`,
          resolveDir: dirname(importer),
        };
      });
    },
  };
}
