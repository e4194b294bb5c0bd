// Whether a package has changed since it was built, and the files in which the build records what it read.
import { fs } from "../../util/files.js";
import { BUILD_FOLDER, INDEX_FILE, SOURCES_FILE } from "./build-layout.js";
import { isTypeScript, listSources, mayHoldCommands } from "./find-sources.js";
import { readPackage, type PackageJson } from "./package.js";

const { join, relative, sep } = process.getBuiltinModule("node:path");

/** File systems round a time that is set, some of them down. */
const ROUNDING_MS = 1;
const INPUTS_FILE = "inputs.json";

/** What a build read besides the TypeScript in `SOURCES_FILE`. A build by release 0.1.0 has no such record. */
interface OtherInputs {
  /** Imported JSON and JavaScript, tsconfig files, and the sources of workspace packages, from the package's folder. */
  readonly files: readonly string[];
  readonly settings?: PackageJson["mytool"];
}

export function findLatestChange(paths: readonly string[]): number {
  return paths.reduce(
    (latest, path) => Math.max(latest, fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0),
    0,
  );
}

/**
 * The files of the build folder by which `isBuildStale` knows what was built.
 *
 * @param inputs - The author's files that the build read.
 */
export function recordInputs(
  root: string,
  sources: readonly string[],
  inputs: readonly string[],
  settings: PackageJson["mytool"],
): Map<string, string> {
  const listed = new Set(sources.filter(isTypeScript));
  const files = inputs.filter((path) => !listed.has(path)).map((path) => relative(root, path).replaceAll(sep, "/"));
  return new Map([
    [SOURCES_FILE, formatSourceList(root, sources)],
    [INPUTS_FILE, JSON.stringify({ files: files.sort(), settings } satisfies OtherInputs)],
  ]);
}

/** No file's time shows that another was deleted or renamed, so the list itself is compared. */
function formatSourceList(root: string, sources: readonly string[]): string {
  const start = join(root, "/").length;
  return sources
    .filter(isTypeScript)
    .map((path) => `${path.slice(start).replaceAll("\\", "/")}\n`)
    .join("");
}

/** Whether a source, a file that one imports, or the package's `mytool` settings changed since `mytool build`. */
export function isBuildStale(root: string): boolean {
  return unlessUnreadable(() => {
    const build = join(root, BUILD_FOLDER);
    const sources = listSources(root);
    const typeScript = sources.filter(isTypeScript);
    const builtAt = findLatestChange([join(build, INDEX_FILE)]) + ROUNDING_MS;
    if (findLatestChange(typeScript) > builtAt) return true;
    const others = readOtherInputs(build);
    const files = others?.files.map((path) => join(root, path)) ?? [];
    // A package that was unpacked from its tarball has no source, and cannot be built again.
    if (typeScript.length === 0 && !files.some((path) => /\.[cm]?[jt]sx?$/.test(path) && fs.existsSync(path)))
      return false;
    if (fs.readFileSync(join(build, SOURCES_FILE), "utf8") !== formatSourceList(root, sources)) return true;
    return (
      others !== undefined &&
      (files.some((path) => (findLatestChange([path]) || Infinity) > builtAt) ||
        sources.some((path) => !isTypeScript(path) && findLatestChange([path]) > builtAt && mayHoldCommands(path)) ||
        JSON.stringify(others.settings) !== JSON.stringify(readPackage(root).mytool))
    );
  });
}

function readOtherInputs(build: string): OtherInputs | undefined {
  const path = join(build, INPUTS_FILE);
  return fs.existsSync(path) ? (JSON.parse(fs.readFileSync(path, "utf8")) as OtherInputs) : undefined;
}

/** For a package that another tool builds: whether any of its TypeScript changed after the latest of the built files. */
export function isOlderThanSource(root: string, built: readonly string[]): boolean {
  return unlessUnreadable(
    () => findLatestChange(listSources(root).filter(isTypeScript)) > findLatestChange(built) + ROUNDING_MS,
  );
}

/** A file that cannot be read is no reason to stop a command that is built. */
function unlessUnreadable(isStale: () => boolean): boolean {
  try {
    return isStale();
  } catch {
    return false;
  }
}
