// Decides whose commands `docs`, `schema` and `compat` describe, and `mcp --project` serves.
import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import type { Context } from "../../api/context.js";
import { UsageError } from "../../api/errors.js";
import type { FolderPath } from "../../api/types.js";
import { BUILD_FOLDER, INDEX_FILE, readBuild } from "../../runtime/program/build-layout.js";
import { readProgram } from "../../runtime/program/load-program.js";
import { findFolderHolding, findProject, readPackage } from "../../runtime/program/package.js";
import type { Program } from "../../runtime/program/program.js";
import { isBuildStale } from "../../runtime/program/staleness.js";
import type { Host } from "../../runtime/run/frontend.js";

export interface ProgramOptions {
  /**
   * The built package to describe, or a folder inside it.
   *
   * @defaultValue the package around the current folder if it has commands, else this program
   * @short p
   */
  readonly project?: FolderPath;
  /** Describes this program with the plugins that you have installed. */
  readonly plugins?: boolean;
}

export function chooseProgram({ project, plugins }: ProgramOptions, context: Context, { program }: Host): Program {
  if (plugins && project !== undefined) throw new UsageError("Give --project or --plugins, not both.");
  if (plugins) return program;
  if (project !== undefined) return readProject(findProject(project), context);

  const isFile = program.words.length > 1;
  const own = program.commands.find(({ owner }) => owner === "mytool");
  if (isFile) return { ...program, commands: program.commands.filter(({ owner }) => owner !== "mytool") };
  // An author's own CLI describes itself wherever it is run.
  if (own === undefined) return program;
  const around = findFolderHolding("package.json", ".");
  if (around !== undefined && hasCommands(around)) return readProject(around, context);
  return { ...program, ...readBuild(own.buildFolder, own.owner) };
}

/** One that is not built yet counts too: its author wants to hear that, not to get mytool's commands in place of theirs. */
function hasCommands(root: string): boolean {
  const holds = (path: string): boolean => existsSync(join(root, path));
  if (holds(`${BUILD_FOLDER}/${INDEX_FILE}`)) return true;
  const pack = readPackage(root);
  const usesMytool = "mytool" in { ...pack.dependencies, ...pack.devDependencies, ...pack.peerDependencies };
  return usesMytool && (pack.oclif !== undefined || holds("oclif.manifest.json"));
}

function readProject(root: string, context: Context): Program {
  const program = readProgram(root);
  // An installed package's file times are those of its extraction.
  if (!root.split(sep).includes("node_modules") && isBuildStale(root))
    context.warn(`The source in ${root} is newer than its build, which is what is described. Run "mytool build".`);
  return program;
}
