// Finds the command that a command line names. Global and shared flags may stand before and between its words.
import { findInput } from "../../spec/inspect.js";
import { normalizeName } from "../../spec/names.js";
import type { CommandSpec, CommandSummary, InputSpec } from "../../spec/types.js";
import { findMissing } from "../bind/bind.js";
import { FlagTable, type FlagSyntax } from "../bind/flag-table.js";
import type { FlagUse } from "../bind/flag-use.js";
import { parseArgv } from "../bind/parse-argv.js";
import { peekValue } from "../bind/raw-values.js";
import { readFlag } from "../bind/read-flag.js";
import { followWord } from "../program/find-command.js";

export type Route<Command> =
  /** `argv` is all but the command's words. */
  | { readonly kind: "command"; readonly command: Command; readonly argv: readonly string[] }
  /** No command matched. The topic is as far as the words led, and is empty for the program itself. */
  | {
      readonly kind: "topic";
      readonly topic: string;
      readonly flags: readonly string[];
      readonly rest: readonly string[];
    };

export interface Routable<Command> {
  readonly commands: readonly Command[];
  readonly main?: string | undefined;
}

/** @param specOf - Reads a command's spec. A line that starts with a command's words needs none. */
export function route<Command extends CommandSummary>(
  program: Routable<Command>,
  argv: readonly string[],
  specOf: (command: Command) => CommandSpec,
): Route<Command> {
  const main = program.main === undefined ? undefined : program.commands.find(({ id }) => id === program.main);
  const named = main ? program.commands.filter((command) => command !== main) : program.commands;
  const found = routeByWords(named, argv, specOf, main !== undefined);
  if (main === undefined || (found.kind === "topic" && found.topic !== "")) return found;

  const mainSpec = specOf(main);
  const takesWords = mainSpec.positionals.length > 0;
  const isForMain =
    found.kind === "topic"
      ? takesWords || !/^[^-]/.test(found.rest[0] ?? "") || parseArgv(mainSpec, argv).problems.length === 0
      : takesWords && found.command.builtIn !== undefined && !isWholeCall(specOf(found.command), found.argv);
  if (!isForMain) return found;
  const isHelpAlone = argv.length === 1 && found.kind === "topic" && found.rest.length === 0 && argv[0] === "help";
  return { kind: "command", command: main, argv: isHelpAlone ? ["--help"] : argv };
}

/** Beside a main command, one of the framework's gets only a line that suits it: `grep docs notes.txt` is a search. */
function isWholeCall(spec: CommandSpec, argv: readonly string[]): boolean {
  const { rawValues, problems, globals } = parseArgv(spec, argv);
  const isSound = [...rawValues].every(([name, raw]) => peekValue(findInput(spec, name), raw) !== undefined);
  const hasWords = spec.builtIn?.forwardsTo !== undefined && spec.positionals.some((name) => rawValues.has(name));
  return (
    problems.length === 0 &&
    isSound &&
    !hasWords &&
    (globals.help === true || findMissing(spec, rawValues).length === 0)
  );
}

const GLOBALS_ONLY: FlagSyntax = { inputs: [], positionals: [] };

function routeByWords<Command extends CommandSummary>(
  commands: readonly Command[],
  argv: readonly string[],
  specOf: (command: Command) => CommandSpec,
  hasMain: boolean,
): Route<Command> {
  // Beside a main command, `help` may be a value, unless the program has other commands to ask about.
  const takesHelp =
    argv.includes("help") &&
    !followWord(commands, "", "help") &&
    (!hasMain || commands.some(({ builtIn }) => !builtIn));
  const found = scan(commands, argv, GLOBALS_ONLY, takesHelp, specOf);
  const reached = found.kind === "command" ? found.command.id : found.topic;
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const lastWord = argv.findLastIndex((token, index) => index < end && !token.startsWith("-"));
  if (!argv.some((token, index) => index < lastWord && token.startsWith("-"))) return found;

  // Only a command's own spec tells whether a shared flag takes a value. So each command whose words are all on the
  // line is tried with its own flags, the longest name first.
  const words = new Set(argv.slice(0, end).flatMap((token) => normalizeName(token).split(":")));
  const measure = ({ id, aliases }: Command): number =>
    Math.max(
      0,
      ...[id, ...aliases]
        .map((name) => name.split(" "))
        .map((parts) => (parts.every((part) => words.has(part)) ? parts.length : 0)),
    );
  const depth = found.kind === "command" ? reached.split(" ").length : 0;
  const candidates = commands.filter(
    (command) => (reached === "" || command.id.startsWith(`${reached} `)) && measure(command) > depth,
  );
  for (const command of candidates.sort((a, b) => measure(b) - measure(a))) {
    const spec = specOf(command);
    const shared = listLeadingInputs(spec);
    const family = commands.filter(({ id }) => `${command.id} `.startsWith(`${id} `));
    const attempt =
      shared.length > 0
        ? scan(family, argv, { inputs: shared, positionals: [], style: spec.style }, takesHelp, specOf)
        : undefined;
    if (attempt?.kind === "command" && attempt.command === command) return attempt;
  }
  return found;
}

/** Reads words for as long as they lead to a command, and sets aside the given flags that stand among them. */
function scan<Command extends CommandSummary>(
  commands: readonly Command[],
  argv: readonly string[],
  syntax: FlagSyntax,
  takesHelp: boolean,
  specOf: (command: Command) => CommandSpec,
): Route<Command> {
  const flags: string[] = [];
  let table: FlagTable | undefined;
  let best: Route<Command> | undefined;
  let [name, next] = ["", 0];
  while (next < argv.length && argv[next] !== "--") {
    const token = argv[next] ?? "";
    if (token.startsWith("-")) {
      const read = readFlag((table ??= new FlagTable(syntax)), argv, next, true);
      if (read === undefined || read.problem !== undefined) break;
      // Where the command so far has a flag of that name that takes a value, the next word is that value.
      const own =
        best?.kind === "command" ? readFlag(new FlagTable(specOf(best.command)), argv, next, true) : undefined;
      if (own !== undefined && own.next > read.next) break;
      flags.push(...read.uses.flatMap((use) => formatUse(use, syntax)));
      next = read.next;
      continue;
    }
    const step = followWord(commands, name, token);
    if (step === undefined && !(token === "help" && takesHelp && best === undefined)) break;
    next++;
    if (step === undefined) flags.push("--help");
    else name = step.name;
    if (step?.command) best = { kind: "command", command: step.command, argv: [...flags, ...argv.slice(next)] };
    if (step?.leadsOn === false) break;
  }
  return best ?? { kind: "topic", topic: name, flags, rest: argv.slice(next) };
}

/** A flag in the form that means the same after the command's words, where it must not take the next word or lose its letter. */
function formatUse({ flag, words }: FlagUse, { style }: FlagSyntax): string[] {
  if (flag.isNegated) return [`--no-${flag.name}`];
  if (words.length > 0) return words.map((word) => `--${flag.name}=${word}`);
  const standsAlone = flag.isGlobal || flag.type.kind === "count" || style === "gnu";
  return [standsAlone ? `--${flag.name}` : `--${flag.name}=true`];
}

/** How many commands' specs are read in search of a flag. Shared flags are common, so the first few have them. */
const MAX_SPECS_SEARCHED = 50;

/**
 * For a line that names no command, reads on past the shared flags of the commands that it could have named. So
 * `kube -n prod config` lists that topic, and `kube -n prod gte` is an unknown command rather than an unknown flag.
 */
export function skipSharedFlags<Command extends CommandSummary>(
  program: Routable<Command>,
  found: Route<Command> & { readonly kind: "topic" },
  specOf: (command: Command) => CommandSpec,
): Route<Command> & { readonly kind: "topic" } {
  if (!found.rest[0]?.startsWith("-")) return found;
  const within = program.commands.filter(
    ({ id, builtIn }) => !builtIn && (found.topic === "" || id.startsWith(`${found.topic} `)),
  );
  const inputs = within.slice(0, MAX_SPECS_SEARCHED).flatMap((command) => listLeadingInputs(specOf(command)));
  const argv = [...found.topic.split(" ").filter(Boolean), ...found.flags, ...found.rest];
  const further = scan(program.commands, argv, { inputs, positionals: [] }, false, specOf);
  return further.kind === "topic" ? further : found;
}

function listLeadingInputs({ inputs }: CommandSpec): InputSpec[] {
  return inputs
    .filter(({ fromConstructor }) => fromConstructor)
    .map((input) => ({ ...input, short: input.short ?? input.leadingShort }));
}
