import type { CommandSpec } from "../../spec/types.js";
import { readEnvironment } from "../bind/from-env.js";
import type { ParsedArgv } from "../bind/parse-argv.js";
import type { RawValues } from "../bind/raw-values.js";
import type { Program } from "../program/program.js";
import type { Io } from "./io.js";

/** Takes each value from the command line, else the environment, else the config file. */
export async function gatherRawValues(
  program: Program,
  spec: CommandSpec,
  { rawValues, globals }: ParsedArgv,
  io: Io,
): Promise<RawValues> {
  let fromConfig: RawValues = new Map();
  if (globals.config !== undefined) {
    const { readConfig } = await import("../bind/from-config.js");
    fromConfig = await readConfig(
      spec,
      globals.config,
      program.commands.map(({ id }) => id),
    );
  }
  return new Map([...fromConfig, ...readEnvironment(spec, io.env), ...rawValues, ...(io.give?.(spec) ?? [])]);
}
