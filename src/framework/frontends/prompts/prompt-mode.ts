// The three moments at which a run may ask: for its command, for its values, and for a confirmation.
import { CommandError, UsageError } from "../../api/errors.js";
import { BindError, peekValue, type RawValues } from "../../runtime/bind/raw-values.js";
import { findConflicts, overlayValues } from "../../runtime/bind/relations.js";
import { markMasked } from "../../runtime/bind/secrets.js";
import { formatGlobalFlags, type Answers } from "../../runtime/bind/to-argv.js";
import { dispatch } from "../../runtime/run/dispatch.js";
import type { Frontend, Io, PromptRequest, Prompts, RunState } from "../../runtime/run/frontend.js";
import { invoke } from "../../runtime/run/invoke.js";
import { findOwnYes } from "../../spec/global-flags.js";
import { isSecret, isSwitch } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { INTERRUPTED, interruption } from "../../util/describe-error.js";
import type { RecentRun } from "../history/history.js";
import type { Asker, PersonAsker } from "./asker.js";
import type { CollectedValues } from "./collected-values.js";
import { formatCommandLine } from "./command-line.js";
import { Interview } from "./interview.js";

type Tell = (level: "log" | "warning", text: string) => void;

export function createPrompts(asker: Asker): Prompts {
  /** The id of the command that was just picked from the list, to which its first question can go back. */
  let picked: string | undefined;
  let wentBack = false;
  return {
    async askForCommand(program, topic) {
      const prefix = topic === "" ? "" : `${topic} `;
      const commands = program.commands.filter(({ id, hidden }) => !hidden && id.startsWith(prefix));
      if (commands.length === 0) throw new UsageError("There is no command to choose from.");
      const entry = await asker.pickCommand(program, commands);
      picked = entry.id;
      return entry;
    },
    async askForValues(request, run) {
      // No answer can take back a value of the command line, so the questions would be answered for nothing.
      const conflicts = findConflicts(request.spec, request.rawValues);
      if (conflicts.length > 0) throw new BindError(conflicts);
      if (asker.kind === "script") {
        const tell: Tell = (level, text) => run.reporter.message(level, text);
        return (await collectValues(asker, request, run, [], tell)).all;
      }
      const canLeave = picked === request.spec.id;
      picked = undefined;
      const values = await askPerson(asker, request, run, canLeave);
      if (values !== undefined) return values;
      wentBack = true;
      throw new CommandError("");
    },
    wentBack() {
      const answer = wentBack;
      wentBack = false;
      return answer;
    },
    confirm: (question) => asker.confirm(question),
  };
}

/** Gives undefined if the person went back from the first question. */
async function askPerson(
  asker: PersonAsker,
  request: PromptRequest,
  run: RunState,
  canLeave: boolean,
): Promise<RawValues | undefined> {
  const history = await asker.openHistory(request.program, (message) => run.say("warning", message));
  const runs = history.list(request.spec);
  const outcome = await asker.converse(async () => {
    const values = await collectValues(asker, request, run, runs, (level, text) => asker.tell(level, text));
    return { values, isConfirmed: await confirmWriting(asker, request, run, values.all) };
  }, canLeave);
  if (outcome === undefined) return undefined;
  await history.record(request.spec, outcome.values.commandLine);
  if (!outcome.isConfirmed) throw markMasked(new CommandError("Cancelled: nothing was done.", { code: "DECLINED" }));
  return outcome.values.all;
}

/** Asks for a command's values, and shows the command line that gives them. */
async function collectValues(
  asker: Asker,
  request: PromptRequest,
  run: RunState,
  runs: readonly RecentRun[],
  tell: Tell,
): Promise<CollectedValues> {
  const interview = new Interview(request, asker, runs, run.secrets);
  // The program that `run` hands its words to does the rest of the asking.
  const forwardsWords = request.spec.builtIn?.forwardsTo === "other-program";
  await (request.parsed.globals.interactive && !forwardsWords
    ? interview.askAll((message) => tell("warning", message))
    : interview.askMissing());
  if (!forwardsWords) tell("log", formatEquivalent(request, interview.values.commandLine));
  return interview.values;
}

/** The text holds no secret, and must not be masked: a short secret would garble it. */
function formatEquivalent({ program, spec, parsed }: PromptRequest, answers: Answers): string {
  const { interactive: _interactive, ...globals } = parsed.globals;
  const line = formatCommandLine(program, spec, answers, formatGlobalFlags(globals));
  const secrets = spec.inputs
    .filter((input) => isSecret(input) && answers.has(input.name))
    .map(({ name, env }) => `--${name} is secret, and is left out. Add it${env ? `, or set $${env}` : ""}.`);
  return ["", "To do the same without the questions:", `  ${line}`, ...secrets, ""].join("\n");
}

/** Before a command that writes, offers its dry run and then asks whether to run it. */
async function confirmWriting(
  asker: PersonAsker,
  request: PromptRequest,
  run: RunState,
  values: RawValues,
): Promise<boolean> {
  const { spec, parsed } = request;
  const isOn = (input: InputSpec | undefined, source: RawValues): boolean =>
    input !== undefined && peekValue(input, source.get(input.name)) === true;
  const dryRun = findDryRun(spec);
  const isDryRun = dryRun && (values.has(dryRun.name) ? isOn(dryRun, values) : dryRun.default?.[0] === "true");
  const isAnswered = parsed.globals.yes || isOn(findOwnYes(spec.inputs), parsed.rawValues);
  if (!(spec.writes || spec.destructive) || spec.builtIn?.forwardsTo || isDryRun || isAnswered) return true;

  if (dryRun !== undefined && (await asker.confirmAnswers("Do a dry run first?", true))) {
    const flag = { kind: "words", words: ["true"], origin: `--${dryRun.name}` } as const;
    asker.keepScreen();
    const exitCode = await runPreview(request, run, overlayValues(spec, values, new Map([[dryRun.name, flag]])));
    if (exitCode === INTERRUPTED.exitCode) throw interruption();
    if (exitCode !== 0) return asker.confirmAnswers("The dry run failed. Run it anyway?", false);
  }
  // A destructive command gets its own question next, as it does on any route.
  return spec.destructive !== undefined || asker.confirmAnswers("Run it?", false);
}

/**
 * Runs the command as a run of its own, so that its failure is not the real run's, and gives its exit code. The person
 * must see its result, which does not belong in a file that stdout is sent to.
 */
async function runPreview({ program, spec, parsed }: PromptRequest, run: RunState, values: RawValues): Promise<number> {
  const entry = program.commands.find(({ id }) => id === spec.id);
  if (entry === undefined) throw new Error(`The program has no command "${spec.id}".`);
  const { interactive: _interactive, ...globals } = parsed.globals;
  const { io } = run.frontend;
  const frontend: Frontend = {
    ...run.frontend,
    io: io.stdout.isTerminal ? io : (Object.create(io, { stdout: { value: io.stderr } }) as Io),
    supplyValues: () => values,
  };
  const before = process.exitCode;
  const exitCode = await invoke({ program, entry, argv: [], globals, frontend, dispatch });
  const ownExitCode = process.exitCode === before ? 0 : Number(process.exitCode);
  process.exitCode = before;
  return exitCode || ownExitCode;
}

/** The switch that makes a run harmless: the one that `destructive` names, or `--dry-run`. */
function findDryRun({ inputs, destructive }: CommandSpec): InputSpec | undefined {
  const wanted = destructive?.unless ?? "dry-run";
  return inputs.find(({ name, aliases, type }) => isSwitch(type) && (name === wanted || aliases.includes(wanted)));
}
