// How the bundler treats an author's imports and `import.meta`.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { transform, type Loader, type OnResolveResult, type Plugin } from "esbuild";
import type { ExportSpec } from "../../spec/types.js";

/** `mytool` means the running copy. Its light main entry is copied in, so that a built plugin needs no mytool of its own. */
export function resolveMytool(home: string, libraries: "in place" | "by name"): Plugin {
  const require = createRequire(join(home, "package.json"));
  return {
    name: "mytool",
    setup(build) {
      build.onResolve({ filter: /^mytool(\/|$)/ }, ({ path }) => {
        if (path === "mytool") return { path: require.resolve(path) };
        // The libraries find their addons beside themselves, so they cannot be copied.
        return { path: libraries === "in place" ? pathToFileURL(require.resolve(path)).href : path, external: true };
      });
    },
  };
}

/**
 * Takes Node's own modules without `import`, which evaluates all of a module's lazy getters: for `node:fs` and
 * `node:crypto` that loads streams, promises and Web Crypto, at several milliseconds of every start-up.
 */
export function requireBuiltIns(): Plugin {
  return {
    name: "built-ins",
    setup(build) {
      build.onResolve({ filter: /^(node:)?(fs|crypto|os|util)$/ }, ({ path, kind, importer }) =>
        kind === "import-statement" && !/export\s*\*/.test(readFileSync(importer, "utf8"))
          ? { path, namespace: "built-in", sideEffects: false }
          : undefined,
      );
      build.onLoad({ filter: /^/, namespace: "built-in" }, ({ path }) => ({
        contents: `module.exports = process.getBuiltinModule("${path}");`,
      }));
    },
  };
}

/**
 * Keeps all that an entry imports statically in one chunk. The bundler splits code by the set of entries that reach it,
 * and each `import()` target is an entry, so start-up would read a file for each combination. Here every target reaches it all.
 */
export function keepEagerCodeTogether(entry: string): Plugin {
  return {
    name: "eager-code",
    setup(build) {
      const targets = new Set<string>();
      build.onResolve({ filter: /^\./ }, ({ kind, resolveDir, path }) => {
        if (kind === "dynamic-import") targets.add(join(resolveDir, path).replace(/\.js$/, ".ts"));
        return undefined;
      });
      build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        targets.has(path)
          ? { contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(entry)};`, loader: "ts" }
          : undefined,
      );
    },
  };
}

/** For output that lies far from its source: installed packages are imported from where they are. */
export function pinPackages(): Plugin {
  return {
    name: "pin-packages",
    setup(build) {
      build.onResolve(
        { filter: /^[^./]/ },
        async ({ path, kind, resolveDir, importer, pluginData }): Promise<OnResolveResult | undefined> => {
          if (pluginData || kind === "entry-point" || isBuiltin(path)) return undefined;
          const found = await build.resolve(path, { kind, resolveDir, importer, pluginData: true });
          if (found.errors.length > 0 || !/[\\/]node_modules[\\/]/.test(found.path) || !/\.[cm]?js$/.test(found.path))
            return undefined;
          return { path: kind === "require-call" ? found.path : pathToFileURL(found.path).href, external: true };
        },
      );
    },
  };
}

/**
 * Keeps `import.meta.url`, `__dirname` and the like pointing at the source file, so that code finds the files beside it.
 * A file that asks whether it is the main script hears that it is not.
 *
 * @param locate - The source's URL, absolute or relative to the bundle.
 */
export function keepSourceLocations(
  locate: (path: string) => string | undefined,
  root: string,
  used: readonly ExportSpec[],
): Plugin {
  return {
    name: "source-locations",
    setup(build) {
      build.onLoad({ filter: /\.[cm]?[jt]sx?$|[\\/][^.]*$/, namespace: "file" }, async ({ path }) => {
        const locals = used.filter(({ source, local }) => local !== undefined && join(root, source) === path);
        const added = new Set(locals.map(({ exportName, local }) => `\n;export const ${exportName} = ${local};`));
        const loader = (extname(path).replace(/^\.[cm]?/, "") || "ts") as Loader;
        const url = /[\\/]node_modules[\\/]/.test(path) ? undefined : locate(path);
        const text = url === undefined ? "" : readFileSync(path, "utf8") + [...added].join("");
        // A CommonJS file has a `module` of its own.
        const asksIfMain = /\b(require\.main|module\.parent)\b/.test(text) && !/\bmodule\.exports\b/.test(text);
        if (!asksIfMain && !/import\.meta\.(url|dirname|filename)|__(dirname|filename)/.test(text))
          return url === undefined ? undefined : { contents: text, loader };
        const define = {
          "import.meta.url": "__sourceUrl",
          "import.meta.filename": "__sourceFile",
          "import.meta.dirname": "__sourceFolder",
          __filename: "__sourceFile",
          __dirname: "__sourceFolder",
          ...(asksIfMain && { module: '{ "parent": {} }' }),
        };
        const banner = [
          `var __sourceUrl = new URL(${JSON.stringify(url)}, import.meta.url).href`,
          '__sourceFile = process.getBuiltinModule("node:url").fileURLToPath(__sourceUrl)',
          '__sourceFolder = process.getBuiltinModule("node:path").dirname(__sourceFile);',
        ].join(", ");
        const { code } = await transform(text.replace(/^#!.*/, ""), {
          loader,
          define,
          banner,
          sourcefile: path,
          sourcemap: "inline",
        });
        return { contents: code, loader };
      });
    },
  };
}
