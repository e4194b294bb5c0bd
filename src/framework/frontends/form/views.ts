// Words a program and its commands for the page.
import { homedir } from "node:os";
import { sep } from "node:path";
import { findMissing } from "../../runtime/bind/bind.js";
import { checkValue } from "../../runtime/bind/check-value.js";
import { readEnvironment } from "../../runtime/bind/from-env.js";
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { toArgv, type Answers } from "../../runtime/bind/to-argv.js";
import { formatDefault, formatUsage } from "../../runtime/help/describe-input.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { nameProgram, type CommandEntry, type Program } from "../../runtime/program/program.js";
import type { Host } from "../../runtime/run/frontend.js";
import { isSecret } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import { labelType } from "../../spec/values/kinds.js";
import { formatCommandLine } from "../prompts/command-line.js";
import type { Checked, CommandView, FieldProblem, ListedCommand, Opening, ProgramView } from "./protocol.js";

export function viewProgram(program: Program, opening: Opening): ProgramView {
  const [folder, home] = [process.cwd(), homedir()];
  return {
    name: nameProgram(program),
    version: program.version,
    description: program.description,
    folder: `${folder}${sep}`.startsWith(`${home}${sep}`) ? `~${folder.slice(home.length)}` : folder,
    topics: program.topics,
    commands: program.commands.filter(({ hidden }) => !hidden).map(listCommand),
    opening,
  };
}

function listCommand(entry: CommandEntry): ListedCommand {
  const { id, aliases, summary } = entry;
  try {
    return { id, aliases, summary, isFramework: readSpec(entry).builtIn !== undefined };
  } catch {
    // A damaged build is reported when one of its commands is opened.
    return { id, aliases, summary, isFramework: false };
  }
}

export function viewCommand({ program, io }: Host, spec: CommandSpec, latestRun: number | undefined): CommandView {
  const { id, summary, remarks, returns, deprecated, examples } = spec;
  const fromEnvironment = readEnvironment(spec, io.env);
  return {
    ...{ id, summary, remarks, returns, deprecated, examples, latestRun },
    usage: `${nameProgram(program)} ${id} ${formatUsage(spec)}`.trimEnd(),
    effect: spec.destructive ? "destructive" : spec.writes ? "writes" : undefined,
    fields: spec.inputs.map((input) => ({
      ...input,
      typeLabel: labelType(input.type),
      defaultLabel: formatDefault(input),
      isPositional: spec.positionals.includes(input.name),
      isInEnvironment: fromEnvironment.has(input.name),
    })),
  };
}

/** Binds the words of the command line, without the author's parsers and validators: their code runs only in a child. */
export async function checkAnswers({ program, io }: Host, spec: CommandSpec, answers: Answers): Promise<Checked> {
  const parsed = parseArgv(spec, toArgv(spec, answers));
  const rawValues = new Map([...readEnvironment(spec, io.env), ...parsed.rawValues]);
  const problems: FieldProblem[] = [...parsed.problems];
  for (const input of spec.inputs) {
    const given = rawValues.get(input.name);
    const checked = given && (await checkValue(input, given, {}));
    if (checked?.kind !== "refused") continue;
    // The reason alone will do where the field shows just the one word at fault.
    const message = answers.get(input.name)?.length === 1 ? checked.reason : checked.message;
    problems.push({ kind: "invalid", input: input.name, message: message.charAt(0).toUpperCase() + message.slice(1) });
  }
  for (const { name } of findMissing(spec, rawValues))
    problems.push({ kind: "missing", input: name, message: "This value is required." });
  return {
    commandLine: formatCommandLine(program, spec, answers),
    omitsSecrets: spec.inputs.some((input) => isSecret(input) && answers.has(input.name)),
    problems,
  };
}
