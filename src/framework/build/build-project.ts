// Builds a package: its generated sources and manifest, which are committed, and `dist`, which is run.
import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { keepSourceLocations, requireBuiltIns, resolveMytool } from "../emit/bundle-plugins.js";
import { bundle, bundleModules, listExternal } from "../emit/bundle.js";
import { GENERATED_MARK, generateClasses, generateManifest, generateSpecFiles, type Files } from "../emit/generate.js";
import { compareFolder, listFiles, updateFolder } from "../emit/update-folder.js";
import { CommandError } from "../errors/errors.js";
import type { Extraction } from "../extract/extract.js";
import { BUILD_FOLDER } from "../program/build-layout.js";
import { nameBin, readPackage, type PackageJson } from "../program/package.js";
import { COMMANDS_FOLDER, listSources, mayHoldCommands } from "./find-sources.js";
import { findHome } from "./home.js";
import { readSources } from "./read-sources.js";

const MANIFEST = "oclif.manifest.json";

export interface BuildReport {
  readonly commands: readonly string[];
  /** The committed files that the build wrote or removed. */
  readonly changed: readonly string[];
}

/** With `check` it writes nothing, and fails if a committed file would change. */
export async function buildProject(
  root: string,
  check: boolean,
  warn: (message: string) => void,
): Promise<BuildReport> {
  const pack = readPackage(root);
  const home = findHome();
  const tsconfig = existsSync(join(root, "tsconfig.json")) ? join(root, "tsconfig.json") : undefined;
  refuseHandWritten(root);
  const extraction = await readSources(
    { root, home, tsconfig, files: listSources(root).filter(mayHoldCommands) },
    nameBin(pack),
    warn,
  );
  const { commands } = extraction;
  if (commands.length === 0)
    warn("No command was found. Tag an exported function @command, or decorate a method with @command().");

  const classes = generateClasses(commands, pack, "ts", () => "mytool/oclif");
  const manifest = generateManifest(commands, pack);
  const { outdated, surplus } = compareFolder(join(root, COMMANDS_FOLDER), classes);
  const isManifestCurrent = holdsJson(join(root, MANIFEST), manifest);
  const changed = [
    ...[...outdated, ...surplus].map((path) => `${COMMANDS_FOLDER}/${path}`),
    ...(isManifestCurrent ? [] : [MANIFEST]),
  ];
  if (check && changed.length > 0) {
    throw new CommandError(
      `The generated files are stale: ${changed.join(", ")}. Run "mytool build", and commit them.`,
      { code: "STALE" },
    );
  }
  if (!check) {
    await writeDist(root, home, pack, extraction);
    updateFolder(join(root, COMMANDS_FOLDER), classes);
    writeIfDifferent(join(root, MANIFEST), manifest);
  }
  return { commands: commands.map(({ id }) => id), changed };
}

function refuseHandWritten(root: string): void {
  const folder = join(root, COMMANDS_FOLDER);
  const isHandWritten = (path: string): boolean =>
    !/(^|\/)\./.test(path) && !readFileSync(join(folder, path), "utf8").startsWith(GENERATED_MARK);
  const paths = listFiles(folder)
    .filter(isHandWritten)
    .map((path) => `${COMMANDS_FOLDER}/${path}`);
  if (paths.length > 0)
    throw new CommandError(
      `${COMMANDS_FOLDER} is for generated files only. Move ${paths.join(", ")} elsewhere under src.`,
      { code: "BUILD_FAILED" },
    );
}

/** By content, since `oclif manifest` writes the same commands in whatever order it finds their files. */
function holdsJson(path: string, json: string): boolean {
  try {
    const text = readFileSync(path, "utf8");
    return text === json || isDeepStrictEqual(JSON.parse(text), JSON.parse(json));
  } catch {
    return false;
  }
}

function writeIfDifferent(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

async function writeDist(
  root: string,
  home: string,
  pack: PackageJson,
  { commands, topics }: Extraction,
): Promise<void> {
  const buildFolder = join(root, BUILD_FOLDER);
  const external = listExternal(pack);
  const isHome = realpathSync(root) === realpathSync(home);
  const fromModules = (path: string): string | undefined => {
    const inProject = relative(root, path).split(sep);
    return inProject[0] === ".." || inProject[0] === "dist"
      ? undefined
      : `../../../${inProject.map(encodeURIComponent).join("/")}`;
  };
  const plugins = [resolveMytool(home, "by name"), requireBuiltIns(), keepSourceLocations(fromModules)];
  const [modules, runtime] = await Promise.all([
    bundleModules(
      root,
      buildFolder,
      commands.map(({ call }) => call.source),
      { external, plugins },
    ),
    isHome ? new Map() : bundleRuntime(root, home),
  ]);
  updateFolder(buildFolder, new Map([...modules.files, ...runtime, ...generateSpecFiles(commands, topics)]));
  const importFrom = (path: string): string =>
    isHome
      ? "mytool/oclif"
      : posix.relative(posix.dirname(`dist/commands/${path}`), `${BUILD_FOLDER}/runtime/oclif.mjs`);
  updateFolder(join(root, "dist/commands"), generateClasses(commands, pack, "js", importFrom));
}

/** A copy of mytool's run time, through which the commands run inside a stock oclif CLI. */
async function bundleRuntime(root: string, home: string): Promise<Files> {
  const entryPoints = { "runtime/oclif": join(home, "dist/oclif.js") };
  const { files } = await bundle(root, join(root, BUILD_FOLDER), {
    entryPoints,
    chunkNames: "runtime/[name]-[hash]",
    external: ["@oclif/core"],
    minify: true,
  });
  return files;
}
