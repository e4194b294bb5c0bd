// Resolves an author's imports as tsc and tsx do, and decides which packages are left for Node to load.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { ImportKind, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { resolveExports, resolveImports as resolveImportMap } from "resolve-pkg-maps";
import { findFolderHolding, readPackage } from "../../runtime/program/package.js";
import { PLAIN_RESOLVE } from "./bundle-plugins.js";
import { isDeclaredModule, loadsAsCommonJs } from "./module-format.js";
import { findTypeScript, isInside, isInstalled, splitSpecifier } from "./paths.js";
import type { Tsconfig } from "./tsconfig.js";

/** The namespace of the small modules that `require` a package which is not bundled. */
const REQUIRED_PACKAGE = "required-package";
/** The namespace of the small modules through which TypeScript re-exports from a package that is an ES module. */
const REEXPORTED_PACKAGE = "reexported-package";

export interface ResolveOptions {
  readonly root: string;
  readonly tsconfig: Tsconfig | undefined;
  /**
   * The packages that Node loads by name. Without the list, the output lies far from its source, so it loads every
   * installed package by its absolute path.
   */
  readonly external: readonly string[] | undefined;
  /** Gets the entry file of each package that is left to Node. */
  readonly packageFiles: Set<string>;
  /** Gets each source that is found here rather than by esbuild, which then does not look for its tsconfig. */
  readonly redirected: Set<string>;
}

export function resolveImports(options: ResolveOptions): Plugin {
  return {
    name: "resolve-imports",
    setup(build) {
      const redirect = (path: string | undefined): OnResolveResult | undefined => {
        if (path !== undefined) options.redirected.add(path);
        return path === undefined ? undefined : { path };
      };
      for (const namespace of [REQUIRED_PACKAGE, REEXPORTED_PACKAGE])
        build.onResolve({ filter: /^/, namespace }, ({ path }) => ({ path, external: true }));
      build.onLoad({ filter: /^/, namespace: REEXPORTED_PACKAGE }, ({ path }) => {
        const from = `from ${JSON.stringify(path)};`;
        return { contents: `export * ${from} import * as all ${from} export default all["default"];` };
      });
      build.onLoad({ filter: /^/, namespace: REQUIRED_PACKAGE }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));
      // In TypeScript "./a.js" means a.ts, even where an earlier compilation has left a.js beside it.
      build.onResolve({ filter: /^\..*\.[cm]?js$/ }, ({ path, importer, resolveDir }) => {
        const isAmbiguous = /\.[cm]?tsx?$/.test(importer) && existsSync(join(resolveDir, path));
        return redirect(isAmbiguous ? findTypeScript(join(resolveDir, path)) : undefined);
      });
      build.onResolve({ filter: /^[^./]/ }, (request) => {
        const { kind, path } = request;
        if (request.pluginData === PLAIN_RESOLVE || kind === "entry-point" || isBuiltin(path)) return undefined;
        return redirect(findSourceOfOutput(request, options.tsconfig)) ?? resolvePackage(build, request, options);
      });
    },
  };
}

/** An import of `#name`, or of the package's own name, that leads into `outDir` means the source of that output. */
function findSourceOfOutput({ path, resolveDir }: OnResolveArgs, tsconfig: Tsconfig | undefined): string | undefined {
  const { outDir, rootDir, customConditions = [] } = tsconfig?.options ?? {};
  if (tsconfig === undefined || outDir === undefined) return undefined;
  const [base, folder] = [dirname(tsconfig.path), findFolderHolding("package.json", resolveDir)];
  if (folder === undefined || isInstalled(folder)) return undefined;
  const output = findTargets(folder, path, ["node", "import", "require", ...customConditions])
    .map((target) => join(folder, target))
    .find((target) => isInside(resolve(base, outDir), target));
  if (output === undefined) return undefined;
  return (rootDir === undefined ? ["src", "."] : [rootDir])
    .map((sources) => resolve(base, sources, relative(resolve(base, outDir), output)))
    .map((source) => findTypeScript(source) ?? source)
    .find(existsSync);
}

function findTargets(folder: string, specifier: string, conditions: readonly string[]): string[] {
  type Maps = { name?: string; imports?: Parameters<typeof resolveImportMap>[0]; exports?: string };
  const { name, imports, exports } = readPackage(folder) as Maps;
  const [packageName, subpath] = splitSpecifier(specifier);
  try {
    if (specifier.startsWith("#")) return imports ? resolveImportMap(imports, specifier, conditions) : [];
    return exports && packageName === name ? resolveExports(exports, subpath, conditions) : [];
  } catch {
    // The map has no such entry, which esbuild then reports at the import.
    return [];
  }
}

/** Gives undefined for a package that is to be bundled. */
async function resolvePackage(
  build: PluginBuild,
  { path, kind, importer, resolveDir, namespace }: OnResolveArgs,
  { root, external, packageFiles }: ResolveOptions,
): Promise<OnResolveResult | undefined> {
  if (external?.includes(splitSpecifier(path)[0]) === false) return undefined;
  const find = async (as: ImportKind, from = resolveDir): Promise<string> =>
    (await build.resolve(path, { kind: as, resolveDir: from, pluginData: PLAIN_RESOLVE })).path;
  const [imported, required] = await Promise.all([find("import-statement"), find("require-call")]);
  // A package with two builds must give the one that the project's other code gets, or there would be two of each class.
  const prefersRequire =
    kind === "require-call" || (kind === "import-statement" && namespace === "file" && !isDeclaredModule(importer));
  const file = prefersRequire ? required || imported : imported || required;
  // A dependency need not be installed until the program runs.
  if (file === "") return external && { path, external: true };

  // Node cannot load TypeScript from a workspace, nor a file in one of Yarn's archives.
  const isLoadable = /\.([cm]?js|node)$/.test(file) && existsSync(file);
  if (!isLoadable || (!isInstalled(file) && (external === undefined || isInside(root, file)))) return undefined;
  // A package that is bundled in may depend on another version than the project does.
  if (external && file !== (await find(file === imported ? "import-statement" : "require-call", root)))
    return undefined;

  packageFiles.add(file);
  if (kind === "require-call") return { path: external ? path : file, external: true };
  // Node's `import` finds only some of the names that CommonJS exports, and ignores `__esModule`.
  if (file === required && loadsAsCommonJs(file)) return { path: external ? path : file, namespace: REQUIRED_PACKAGE };
  const module = imported || required;
  const specifier = external ? addExtension(path, module) : pathToFileURL(module).href;
  return namespace === "file" && kind === "import-statement" && reexportsByName(importer, path)
    ? { path: specifier, namespace: REEXPORTED_PACKAGE }
    : { path: specifier, external: true };
}

/**
 * In `export { Options } from "chalk"` the name may be a type. tsc drops it, but the bundler cannot tell, and Node refuses
 * to import a name that does not exist. Through `export *`, each name is looked up only when it is used.
 */
function reexportsByName(importer: string, specifier: string): boolean {
  if (!/\.[cm]?tsx?$/.test(importer)) return false;
  const reexports = readFileSync(importer, "utf8").matchAll(/\bexport\s*\{[^}]*\}\s*from\s*["']([^"']+)/g);
  return [...reexports].some(([, from]) => from === specifier);
}

/** Node's `import` needs the whole name of a file in a package that has no `exports`. */
function addExtension(specifier: string, file: string): string {
  const [name, subpath] = splitSpecifier(specifier);
  const [folder, inPackage] = file
    .replaceAll(sep, "/")
    .split(new RegExp(`(?<=/node_modules/${name})/(?!.*/node_modules/)`));
  if (subpath === "" || folder === undefined || inPackage === undefined) return specifier;
  return "exports" in readPackage(folder) ? specifier : `${name}/${inPackage}`;
}
