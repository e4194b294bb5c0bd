import type { CommandSpec } from "../../spec/types.js";
import type { Program } from "../program/program.js";
import { readEnvironment } from "./from-env.js";
import { peekValue, type RawValues } from "./raw-values.js";
import { overlayValues } from "./relations.js";

/** What the gathering of values needs of the process. */
export interface Surroundings {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly hasPipedInput: boolean;
}

/**
 * Takes each value from those that are supplied, else the environment, else the config files. A stream that has no
 * path by then reads the pipe.
 *
 * @param configFiles - The files that `--config` names. Without any, the package's own is looked for.
 */
export async function gatherRawValues(
  program: Pick<Program, "commands">,
  spec: CommandSpec,
  supplied: RawValues,
  configFiles: readonly string[] | undefined,
  io: Surroundings,
): Promise<RawValues> {
  let paths = configFiles ?? [];
  if (spec.dotenv || spec.configName !== undefined) {
    const { findConfigFile, loadDotenv } = await import("./find-config.js");
    if (spec.dotenv) loadDotenv();
    const found = configFiles || spec.configName === undefined ? undefined : findConfigFile(spec.configName, io.env);
    if (found !== undefined) paths = [found];
  }
  const sources: RawValues[] = [];
  for (const path of paths) sources.push(await (await import("./from-config.js")).readConfig(program, spec, path));
  const gathered = [...sources, readEnvironment(spec, io.env), supplied].reduce((lower, upper) =>
    overlayValues(spec, lower, upper),
  );

  const streams = spec.inputs.filter(({ type }) => type.kind === "stream");
  const open = streams.find(({ name }) => !gathered.has(name));
  if (
    open === undefined ||
    !io.hasPipedInput ||
    streams.some((input) => peekValue(input, gathered.get(input.name)) === "-")
  )
    return gathered;
  return new Map([...gathered, [open.name, { kind: "words", words: ["-"], origin: "standard input" }]]);
}
