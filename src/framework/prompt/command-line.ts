import { toArgv, type Answers } from "../bind/to-argv.js";
import { findCommand } from "../program/find-command.js";
import type { Program } from "../program/program.js";
import { isSecret } from "../spec/inspect.js";
import type { CommandSpec } from "../spec/types.js";
import { quoteForShell } from "../text/shell.js";

/**
 * The command line that gives these answers, quoted for pasting into a shell. Secrets are left out.
 *
 * @param globalFlags - Such as `--output-format=csv`, one word each.
 */
export function formatCommandLine(
  program: Pick<Program, "words"> & Partial<Pick<Program, "commands">>,
  spec: CommandSpec,
  answers: Answers,
  globalFlags: readonly string[] = [],
): string {
  const secrets = new Set(spec.inputs.filter(isSecret).map(({ name }) => name));
  const shown = new Map([...answers].filter(([name]) => !secrets.has(name)));
  const name = spec.id.split(" ");
  const argv = toArgv(spec, shown);
  // A first value such as "install", after the command "plugins", would name another command.
  const found = findCommand(program.commands ?? [], [...name, ...argv]);
  const isBareLast = spec.passThrough || (found.kind === "command" && found.rest.length < argv.length);
  const words = isBareLast ? [...globalFlags, ...toArgv(spec, shown, true)] : [...argv, ...globalFlags];
  return [...program.words, ...name, ...words].map(quoteForShell).join(" ");
}
