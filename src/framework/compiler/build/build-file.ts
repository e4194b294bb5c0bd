import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { CommandError } from "../../api/errors.js";
import { findHome } from "../../runtime/program/package.js";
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
  const { commands, topics, filesRead } = await readSources({ root, home, tsconfig, files: [file] }, "mytool", warn);
  if (commands.length === 0) {
    throw new CommandError(
      `${file} holds no command. Tag an exported function @command, or decorate a method with @command().`,
      { code: "BUILD_FAILED" },
    );
  }
  const plugins = [
    resolveMytool(home, "in place"),
    pinPackages(),
    keepSourceLocations((path) => (path.startsWith(join(home, "dist")) ? undefined : pathToFileURL(path).href)),
  ];
  // Node's own rules of resolution, since Node will load the packages.
  const { files, inputs } = await bundleModules(
    root,
    buildFolder,
    commands.flatMap(listUsedExports).map(({ source }) => source),
    { plugins, mainFields: ["main"], conditions: [] },
  );
  updateFolder(buildFolder, new Map([...files, ...generateSpecFiles(commands, topics)]));
  return [...new Set([...filesRead, ...inputs])].filter((path) => !path.startsWith(join(home, "dist")));
}
