// What may come next on a command line: a topic, a command, or one of that command's flags or values.
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { tryToReadSpec } from "../../runtime/help/list-help.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { listChildren } from "../../runtime/program/find-command.js";
import {
  listCommandWords,
  type CommandEntry,
  type Program,
  type ProgramSource,
} from "../../runtime/program/program.js";
import type { Frontend, Io } from "../../runtime/run/frontend.js";
import { invoke } from "../../runtime/run/invoke.js";
import { route, skipSharedFlags, type Route } from "../../runtime/run/route.js";
import { findInput } from "../../spec/inspect.js";
import { SPEC_VERSION, type CommandSpec, type InputSpec } from "../../spec/types.js";
import { offerForCommand, PROBE, type Candidate, type Offer, type Target } from "./offer-values.js";
import { expandHome } from "./paths.js";

/** How many commands' specs are read for the flags that may stand before their names. */
const MAX_SPECS_SEARCHED = 50;

const NO_COMMAND: CommandSpec = {
  version: SPEC_VERSION,
  id: "",
  aliases: [],
  summary: "",
  examples: [],
  inputs: [],
  positionals: [],
  call: { source: "", exportName: "", arguments: [] },
};

/**
 * @param argv - The finished words after the program's name.
 * @param current - The word at the cursor, as far as it is typed.
 */
export async function offerNext(
  source: ProgramSource,
  argv: readonly string[],
  current: string,
  frontend: Frontend,
): Promise<Offer> {
  const program = typeof source === "function" ? await source() : source;
  const offerAt = (found: Route<CommandEntry>): Promise<Offer> =>
    found.kind === "topic"
      ? offerInTopic(program, found, current, frontend.io)
      : offerInCommand(program, found, current, frontend);
  const found = route(program, argv, readSpec);
  const offer = await offerAt(found);
  if (found.kind === "topic" || found.command.id !== program.main) return offer;

  // An unfinished line for the main command may still become one for another command.
  const others = { commands: program.commands.filter((command) => command !== found.command) };
  const other = route(others, argv, readSpec);
  const hasWords = other.kind === "command" || skipSharedFlags(others, other, readSpec).topic !== "";
  if (!hasWords) return offer;
  const more = await offerAt(other);
  return { ...offer, ...more, candidates: [...more.candidates, ...offer.candidates], paths: more.paths ?? offer.paths };
}

/** Before the command's last word, only global flags and those of constructors may stand. */
async function offerInTopic(
  program: Program,
  found: Route<CommandEntry> & { readonly kind: "topic" },
  current: string,
  io: Io,
): Promise<Offer> {
  const { topic, flags, rest } = skipSharedFlags(program, found, readSpec);
  if (rest.length === 0 && !current.startsWith("-")) return { candidates: listNames(program, topic) };
  if (rest.length > 1 || (rest.length === 1 && !rest[0]?.startsWith("-"))) return { candidates: [] };

  const holders = new Map<string, { entry: CommandEntry; input: InputSpec; style: CommandSpec["style"] }>();
  const beneath = program.commands.filter(
    ({ id, builtIn, hidden, handWritten }) =>
      !builtIn && !hidden && !handWritten && (topic === "" || id.startsWith(`${topic} `)),
  );
  for (const entry of beneath.slice(0, MAX_SPECS_SEARCHED)) {
    const { inputs, style } = tryToReadSpec(entry) ?? NO_COMMAND;
    for (const input of inputs.filter(({ name, fromConstructor }) => fromConstructor && !holders.has(name))) {
      // What it conflicts with may be one of the command's own flags, which cannot stand here.
      const short = input.short ?? input.leadingShort;
      holders.set(input.name, { entry, style, input: { ...input, short, conflicts: undefined } });
    }
  }
  const leading = [...holders.values()];
  const spec = { ...NO_COMMAND, inputs: leading.map(({ input }) => input), style: leading[0]?.style };
  const target: Target = { program, spec, io, findEntry: ({ name }) => holders.get(name)?.entry };
  const offer = await offerForCommand(target, [...flags, ...rest], current, true);
  return offer.isFlagValue || current.startsWith("-") ? offer : { candidates: [] };
}

async function offerInCommand(
  program: Program,
  { command: entry, argv }: Route<CommandEntry> & { readonly kind: "command" },
  current: string,
  frontend: Frontend,
): Promise<Offer> {
  const spec = readSpec(entry);
  if (spec.builtIn?.forwardsTo === "other-program") {
    const { rawValues } = parseArgv(spec, [...argv, PROBE]);
    const [[file] = [], passed] = spec.positionals.map((name) => rawValues.get(name)?.words);
    if (file !== undefined && passed !== undefined) {
      const forwarded = await loadForwardedProgram(program, entry, file, frontend);
      return offerNext(forwarded, passed.slice(0, -1), current, frontend);
    }
  }
  const offer = await offerForCommand({ program, spec, io: frontend.io, findEntry: () => entry }, argv, current);
  if (offer.isFlagValue || current.startsWith("-") || argv.includes("--")) return offer;

  const { rawValues } = parseArgv(spec, argv);
  // The words of `gui` name the command that the form opens on.
  const words =
    spec.builtIn?.forwardsTo === "this-program"
      ? spec.positionals.flatMap((name) => rawValues.get(name)?.words ?? [])
      : [...rawValues.keys()].every((name) => findInput(spec, name).fromConstructor)
        ? listCommandWords(program, entry.id)
        : undefined;
  const names = words === undefined ? [] : listNames(program, words.join(" "));
  // Flags are offered for an empty word only where nothing else can stand.
  const own = offer.candidates.filter(({ word }) => names.length === 0 || !word.startsWith("--"));
  return { ...offer, candidates: [...names, ...own] };
}

function listNames(program: Program, topic: string): Candidate[] {
  return listChildren(program, topic).map(({ id, summary }) => ({
    word: id.slice(id.lastIndexOf(" ") + 1),
    description: summary,
  }));
}

/** Lets `run` go as far as handing over, and keeps the program that it would have run. */
async function loadForwardedProgram(
  program: Program,
  entry: CommandEntry,
  file: string,
  frontend: Frontend,
): Promise<ProgramSource> {
  let forwarded: ProgramSource = { ...program, commands: [] };
  const ignore = (): void => undefined;
  const reporter = { message: ignore, progress: ignore, clear: ignore };
  await invoke({
    program,
    entry,
    argv: ["--", expandHome(file, frontend.io.env.HOME)],
    globals: {},
    frontend: {
      ...frontend,
      io: Object.create(frontend.io, { isAttended: { value: false } }) as Io,
      createReporter: () => reporter,
    },
    async dispatch(inner) {
      forwarded = inner;
      return 0;
    },
  });
  return forwarded;
}
