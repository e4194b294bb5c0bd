import { toArgv, type Answers } from "../bind/to-argv.js";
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
  program: Pick<Program, "words">,
  spec: CommandSpec,
  answers: Answers,
  globalFlags: readonly string[] = [],
): string {
  const secrets = new Set(spec.inputs.filter(isSecret).map(({ name }) => name));
  const argv = toArgv(spec, new Map([...answers].filter(([name]) => !secrets.has(name))));
  const words = spec.passThrough ? [...globalFlags, ...argv] : [...argv, ...globalFlags];
  return [...program.words, ...spec.id.split(" "), ...words].map(quoteForShell).join(" ");
}
