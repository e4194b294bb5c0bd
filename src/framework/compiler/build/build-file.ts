import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { CommandError } from "../../api/errors.js";
import { findFolderHolding, findHome, readPackage } from "../../runtime/program/package.js";
import { listUsedExports } from "../../spec/arguments.js";
import { updateFolder } from "../../util/update-folder.js";
import { keepSourceLocations, pinPackages, resolveMytool } from "../emit/bundle-plugins.js";
import { bundleModules } from "../emit/bundle.js";
import { generateSpecFiles } from "../emit/generate.js";
import { readSources } from "./read-sources.js";

/**
 * Builds one annotated file, with its imports, into a folder of its own.
 *
 * @returns Every file that the result depends on.
 */
export async function buildFile(
  file: string,
  tsconfig: string | undefined,
  buildFolder: string,
  warn: (message: string) => void,
): Promise<string[]> {
  const [root, home] = [dirname(file), findHome()];
  const packageFolder = findFolderHolding("package.json", root);
  const settings = packageFolder === undefined ? undefined : readPackage(packageFolder).mytool;
  const { commands, topics, filesRead } = await readSources(
    { root, home, tsconfig, settings, files: [file] },
    "mytool",
    warn,
  );
  if (commands.length === 0) {
    throw new CommandError(
      `${file} holds no command. Tag an exported function @command, or decorate a method with @command().`,
      { code: "BUILD_FAILED" },
    );
  }
  const used = commands.flatMap(listUsedExports);
  const plugins = [
    resolveMytool(home, "in place"),
    pinPackages(),
    keepSourceLocations(
      (path) => (path.startsWith(join(home, "dist")) ? undefined : pathToFileURL(path).href),
      root,
      used,
    ),
  ];
  // Node's own rules of resolution, since Node will load the packages.
  const { files, inputs } = await bundleModules(
    root,
    buildFolder,
    used.map(({ source }) => source),
    { plugins, mainFields: ["main"], conditions: [] },
  );
  updateFolder(buildFolder, new Map([...files, ...generateSpecFiles(commands, topics)]));
  return [
    ...new Set([...filesRead, ...inputs, ...(packageFolder ? [join(packageFolder, "package.json")] : [])]),
  ].filter((path) => !path.startsWith(join(home, "dist")));
}
