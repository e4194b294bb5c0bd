// What may come next on a command line: a topic, a command, or something of that command's.
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { findCommand, listChildren } from "../../runtime/program/find-command.js";
import type { CommandEntry, Program, ProgramSource } from "../../runtime/program/program.js";
import { relaysWords } from "../../runtime/run/host.js";
import { invoke } from "../../runtime/run/invoke.js";
import type { Io } from "../../runtime/run/io.js";
import { splitLeadingFlags } from "../../runtime/run/leading-flags.js";
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { isSwitch } from "../../spec/inspect.js";
import { offerForCommand, offerType, PROBE } from "./offer-values.js";
import type { Candidate, Offer } from "./offer.js";

export async function offerNext(
  source: ProgramSource,
  argv: readonly string[],
  current: string,
  io: Io,
): Promise<Offer> {
  const program = typeof source === "function" ? await source() : source;
  const { flags, words } = splitLeadingFlags(program, argv);
  const found = findCommand(program.commands, words);
  if (found.kind === "topic") {
    if (splitLeadingFlags(program, found.rest).words.length > 0) return { candidates: [] };
    return offerBeforeCommand(program, found.topic, argv.at(-1), current);
  }
  const { command: entry, rest } = found;
  const spec = readSpec(entry);
  if (relaysWords(spec)) {
    const { rawValues } = parseArgv(spec, [...rest, PROBE]);
    const [[file] = [], passed] = spec.positionals.map((name) => rawValues.get(name)?.words);
    if (file !== undefined && passed !== undefined)
      return offerNext(await openRelayed(program, entry, file, io), passed.slice(0, -1), current, io);
  }
  // A file that is merely named on the line is read, but none of its code is run.
  const offer = await offerForCommand(
    { entry, spec, isInstalled: program.words.length === 1, io },
    [...flags, ...rest],
    current,
  );
  // The words of `gui` name the command that the form opens on.
  const opensForm = spec.call.source === "src/framework/commands/gui.ts";
  const beneath = listNames(program, (opensForm ? rest : [entry.id, ...rest]).join(" "));
  return { ...offer, candidates: [...beneath, ...offer.candidates] };
}

function offerBeforeCommand(program: Program, topic: string, previous: string | undefined, current: string): Offer {
  const lead = current.startsWith("--") ? current.slice(0, current.indexOf("=") + 1) : "";
  const flag = GLOBAL_FLAGS.find(
    ({ name, type }) => !isSwitch(type) && `--${name}` === (lead.slice(0, -1) || previous),
  );
  if (flag !== undefined) return { ...offerType(flag.type), lead };
  if (!current.startsWith("-")) return { candidates: listNames(program, topic) };
  const version = topic === "" ? [{ name: "version", description: "Show the version." }] : [];
  return {
    candidates: [...GLOBAL_FLAGS, ...version].map(({ name, description }) => ({ word: `--${name}`, description })),
  };
}

function listNames(program: Program, topic: string): Candidate[] {
  return listChildren(program, topic).map(({ id, summary }) => ({
    word: id.slice(id.lastIndexOf(" ") + 1),
    description: summary,
  }));
}

/** Lets `run` go as far as handing over, and keeps the program that it would have run. */
async function openRelayed(program: Program, entry: CommandEntry, file: string, io: Io): Promise<ProgramSource> {
  let relayed: ProgramSource = { ...program, commands: [] };
  const ignore = (): void => undefined;
  const reporter = { message: ignore, progress: ignore, clear: ignore, fail: ignore };
  await invoke({
    program,
    entry,
    argv: ["--", file.replace(/^~(?=\/)/, () => io.env.HOME ?? "~")],
    io: Object.create(io, { reporter: { value: reporter }, isAttended: { value: false } }) as Io,
    async dispatch(inner) {
      relayed = inner;
      return 0;
    },
  });
  return relayed;
}
