// What may come next on a command line: a topic, a command, or something of that command's.
import { parseArgv } from "../../runtime/bind/parse-argv.js";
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
import { route, skipSharedFlags } from "../../runtime/run/route.js";
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { isSwitch } from "../../spec/inspect.js";
import { offerForCommand, offerType, PROBE } from "./offer-values.js";
import type { Candidate, Offer } from "./offer.js";

export async function offerNext(
  source: ProgramSource,
  argv: readonly string[],
  current: string,
  frontend: Frontend,
): Promise<Offer> {
  const program = typeof source === "function" ? await source() : source;
  const found = route(program, argv, readSpec);
  if (found.kind === "topic") {
    const { topic, rest } = skipSharedFlags(program, found, readSpec);
    const awaitsValue = rest.length === 1 && GLOBAL_FLAGS.some(({ name }) => `--${name}` === rest[0]);
    return rest.length > 0 && !awaitsValue ? { candidates: [] } : offerBeforeCommand(program, topic, rest[0], current);
  }
  const { command: entry, argv: rest } = found;
  const spec = readSpec(entry);
  if (spec.builtIn?.forwardsTo === "other-program") {
    const { rawValues } = parseArgv(spec, [...rest, PROBE]);
    const [[file] = [], passed] = spec.positionals.map((name) => rawValues.get(name)?.words);
    if (file !== undefined && passed !== undefined)
      return offerNext(
        await loadForwardedProgram(program, entry, file, frontend),
        passed.slice(0, -1),
        current,
        frontend,
      );
  }
  // A file that is merely named on the line is read, but none of its code is run.
  const offer = await offerForCommand(
    { entry, spec, isInstalled: program.words.length === 1, io: frontend.io },
    rest,
    current,
  );
  // The words of `gui` name the command that the form opens on.
  const opensForm = spec.builtIn?.forwardsTo === "this-program";
  const beneath = listNames(program, (opensForm ? rest : [...listCommandWords(program, entry.id), ...rest]).join(" "));
  return { ...offer, candidates: [...beneath, ...offer.candidates] };
}

function offerBeforeCommand(program: Program, topic: string, previous: string | undefined, current: string): Offer {
  const lead = current.startsWith("--") ? current.slice(0, current.indexOf("=") + 1) : "";
  const flag = GLOBAL_FLAGS.find(
    ({ name, type }) => !isSwitch(type) && `--${name}` === (lead.slice(0, -1) || previous),
  );
  if (flag !== undefined) return { ...offerType(flag.type), lead };
  if (!current.startsWith("-")) return { candidates: listNames(program, topic) };
  return {
    candidates: GLOBAL_FLAGS.map(({ name, description }) => ({ word: `--${name}`, description })),
  };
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
    argv: ["--", file.replace(/^~(?=\/)/, () => frontend.io.env.HOME ?? "~")],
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
