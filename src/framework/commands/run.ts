import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import { UsageError } from "../api/errors.js";
import type { FilePath } from "../api/types.js";
import { findOrBuild } from "../compiler/build/run-cache.js";
import { readBuild } from "../runtime/program/build-layout.js";
import { findMain, type Program } from "../runtime/program/program.js";
import type { Host } from "../runtime/run/frontend.js";

import { fs, userFolder } from "../util/files.js";

/** Our own commands that act on whichever program runs them, and so serve a file too. */
const LENT_COMMANDS = ["gui", "mcp", "docs", "schema", "compat"];

export class RunCommand {
  /**
   * Runs the commands of one annotated TypeScript file, with no project around it.
   *
   * @remarks
   * All that follows the file goes to its commands, --help included. The build is cached until the file or one of its
   * imports changes. The commands gui, mcp, docs, schema and compat work on a file too.
   *
   * @param file - The annotated file.
   * @param words - The command, and its values.
   * @example
   * `mytool run parcels.ts --help`
   * @example
   * `mytool run parcels.ts parcel quote Lyon --boxes 2`
   */
  @command({ builtIn: { forwardsTo: "other-program" }, passThrough: true, writes: true })
  static async run(context: Context, host: Host, file: FilePath, ...words: string[]): Promise<void> {
    const load = async (): Promise<Program> => {
      if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${file}.`);
      const isScript = fs.readFileSync(file, "utf8").startsWith("#!");
      if (!isScript && !/\.[cm]?[jt]sx?$/.test(file))
        throw new UsageError(`${file} is not a TypeScript file: its name should end in .ts.`);
      const buildFolder = await findOrBuild(
        fs.realpathSync(file),
        userFolder("cache", "mytool", host.io.env),
        context.warn,
      );
      const { topics, commands } = readBuild(buildFolder, file);
      const isTaken = (name: string): boolean =>
        commands.some(({ id, aliases }) => [id, ...aliases].some((own) => own.split(" ")[0] === name));
      const lent = host.program.commands.filter(({ id }) => LENT_COMMANDS.includes(id) && !isTaken(id));
      return {
        words: [...host.program.words, "run", file],
        version: host.program.version,
        description: "",
        topics,
        main: findMain(commands),
        commands: [...commands, ...lent.map((entry) => ({ ...entry, hidden: true }))],
      };
    };
    await host.dispatch(load, words);
  }
}
