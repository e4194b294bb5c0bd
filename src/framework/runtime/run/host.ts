import type { Context } from "../../api/context.js";
import { CommandError } from "../../api/errors.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Program, ProgramSource } from "../program/program.js";
import type { Io } from "./io.js";

/** What the framework's own commands know of the program that runs them. It is not offered to authors. */
export interface Host {
  readonly program: Program;
  readonly io: Io;
  /** Runs a command line against a program, with this command's global flags, and makes its exit code this command's. */
  dispatch(program: ProgramSource, argv: readonly string[]): Promise<void>;
}

// A registered symbol, since those commands are bundled apart from the launcher.
export const HOST = Symbol.for("mytool.host");

/** Whether the command is `run`, whose words are another program's: that program asks for them and completes them. */
export function relaysWords(spec: CommandSpec): boolean {
  return spec.call.source === "src/framework/commands/run.ts";
}

export function hostOf(context: Context): Host {
  const host = (context as { [HOST]?: Host })[HOST];
  if (host === undefined) throw new CommandError("This command runs only from the command line.");
  return host;
}
