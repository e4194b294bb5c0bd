// Compiles annotated sources to modules that Node can import.
import { join, relative, resolve, sep } from "node:path";
import { build, type BuildFailure, type BuildOptions } from "esbuild";
import { CommandError } from "../../api/errors.js";
import { moduleFile } from "../../runtime/program/build-layout.js";
import type { PackageJson } from "../../runtime/program/package.js";
import type { Files } from "../../util/update-folder.js";

/** Settings for all code that mytool bundles, its own included. */
export const BUNDLE_DEFAULTS = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  charset: "utf8",
  logLevel: "silent",
  // For CommonJS that is bundled in, and for the few modules that must load without waiting.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
} as const satisfies BuildOptions;

/**
 * The packages that are imported at run time: the dependencies, less those listed under `mytool.inline`. All else is
 * copied in, which saves finding and loading each of its files at every start.
 */
export function listExternal({ dependencies, peerDependencies, optionalDependencies, mytool }: PackageJson): string[] {
  return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies }).filter(
    (name) => !mytool?.inline?.includes(name),
  );
}

export interface Bundle {
  /** By path from the build folder. */
  readonly files: Files;
  /** The sources that went in, by absolute path. */
  readonly inputs: readonly string[];
}

/** One module for each source file, so that a run imports only its own command. What they share is split out, and loaded once. */
export function bundleModules(
  root: string,
  buildFolder: string,
  sources: readonly string[],
  options: BuildOptions,
): Promise<Bundle> {
  const entryPoints = [...new Set(sources)].map((source) => ({
    in: join(root, source),
    out: moduleFile(source).replace(/\.mjs$/, ""),
  }));
  return bundle(root, buildFolder, {
    entryPoints,
    chunkNames: "modules/[name]-[hash]",
    sourcemap: "linked",
    sourcesContent: false,
    ...options,
  });
}

export async function bundle(root: string, buildFolder: string, options: BuildOptions): Promise<Bundle> {
  try {
    const { outputFiles, metafile } = await build({
      ...BUNDLE_DEFAULTS,
      absWorkingDir: root,
      outdir: buildFolder,
      outExtension: { ".js": ".mjs" },
      define: { __dirname: "import.meta.dirname", __filename: "import.meta.filename" },
      ...options,
      metafile: true,
      write: false,
    });
    return {
      files: new Map(
        outputFiles.map(({ path, contents }) => [relative(buildFolder, path).replaceAll(sep, "/"), contents]),
      ),
      inputs: Object.keys(metafile.inputs).map((path) => resolve(root, path)),
    };
  } catch (cause) {
    const { errors } = cause as Partial<BuildFailure>;
    if (errors === undefined) throw cause;
    const lines = errors.map(({ location: at, text }) =>
      at ? `${relative(".", resolve(root, at.file))}:${at.line}:${at.column + 1}: error: ${text}` : text,
    );
    throw new CommandError(["The source does not compile.", ...lines].join("\n"), { code: "BUILD_FAILED", cause });
  }
}
