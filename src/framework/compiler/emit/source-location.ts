// Keeps `import.meta`, `__dirname` and `require.resolve` pointing at the source file after it is bundled, so that code
// finds the files beside it. The bundler replaces each with `__source`, which every file that uses one imports.
import { relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildOptions, Plugin } from "esbuild";
import { BANNER } from "./bundle.js";
import { exportsAsCommonJs } from "./module-format.js";

const NAMESPACE = "source-location";

export const SOURCE_LOCATION_OPTIONS = {
  define: {
    "import.meta": "__source",
    __dirname: "__source.dirname",
    __filename: "__source.filename",
    "require.resolve": "__source.requireResolve",
  },
  // In a file that imports no `__source`, it is the bundle's own `import.meta`.
  banner: { js: `${BANNER} const __source = import.meta;` },
} as const satisfies BuildOptions;

/** The run-time side. `bundled` and the three loaders serve the code that `rewriteComputedPaths` writes. */
const DESCRIBE_SOURCE = `
export function describeSource(location) {
  const bundle = import.meta;
  const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");
  const { createRequire, isBuiltin } = process.getBuiltinModule("node:module");
  const url = new URL(location, bundle.url).href;
  const filename = fileURLToPath(url);
  const resolve = (specifier) => {
    if (/^(\\.\\.?)?\\//.test(specifier)) return new URL(specifier, url).href;
    if (isBuiltin(specifier) || URL.canParse(specifier)) return bundle.resolve(specifier);
    try {
      return bundle.resolve(specifier);
    } catch {
      return pathToFileURL(createRequire(url).resolve(specifier)).href;
    }
  };
  return {
    url,
    filename,
    dirname: process.getBuiltinModule("node:path").dirname(filename),
    resolve,
    requireResolve: (...given) => createRequire(url).resolve(...given),
    require: (specifier) => createRequire(url)(specifier),
    import: async (specifier, options) => import(resolve(String(specifier)), options),
    bundledUrl: (name) => new URL(name, bundle.url),
    bundledPath: (name) => fileURLToPath(new URL(name, bundle.url)),
  };
}`;

/** Serves the modules that `addSourceLocation` imports. */
export function provideSourceLocations(): Plugin {
  return {
    name: NAMESPACE,
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${NAMESPACE}:`) }, ({ path }) => ({
        path: path.slice(NAMESPACE.length + 1) || "describe",
        namespace: NAMESPACE,
        sideEffects: false,
      }));
      build.onLoad({ filter: /^/, namespace: NAMESPACE }, ({ path }) => ({
        contents:
          path === "describe"
            ? DESCRIBE_SOURCE
            : `import { describeSource } from "${NAMESPACE}:";
              export const source = /* @__PURE__ */ describeSource(${JSON.stringify(path)});
              export const module = { parent: {} };`,
      }));
    },
  };
}

/**
 * Gives a file its `__source`, and moves no line. A file that asks whether it is the main script is
 * told that it is not.
 *
 * @param url - The source's URL, absolute or relative to the bundle.
 */
export function addSourceLocation(text: string, url: string): string {
  const asksIfMain = /\b(require\.main|module\.parent)\b/.test(text);
  const specifier = JSON.stringify(`${NAMESPACE}:${url}`);
  const asksForLocation = /\bimport\.meta\b|\b__(dirname|filename|source)\b|\brequire\.resolve\b/.test(text);
  if (exportsAsCommonJs(text) && !/\b(const|let|var) require\b/.test(text)) {
    // With an `import`, the file would lose its `this` and could not `return`. Its `module` only lacks a parent.
    const prefix = [
      asksIfMain && "module.parent ??= {};",
      asksForLocation && `var __source = require(${specifier}).source;`,
    ];
    return text.replace(/^(#!.*\n)?/, (start) => start + prefix.filter(Boolean).join(""));
  }
  const needsModule = asksIfMain && !/\b(import|as|const|let|var) module\b|\bmodule\.exports\b|\bexports\./.test(text);
  if (!needsModule && !asksForLocation) return text;
  return `${text}\n;import { source as __source${needsModule ? ", module" : ""} } from ${specifier};`;
}

/** A source's URL: relative to the folder of the modules if that moves with the source, and otherwise absolute. */
export function locateSource(path: string, modulesFolder: string | undefined): string {
  if (modulesFolder === undefined) return pathToFileURL(path).href;
  return relative(modulesFolder, path).split(sep).map(encodeURIComponent).join("/");
}
