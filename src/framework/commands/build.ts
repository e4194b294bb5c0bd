import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FolderPath } from "../api/types.js";
import type { BuildReport } from "../compiler/build/build-project.js";
import { findProject } from "../runtime/program/package.js";
import { describeError } from "../util/describe-error.js";
import { countOf } from "../util/units.js";

interface BuildOptions {
  /** Writes nothing, and fails if src/commands or oclif.manifest.json is stale. */
  readonly check?: boolean;
  /** Builds again whenever a source changes, until Ctrl-C. */
  readonly watch?: boolean;
}

export class BuildCommand {
  /**
   * Turns a package's annotated functions into commands.
   *
   * @remarks
   * Reads the TypeScript under src, without running it. Writes src/commands and oclif.manifest.json, which you commit,
   * and dist, which is what runs.
   *
   * @param folder - The package, or a folder inside it.
   * @returns The commands, and the generated files that changed.
   * @example
   * `mytool build`
   * @example
   * `mytool build --check`
   */
  @command({
    builtIn: {},
    positional: ["folder"],
    writes: true,
    present: (report: BuildReport | undefined) => report && summarize(report),
  })
  static async build(
    folder: FolderPath = ".",
    { check = false, watch = false }: BuildOptions,
    context: Context,
  ): Promise<BuildReport | undefined> {
    const root = findProject(folder);
    const { buildProject } = await import("../compiler/build/build-project.js");
    if (!watch) return buildProject(root, check, context.warn);

    const { watchProject } = await import("../compiler/build/watch-project.js");
    const rebuild = async (): Promise<void> => {
      const outcome = await buildProject(root, check, context.warn).then(
        summarize,
        (error) => describeError(error).message,
      );
      context.log(`${outcome}\nWatching for changes.`);
    };
    await watchProject(root, rebuild, context.signal);
    return undefined;
  }
}

function summarize({ commands, changed }: BuildReport): string {
  return `${countOf(commands.length, "command")}; ${changed.length === 0 ? "the generated files are up to date" : `${countOf(changed.length, "generated file")} changed`}.`;
}
