import type { CommandSummary, TopicSpec } from "../spec/types.js";
import { quoteForShell } from "../text/shell.js";

/** A command that can be found and run. */
export interface CommandEntry extends CommandSummary {
  /** The package that provides it. */
  readonly owner: string;
  /** The folder of the build that holds its spec and module: see `build-layout.ts`. */
  readonly buildFolder: string;
}

/** A command-line program: mytool with its plugins, an author's own CLI, or one file under `run`. */
export interface Program {
  /** The words that the user types before a command, such as `["mytool"]` or `["mytool", "run", "shop.ts"]`. */
  readonly words: readonly string[];
  readonly version: string;
  readonly description: string;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandEntry[];
}

export type ProgramSource = Program | (() => Program | Promise<Program>);

export function nameProgram(program: Pick<Program, "words">): string {
  return program.words.map(quoteForShell).join(" ");
}
