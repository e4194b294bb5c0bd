// The three moments at which a run may ask: for its command, for its values, and for a confirmation.
import { UsageError } from "../../api/errors.js";
import type { Hooks } from "../../runtime/bind/bind.js";
import type { ParsedArgv } from "../../runtime/bind/parse-argv.js";
import type { RawValues } from "../../runtime/bind/raw-values.js";
import { formatGlobalFlags } from "../../runtime/bind/to-argv.js";
import type { CommandEntry, Program } from "../../runtime/program/program.js";
import { relaysWords } from "../../runtime/run/host.js";
import type { Io } from "../../runtime/run/io.js";
import type { Session } from "../../runtime/run/session.js";
import { isSecret } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Asker } from "./asker.js";
import { formatCommandLine } from "./command-line.js";
import { Interview } from "./interview.js";

const terminals = new WeakMap<Io, Asker>();

async function findAsker(io: Io): Promise<Asker> {
  if (io.asker !== undefined) return io.asker;
  const { createTerminalAsker } = await import("./terminal/terminal-asker.js");
  const asker = terminals.get(io) ?? createTerminalAsker(io);
  terminals.set(io, asker);
  return asker;
}

export async function askToConfirm(io: Io, question: string): Promise<boolean> {
  return (await findAsker(io)).confirm(question);
}

export async function askForCommand(io: Io, program: Program, topic: string): Promise<CommandEntry> {
  const commands = program.commands.filter(({ id, hidden }) => !hidden && (topic === "" || id.startsWith(`${topic} `)));
  if (commands.length === 0) throw new UsageError("There is no command to choose from.");
  return (await findAsker(io)).pickCommand(commands.sort((a, b) => (a.id < b.id ? -1 : 1)));
}

export interface Request {
  readonly program: Program;
  readonly spec: CommandSpec;
  readonly hooks: Hooks;
  readonly parsed: ParsedArgv;
  readonly rawValues: RawValues;
}

/** Asks for a command's values, shows the command line that gives them, and gives all that is now known. */
export async function askForValues(request: Request, session: Session): Promise<RawValues> {
  const { program, spec, hooks, parsed, rawValues } = request;
  const isRelay = relaysWords(spec);
  const asker = await findAsker(session.io);
  const history = asker.openHistory?.(program, (message) => session.say("warning", message));
  const typed = new Map([...parsed.rawValues].map(([name, { words }]) => [name, words]));
  const runs = history?.list(spec) ?? [];
  const interview = new Interview({ spec, hooks, rawValues, typed, runs, secrets: session.secrets }, asker);
  const { interactive, ...globals } = parsed.globals;
  await (interactive && !isRelay
    ? interview.askAll((message) => session.say("warning", message))
    : interview.askMissing());

  const { answers } = interview;
  await history?.record(spec, answers);
  if (isRelay) return interview.rawValues;
  // Not through `say`: masking a short secret would garble the line, which holds none.
  const show = (text: string): void => session.reporter.message("log", text);
  show(
    `\nTo do the same without the questions:\n  ${formatCommandLine(program, spec, answers, formatGlobalFlags(globals))}`,
  );
  for (const { name, env } of spec.inputs.filter((input) => isSecret(input) && answers.has(input.name)))
    show(`--${name} is secret, and is left out. Add it${env ? `, or set $${env}` : ""}.`);
  show("");
  return interview.rawValues;
}
