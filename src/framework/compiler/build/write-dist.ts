// Writes what runs. docs/plugins.md describes the layout.
import { realpathSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { BUILD_FOLDER, SOURCES_FILE } from "../../runtime/program/build-layout.js";
import { isOwnCli, nameBin, type PackageJson } from "../../runtime/program/package.js";
import { listUsedExports } from "../../spec/arguments.js";
import { updateFolder } from "../../util/update-folder.js";
import { keepSourceLocations, requireBuiltIns, resolveMytool } from "../emit/bundle-plugins.js";
import { bundleModules, listExternal } from "../emit/bundle.js";
import { copyLibraries } from "../emit/copy-libraries.js";
import { generateClasses, generateSpecFiles } from "../emit/generate.js";
import { keepLazyExports } from "../emit/keep-lazy-exports.js";
import { readRuntime, writeRuntimes } from "../emit/runtime.js";
import type { Extraction } from "../extract/extract.js";
import { listSharedCommands } from "./shared-commands.js";

export async function writeDist(
  root: string,
  home: string,
  pack: PackageJson,
  extraction: Extraction,
  sourceList: string,
): Promise<void> {
  const { commands, topics } = extraction;
  const buildFolder = join(root, BUILD_FOLDER);
  const isHome = realpathSync(root) === realpathSync(home);
  const kind = isOwnCli(pack) ? "cli" : "oclif";
  const used = commands.flatMap(listUsedExports);
  const sources = used.map(({ source }) => source);

  const libraries = copyLibraries(home);
  const plugins = [
    ...(isHome ? [] : [libraries.plugin]),
    resolveMytool(home, "by name"),
    requireBuiltIns(),
    keepLazyExports(),
    keepSourceLocations((path) => locateFromModules(root, path), root, used),
  ];
  const [modules] = await Promise.all([
    bundleModules(root, buildFolder, sources, { external: listExternal(pack), plugins }),
    isHome &&
      writeRuntimes(
        home,
        commands.filter(({ builtIn }) => builtIn?.inOwnCli).map(({ call }) => call.source),
      ),
  ]);
  const shared = kind === "cli" ? listSharedCommands(home, nameBin(pack), commands) : [];
  updateFolder(
    buildFolder,
    new Map([
      ...(isHome ? [] : readRuntime(home, kind)),
      ...libraries.readAddons(),
      ...modules.files,
      ...generateSpecFiles([...commands, ...shared], topics),
      [SOURCES_FILE, sourceList],
    ]),
  );

  const importFrom = (path: string): string =>
    isHome
      ? "mytool/oclif"
      : posix.relative(posix.dirname(`dist/commands/${path}`), `${BUILD_FOLDER}/runtime/oclif.mjs`);
  if (kind === "oclif") updateFolder(join(root, "dist/commands"), generateClasses(commands, pack, "js", importFrom));
}

/** The URL of one of the project's sources, from the folder of compiled modules. */
function locateFromModules(root: string, path: string): string | undefined {
  const inProject = relative(root, path).split(sep);
  return inProject[0] === ".." || inProject[0] === "dist"
    ? undefined
    : `../../../${inProject.map(encodeURIComponent).join("/")}`;
}
