import type { CommandSummary, TopicSpec } from "../spec/types.js";
import { quoteForShell } from "../text/shell.js";

/** A command that can be found and run. */
export interface CommandEntry extends CommandSummary {
  /** The package that provides it. */
  readonly owner: string;
  /** The folder of the build that holds its spec and module: see `build-layout.ts`. */
  readonly buildFolder: string;
  /** For a command that oclif must run, such as a hand-written plugin's: runs its words, and gives the exit code. */
  runInOclif?(argv: readonly string[]): Promise<number>;
  /** What the user should hear before it runs, such as that its build is stale. */
  listWarnings?(): readonly string[];
}

/** A command-line program: mytool with its plugins, an author's own CLI, or one file under `run`. */
export interface Program {
  /** The words that the user types before a command, such as `["mytool"]` or `["mytool", "run", "shop.ts"]`. */
  readonly words: readonly string[];
  readonly version: string;
  readonly description: string;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandEntry[];
  /** What went wrong in loading it, without stopping it. */
  readonly warnings?: readonly string[];
}

export type ProgramSource = Program | (() => Program | Promise<Program>);

export function nameProgram(program: Pick<Program, "words">): string {
  return program.words.map(quoteForShell).join(" ");
}
