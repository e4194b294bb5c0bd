// The three moments at which a run may ask: for its command, for its values, and for a confirmation.
import { UsageError } from "../../api/errors.js";
import type { RawValues } from "../../runtime/bind/raw-values.js";
import { formatGlobalFlags } from "../../runtime/bind/to-argv.js";
import type { CommandEntry, Program } from "../../runtime/program/program.js";
import type { PromptRequest, Prompts, RunState } from "../../runtime/run/frontend.js";
import { isSecret } from "../../spec/inspect.js";
import type { Asker } from "./asker.js";
import { formatCommandLine } from "./command-line.js";
import { Interview } from "./interview.js";

export function createPrompts(asker: Asker): Prompts {
  return {
    askForCommand: (program, topic) => askForCommand(asker, program, topic),
    askForValues: (request, run) => askForValues(asker, request, run),
    confirm: (question) => asker.confirm(question),
  };
}

function askForCommand(asker: Asker, program: Program, topic: string): Promise<CommandEntry> {
  const commands = program.commands.filter(({ id, hidden }) => !hidden && (topic === "" || id.startsWith(`${topic} `)));
  if (commands.length === 0) throw new UsageError("There is no command to choose from.");
  return asker.pickCommand(commands.sort((a, b) => (a.id < b.id ? -1 : 1)));
}

/** Asks for a command's values, shows the command line that gives them, and gives all that is now known. */
async function askForValues(asker: Asker, request: PromptRequest, session: RunState): Promise<RawValues> {
  const { program, spec, hooks, parsed, rawValues } = request;
  const forwardsWords = spec.builtIn?.forwardsTo === "other-program";
  const history = asker.openHistory?.(program, (message) => session.say("warning", message));
  const typed = new Map([...parsed.rawValues].map(([name, { words }]) => [name, words]));
  const runs = history?.list(spec) ?? [];
  const interview = new Interview({ spec, hooks, rawValues, typed, runs, secrets: session.secrets }, asker);
  const { interactive, ...globals } = parsed.globals;
  await (interactive && !forwardsWords
    ? interview.askAll((message) => session.say("warning", message))
    : interview.askMissing());

  const { answers } = interview;
  await history?.record(spec, answers);
  if (forwardsWords) return interview.rawValues;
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
