import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FilePath } from "../api/types.js";
import { findOrBuild } from "../compiler/build/run-cache.js";
import { findTarget, nameScript, refuseSkipped } from "../compiler/build/run-target.js";
import { readBuild } from "../runtime/program/build-layout.js";
import { findMain, type Program } from "../runtime/program/program.js";
import type { Host } from "../runtime/run/frontend.js";
import { userFolder } from "../util/files.js";

/** The framework's commands that act on whichever program runs them, and so serve a file too. */
const LENT_COMMANDS = ["gui", "mcp", "docs", "schema", "compat"];

interface RunOptions {
  /**
   * The compiler's settings. It goes before the file.
   *
   * @defaultValue the nearest tsconfig.json, or its reference that includes the file
   * @short false
   * @exists
   */
  readonly tsconfig?: FilePath;
}

export class RunCommand {
  /**
   * Runs the functions of one file, or of an installed package.
   *
   * @remarks
   * A file with no annotated command offers its exported functions, and so does a package, which is never downloaded.
   * All that follows the file goes to its commands, --help included. The build is cached until the file or one of its
   * imports changes. The commands gui, mcp, docs, schema and compat work on a file too.
   *
   * @param file - A TypeScript or JavaScript file, or the name of an installed package.
   * @param words - The command, and its values.
   * @example
   * `mytool run parcels.ts --help`
   * @example
   * `mytool run parcels.ts parcel quote Lyon --boxes 2`
   * @example
   * `mytool run semver satisfies 1.2.3 '^1'`
   */
  @command({
    builtIn: { forwardsTo: "other-program" },
    group: "Writing commands",
    keywords: ["execute", "script", "typescript", "npm", "function"],
    passThrough: true,
    writes: true,
  })
  static async run(
    context: Context,
    host: Host,
    { tsconfig }: RunOptions,
    file: FilePath,
    ...words: string[]
  ): Promise<void> {
    const { program, io } = host;
    const load = async (): Promise<Program> => {
      const target = findTarget(file, tsconfig);
      const buildFolder = await findOrBuild(target, userFolder("cache", "mytool", io.env), context.warn);
      const { topics, commands } = readBuild(buildFolder, file);
      const main = findMain(commands);
      // After a main command, any word may be a value.
      if (main === undefined) refuseSkipped(buildFolder, words);
      const isTaken = (name: string): boolean =>
        commands.some(({ id, aliases }) => [id, ...aliases].some((own) => own.split(" ")[0] === name));
      const lent = program.commands.filter(({ id }) => LENT_COMMANDS.includes(id) && !isTaken(id));
      return {
        words: [...program.words, "run", ...(tsconfig === undefined ? [] : ["--tsconfig", tsconfig]), file],
        displayName: nameScript(file, target, io.env.PATH),
        version: program.version,
        description: "",
        topics,
        main,
        commands: [...commands, ...lent.map((entry) => ({ ...entry, hidden: true }))],
      };
    };
    await host.dispatch(load, words);
  }
}
