// Finds the command that a command line names, and handles the lines that name none.
import { UsageError } from "../../api/errors.js";
import { answerShell } from "../../frontends/completion/answer.js";
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { escapeToOneLine, quoteForMessage } from "../../util/escape.js";
import { didYouMean, findClosest } from "../../util/suggest.js";
import { formatListHelp } from "../help/list-help.js";
import { readSpec } from "../program/build-layout.js";
import { findCommand, listChildren } from "../program/find-command.js";
import { nameProgram, type CommandEntry, type Program, type ProgramSource } from "../program/program.js";
import { explainNoPrompts } from "./bind-or-ask.js";
import { invoke } from "./invoke.js";
import type { Io } from "./io.js";
import { splitLeadingFlags } from "./leading-flags.js";
import { printHelp } from "./print-help.js";
import { Session } from "./session.js";

/**
 * Runs a command line to its end, and gives the exit code. It does not throw.
 *
 * @param program - The program, or a function that loads it, whose failure is then reported like any other.
 */
export function dispatch(program: ProgramSource, argv: readonly string[], io: Io): Promise<number> {
  // The shell's scripts ask this way, so that no flag, warning or error of a run can get into their answer.
  // It is not imported lazily: that alone would make an answer slower than `--help`.
  if (argv[0] === "__complete") return answerShell(program, argv.slice(1), io);
  const options = argv.slice(0, argv.includes("--") ? argv.indexOf("--") : undefined);
  const session = new Session(io, { json: options.includes("--json"), debug: options.includes("--debug") });
  return session.run(async () => route(typeof program === "function" ? await program() : program, argv, session));
}

async function route(program: Program, argv: readonly string[], session: Session): Promise<void> {
  const { flags, words } = splitLeadingFlags(program, redirectToForm(program, argv));
  const found = findCommand(program.commands, words);
  for (const warning of program.warnings ?? []) session.say("warning", warning);
  if (found.kind === "command") return runEntry(program, found.command, [...flags, ...found.rest], session);
  for (const warning of program.listWarnings?.() ?? []) session.say("warning", warning);
  const { topic, rest } = found;
  session.helpLine = [nameProgram(program), topic, "--help"].filter(Boolean).join(" ");
  const later = splitLeadingFlags(program, rest);
  const [next] = later.words;
  if (next === "--version" && topic === "") return printHelp(session, () => `${program.version}\n`);
  if (next !== undefined) throw new UsageError(describeUnknown(program, topic, next, rest));

  const globals = [...flags, ...later.flags];
  const isInteractive = globals.includes("--interactive");
  const wantsHelp = globals.includes("--help") || globals.includes("-h");
  if (wantsHelp || !(isInteractive || (topic === "" && session.canAsk)))
    return printHelp(session, (page) => formatListHelp(program, topic, page));
  if (!session.canAsk) throw new UsageError(`${explainNoPrompts(session)} Missing: the name of a command.`);
  const { askForCommand } = await import("../../frontends/prompts/prompt-mode.js");
  return runEntry(program, await askForCommand(session.io, program, topic), [...globals, "--interactive"], session);
}

async function runEntry(
  program: Program,
  entry: CommandEntry,
  argv: readonly string[],
  session: Session,
): Promise<void> {
  const { io } = session;
  for (const warning of entry.listWarnings?.() ?? []) session.say("warning", warning);
  session.exitCode = await ((io.give ? undefined : entry.runInOclif?.(argv)) ??
    invoke({ program, entry, argv, io, dispatch }));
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
