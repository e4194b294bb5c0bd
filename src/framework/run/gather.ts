import { readEnvironment } from "../bind/from-env.js";
import type { Givens } from "../bind/given.js";
import type { ParsedArgv } from "../bind/parse-argv.js";
import type { Program } from "../program/program.js";
import type { CommandSpec } from "../spec/types.js";
import type { Io } from "./io.js";

/** Takes each value from the command line, else the environment, else the config file. */
export async function gatherGivens(
  program: Program,
  spec: CommandSpec,
  { givens, globals }: ParsedArgv,
  io: Io,
): Promise<Givens> {
  let fromConfig: Givens = new Map();
  if (globals.config !== undefined) {
    const { readConfig } = await import("../bind/from-config.js");
    fromConfig = await readConfig(
      spec,
      globals.config,
      program.commands.map(({ id }) => id),
    );
  }
  return new Map([...fromConfig, ...readEnvironment(spec, io.env), ...givens, ...(io.give?.(spec) ?? [])]);
}
