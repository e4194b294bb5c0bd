// Finds the command that a command line names, and handles the lines that name none.
import { UsageError } from "../errors/errors.js";
import { formatListHelp } from "../help/list-help.js";
import { readSpec } from "../program/build-layout.js";
import { findCommand, listChildren } from "../program/find-command.js";
import { nameProgram, type Program, type ProgramSource } from "../program/program.js";
import { GLOBAL_FLAGS } from "../spec/global-flags.js";
import { isSwitch } from "../spec/inspect.js";
import { normalizeName } from "../spec/names.js";
import { escapeToOneLine, quoteForMessage } from "../text/escape.js";
import { didYouMean, findClosest } from "../text/suggest.js";
import { invoke } from "./invoke.js";
import type { Io } from "./io.js";
import { printHelp } from "./print-help.js";
import { Session } from "./session.js";

/**
 * Runs a command line to its end, and gives the exit code. It does not throw.
 *
 * @param program - The program, or a function that loads it, whose failure is then reported like any other.
 */
export function dispatch(program: ProgramSource, argv: readonly string[], io: Io): Promise<number> {
  const options = argv.slice(0, argv.includes("--") ? argv.indexOf("--") : undefined);
  const session = new Session(io, { json: options.includes("--json"), debug: options.includes("--debug") });
  return session.run(async () => route(typeof program === "function" ? await program() : program, argv, session));
}

async function route(program: Program, argv: readonly string[], session: Session): Promise<void> {
  const { flags, words } = splitLeadingFlags(program, redirectToForm(program, argv));
  const found = findCommand(program.commands, words);
  for (const warning of program.warnings ?? []) session.say("warning", warning);
  if (found.kind === "command") {
    const [entry, rest] = [found.command, [...flags, ...found.rest]];
    for (const warning of entry.listWarnings?.() ?? []) session.say("warning", warning);
    session.exitCode = await (entry.runInOclif?.(rest) ??
      invoke({ program, entry, argv: rest, io: session.io, dispatch }));
    return;
  }
  const { topic, rest } = found;
  session.helpLine = [nameProgram(program), topic, "--help"].filter(Boolean).join(" ");
  const [next] = splitLeadingFlags(program, rest).words;
  if (next === "--version" && topic === "") return printHelp(session, () => `${program.version}\n`);
  if (next !== undefined) throw new UsageError(describeUnknown(program, topic, next, rest));
  return printHelp(session, (page) => formatListHelp(program, topic, page));
}

/** `--GUI`, wherever it stands, is the `gui` command. Among words that are passed through, it is for their program. */
function redirectToForm(program: Program, argv: readonly string[]): readonly string[] {
  const at = argv.indexOf("--GUI");
  if (at < 0 || argv.slice(0, at).includes("--") || !program.commands.some(({ id }) => id === "gui")) return argv;
  const found = findCommand(program.commands, splitLeadingFlags(program, argv.slice(0, at)).words);
  if (found.kind === "command" && found.rest.length > 0 && readSpec(found.command).passThrough) return argv;
  return found.kind === "command" && found.command.id === "gui"
    ? argv.toSpliced(at, 1)
    : ["gui", ...argv.toSpliced(at, 1)];
}

/** Global flags may stand before the command's name. `help <command>` is `<command> --help`. */
function splitLeadingFlags(program: Program, argv: readonly string[]): { flags: string[]; words: readonly string[] } {
  const flags: string[] = [];
  for (;;) {
    const word = argv[flags.length] ?? "";
    const flag = GLOBAL_FLAGS.find(
      ({ name, short }) => normalizeName(word.split("=")[0] ?? "") === `--${name}` || (short && word === `-${short}`),
    );
    if (flag !== undefined)
      flags.push(...argv.slice(flags.length, flags.length + (isSwitch(flag.type) || word.includes("=") ? 1 : 2)));
    else if (word === "help" && findCommand(program.commands, [word]).rest.length > 0) flags.push("--help");
    else return { flags, words: argv.slice(flags.length) };
  }
}

function describeUnknown(program: Program, topic: string, word: string, rest: readonly string[]): string {
  if (word.startsWith("-")) {
    const flag = word.split("=")[0] ?? "";
    const suggestion = didYouMean(
      flag.replace(/^-+/, ""),
      [...GLOBAL_FLAGS.map(({ name }) => name), "version"],
      (name) => `--${name}`,
    );
    return `Unknown flag ${escapeToOneLine(flag)}.${suggestion || " A command's flags come after its name."}`;
  }
  const prefix = topic === "" ? "" : `${topic} `;
  const visible = program.commands.filter(({ hidden }) => !hidden).flatMap(({ id, aliases }) => [id, ...aliases]);
  const lastWord = (id: string): string => id.slice(id.lastIndexOf(" ") + 1);
  const sibling = findClosest(
    word,
    listChildren(program, topic).map(({ id }) => lastWord(id)),
  );
  const anywhere = findClosest(word, visible.map(lastWord));
  const closest =
    sibling === undefined || anywhere === word
      ? visible.find((id) => lastWord(id) === anywhere)
      : (visible.find((id) => id === `${prefix}${sibling} ${rest[1]}`) ?? prefix + sibling);
  return `Unknown command ${quoteForMessage(prefix + word)}.${closest === undefined ? "" : ` Did you mean "${closest}"?`}`;
}
