// The top of a run: routes a command line to its command, and handles the lines that name none.
import { UsageError } from "../../api/errors.js";
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { escapeToOneLine, quoteForMessage } from "../../util/escape.js";
import { didYouMean, findClosest } from "../../util/suggest.js";
import { FlagTable } from "../bind/flag-table.js";
import { parseArgv, type GlobalOptions } from "../bind/parse-argv.js";
import { readFlag } from "../bind/read-flag.js";
import { formatListHelp } from "../help/list-help.js";
import { readSpec } from "../program/build-layout.js";
import { listChildren } from "../program/find-command.js";
import { nameProgram, type CommandEntry, type Program, type ProgramSource } from "../program/program.js";
import type { Frontend } from "./frontend.js";
import { explainNoPrompts, invoke } from "./invoke.js";
import { route, skipSharedFlags, type Route } from "./route.js";
import { Session } from "./session.js";

/**
 * Runs a command line to its end, and gives the exit code. It does not throw.
 *
 * @param program - The program, or a function that loads it, whose failure is then reported like any other.
 */
export function dispatch(program: ProgramSource, argv: readonly string[], frontend: Frontend): Promise<number> {
  // The shell's scripts ask this way, so that no flag, warning or error of a run can get into their answer.
  if (argv[0] === "__complete") return frontend.complete(program, argv.slice(1), frontend);
  const options = argv.slice(0, argv.includes("--") ? argv.indexOf("--") : undefined);
  const session = new Session(frontend, { json: options.includes("--json"), debug: options.includes("--debug") });
  return session.run(async () => runLine(typeof program === "function" ? await program() : program, argv, session));
}

async function runLine(program: Program, argv: readonly string[], session: Session): Promise<void> {
  const found = routeToForm(program, argv) ?? route(program, argv, readSpec);
  for (const warning of program.warnings ?? []) session.say("warning", warning);
  if (found.kind === "command") return runEntry(program, found.command, found.argv, {}, session);

  for (const warning of program.listWarnings?.() ?? []) session.say("warning", warning);
  const { topic, flags, rest } = skipSharedFlags(program, found, readSpec);
  session.helpLine = [nameProgram(program), topic, "--help"].filter(Boolean).join(" ");
  if (flags.includes("--version")) return session.printPage(() => `${program.version}\n`);
  if (rest[0] !== undefined) throw new UsageError(describeUnknown(program, topic, rest[0], rest));
  const isInteractive = flags.includes("--interactive");
  if (flags.includes("--help") || !(isInteractive || (topic === "" && session.canAsk)))
    return session.printPage((page) => formatListHelp(program, topic, page));
  if (!session.canAsk) throw new UsageError(`${explainNoPrompts(session)} Missing: the name of a command.`);
  const prompts = await session.frontend.loadPrompts(session.frontend.io);
  const others = flags.filter((flag) => flag !== "--interactive");
  do await runEntry(program, await prompts.askForCommand(program, topic), others, { interactive: true }, session);
  while (prompts.wentBack());
}

async function runEntry(
  program: Program,
  entry: CommandEntry,
  argv: readonly string[],
  globals: GlobalOptions,
  session: Session,
): Promise<void> {
  for (const warning of entry.listWarnings?.() ?? []) session.say("warning", warning);
  const inOclif = globals.interactive ? undefined : entry.runInOclif?.(argv);
  session.exitCode = await (inOclif ?? invoke({ program, entry, argv, globals, frontend: session.frontend, dispatch }));
}

/** `--GUI`, wherever it stands, is the `gui` command. Among words that are passed through, it is for their program. */
function routeToForm(program: Program, argv: readonly string[]): Route<CommandEntry> | undefined {
  const at = argv.indexOf("--GUI");
  const form = at < 0 || argv.slice(0, at).includes("--") ? undefined : program.commands.find(({ id }) => id === "gui");
  if (form === undefined) return undefined;
  const before = route(program, argv.slice(0, at), readSpec);
  if (before.kind === "command") {
    const spec = readSpec(before.command);
    if (spec.passThrough && parseArgv(spec, before.argv).rawValues.size > 0) return undefined;
    if (before.command === form) return { ...before, argv: [...before.argv, ...argv.slice(at + 1)] };
  }
  // A flag in front is one of the values to fill in, unless it is the form's own and no main command could claim it.
  const words = argv.toSpliced(at, 1);
  const isOwn = program.main === undefined && parseArgv(readSpec(form), words).problems.length === 0;
  return { kind: "command", command: form, argv: isOwn ? words : ["--", ...words] };
}

function describeUnknown(program: Program, topic: string, word: string, rest: readonly string[]): string {
  if (word.startsWith("-")) {
    const flag = word.split("=")[0] ?? "";
    const known = readFlag(new FlagTable({ inputs: [], positionals: [] }), rest, 0)?.problem;
    if (known && GLOBAL_FLAGS.some(({ name }) => flag.trim() === `--${name}`)) return known.message;
    const suggestion = didYouMean(
      flag.replace(/^-+/, ""),
      GLOBAL_FLAGS.map(({ name }) => name),
      (name) => `--${name}`,
    );
    return `Unknown flag ${escapeToOneLine(flag)}.${suggestion || " A command's flags come after its name."}`;
  }
  const runner = program.commands.find(({ builtIn }) => builtIn?.forwardsTo === "other-program");
  if (topic === "" && runner && /\.[cm]?[jt]sx?$/.test(word))
    return `Unknown command ${quoteForMessage(word)}. To run a file, put "${runner.id}" before it.`;
  const prefix = topic === "" ? "" : `${topic} `;
  const visible = program.commands
    .filter(({ id, hidden }) => !hidden && id !== program.main)
    .flatMap(({ id, aliases }) => [id, ...aliases]);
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
