import { toArgv, type Answers } from "../../runtime/bind/to-argv.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { listCommandWords, type Program } from "../../runtime/program/program.js";
import { route } from "../../runtime/run/route.js";
import { isSecret } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import { formatShellCommand, quoteForShell } from "../../util/shell.js";

/**
 * The command line that gives these answers, quoted for pasting into a shell. Secrets are left out.
 *
 * @param globalFlags - Such as `--output-format=csv`, one word each.
 */
export function formatCommandLine(
  program: Pick<Program, "words" | "displayName"> & Partial<Pick<Program, "commands" | "main">>,
  spec: CommandSpec,
  answers: Answers,
  globalFlags: readonly string[] = [],
): string {
  const secrets = new Set(spec.inputs.filter(isSecret).map(({ name }) => name));
  const open = new Map([...answers].filter(([name]) => !secrets.has(name)));
  const isForOclif = program.commands?.some(({ id, handWritten }) => id === spec.id && handWritten) === true;
  const shown = isForOclif ? adaptForOclif(spec, open) : open;
  const name = listCommandWords(program, spec.id);
  const argv = toArgv(spec, shown);
  // A first value such as "install", after the command "plugins", would name another command.
  const found = route({ commands: [], ...program }, [...name, ...argv], readSpec);
  const positionalsLast =
    spec.passThrough ||
    (found.kind === "command" ? found.command.id !== spec.id : found.topic !== "") ||
    (isForOclif && spec.positionals.some((one) => shown.get(one)?.some((word) => word.startsWith("-"))));
  const words = positionalsLast ? [...globalFlags, ...toArgv(spec, shown, true)] : [...argv, ...globalFlags];
  return program.displayName === undefined
    ? formatShellCommand([...program.words, ...name, ...words])
    : [program.displayName, ...[...name, ...words].map(quoteForShell)].join(" ");
}

/** oclif reads a hand-written command's line itself. It takes no positional by name, and `--no-` only where declared. */
function adaptForOclif(spec: CommandSpec, answers: Answers): Answers {
  const last = spec.positionals.findLastIndex((name) => answers.has(name));
  return new Map(
    spec.inputs.flatMap(({ name, type, default: fallback }) => {
      const words = answers.get(name) ?? (spec.positionals.slice(0, last + 1).includes(name) ? fallback : undefined);
      const isOff = type.kind === "boolean" && words?.[0] === "false" && fallback?.[0] !== "true";
      return words?.length && !isOff ? [[name, words] as const] : [];
    }),
  );
}
