import type { CommandSpec, CommandSummary, TopicSpec } from "../../spec/types.js";
import { formatShellCommand } from "../../util/shell.js";

/** A command that can be found and run. */
export interface CommandEntry extends CommandSummary {
  /** The package that provides it. */
  readonly owner: string;
  /** The folder of the build that holds its spec and module: see `build-layout.ts`. */
  readonly buildFolder: string;
  /** For a hand-written oclif command, which has no build: what stands for its spec and its function. */
  readonly handWritten?: { readSpec(): CommandSpec; call(args: readonly unknown[]): Promise<unknown> };
  /**
   * For a hand-written oclif command: runs its words, and gives the exit code. It gives undefined for a line whose
   * values mytool must gather first, which is then invoked like any other.
   */
  runInOclif?(argv: readonly string[]): Promise<number> | undefined;
  /** What the user should hear before it runs, such as that its build is stale. */
  listWarnings?(): readonly string[];
}

/** A command-line program: mytool with its plugins, an author's own CLI, or one file under `run`. */
export interface Program {
  /** The words that the user types before a command, such as `["mytool"]` or `["mytool", "run", "shop.ts"]`. */
  readonly words: readonly string[];
  /** What the user types to start it, where that is not `words`: a `#!` script's own name. */
  readonly displayName?: string | undefined;
  readonly version: string;
  readonly description: string;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandEntry[];
  /** The id of the command that runs when the words name no other. A plugin's main command is not its host's. */
  readonly main?: string | undefined;
  /** What went wrong in loading it, without stopping it. */
  readonly warnings?: readonly string[];
  /** What may explain a command's absence, to a user who lists commands or names an unknown one. */
  listWarnings?(): readonly string[];
}

export type ProgramSource = Program | (() => Program | Promise<Program>);

export function nameProgram(program: Pick<Program, "words" | "displayName">): string {
  return program.displayName ?? formatShellCommand(program.words);
}

/** The id of the main command among one package's commands. */
export function findMain(commands: readonly CommandSummary[]): string | undefined {
  return commands.find(({ main }) => main)?.id;
}

/** The words that a user types to name a command. The main command has none. */
export function listCommandWords(program: Pick<Program, "main">, id: string): string[] {
  return id === program.main ? [] : id.split(" ");
}

/** The program and the command, as a user types them. */
export function formatInvocation(program: Pick<Program, "words" | "displayName" | "main">, id: string): string {
  return [nameProgram(program), ...listCommandWords(program, id)].join(" ");
}
