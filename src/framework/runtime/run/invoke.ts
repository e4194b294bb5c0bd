// One command, from its words to its exit code: parse, bind, confirm, call, print.
import { CommandError, UsageError } from "../../api/errors.js";
import { findOwnYes } from "../../spec/global-flags.js";
import { findInput, labelInput } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import { listSecrets, makeArguments, type Values } from "../bind/bind.js";
import { parseArgv, type ParsedArgv } from "../bind/parse-argv.js";
import { BindError } from "../bind/raw-values.js";
import { formatGlobalFlags } from "../bind/to-argv.js";
import { formatCommandHelp } from "../help/command-help.js";
import { readSpec } from "../program/build-layout.js";
import { loadImplementation } from "../program/implementation.js";
import { nameProgram, type CommandEntry, type Program, type ProgramSource } from "../program/program.js";
import { bindOrAsk } from "./bind-or-ask.js";
import { gatherRawValues } from "./gather.js";
import { HOST, type Host } from "./host.js";
import type { Io } from "./io.js";
import { printHelp } from "./print-help.js";
import { printResult } from "./print-result.js";
import { Session } from "./session.js";

export interface Invocation {
  readonly program: Program;
  readonly entry: CommandEntry;
  /** The words after the command's name. */
  readonly argv: readonly string[];
  readonly io: Io;
  /** For a command that runs others. */
  dispatch(program: ProgramSource, argv: readonly string[], io: Io): Promise<number>;
}

export function invoke(invocation: Invocation): Promise<number> {
  const { program, entry, argv, io } = invocation;
  const spec = readSpec(entry);
  const parsed = parseArgv(spec, argv);
  const session = new Session(io, parsed.globals);
  session.helpLine = `${nameProgram(program)} ${spec.id} --help`;
  return session.run(async () => {
    if (parsed.globals.help) return printHelp(session, (page) => formatCommandHelp(program, spec, page));
    await execute(invocation, spec, parsed, session);
  });
}

async function execute(
  { program, entry, io, dispatch }: Invocation,
  spec: CommandSpec,
  parsed: ParsedArgv,
  session: Session,
): Promise<void> {
  const { globals } = parsed;
  if (parsed.problems.length > 0) throw new BindError(parsed.problems);
  const format = globals["output-format"];
  if (globals.json && format !== undefined && format !== "json")
    throw new UsageError(`Give --json or --output-format ${format}, not both.`);
  if (globals.json || format !== undefined) io.divertConsole();
  if (globals.debug) process.setSourceMapsEnabled(true);

  const rawValues = await gatherRawValues(program, spec, parsed, io);
  session.secrets.push(...listSecrets(spec, rawValues));
  const implementation = await loadImplementation(entry, spec);
  const values = await bindOrAsk({ program, spec, hooks: implementation.hooks, parsed, rawValues }, session);
  warnOfDeprecations(spec, values, session);
  // Only from the command line, like the global flag: a program that supplies values must not confirm for its user.
  const ownYes = findOwnYes(spec.inputs)?.name ?? "";
  session.answersYes ||= parsed.rawValues.has(ownYes) && values.get(ownYes) === true;

  const context = session.createContext();
  let hasHandedOver = false;
  const host: Host = {
    program,
    io,
    async dispatch(inner, argv) {
      hasHandedOver = true;
      session.exitCode = await dispatch(inner, [...formatGlobalFlags(globals), ...argv], io);
    },
  };
  await confirmIfDestructive(spec, values, session);

  const result = await implementation.call(
    makeArguments(spec, spec.call.arguments, values, Object.assign(context, { [HOST]: host })),
  );
  if (hasHandedOver) return;
  const [flags] = makeArguments(spec, spec.call.present ? [spec.call.present] : [], values, context);
  const print = (shown: unknown): Promise<void> => printResult(session, shown, implementation.present, flags);
  await (io.deliver ? io.deliver(result, print) : print(result));
}

function warnOfDeprecations(spec: CommandSpec, values: Values, session: Session): void {
  const warn = (name: string, reason: string | undefined): void => {
    if (reason !== undefined) session.say("warning", `${name} is deprecated. ${reason}`.trim());
  };
  warn(`"${spec.id}"`, spec.deprecated);
  for (const input of spec.inputs) if (values.has(input.name)) warn(labelInput(spec, input), input.deprecated);
}

async function confirmIfDestructive(spec: CommandSpec, values: Values, session: Session): Promise<void> {
  const { id, destructive } = spec;
  const isOn = (name: string): boolean =>
    values.has(name) ? values.get(name) === true : findInput(spec, name).default?.[0] === "true";
  if (destructive === undefined || (destructive.unless !== undefined && isOn(destructive.unless))) return;
  if (!(await session.confirm(`"${id}" cannot be undone. Go on?`, { isBeforeRun: true })))
    throw new CommandError("Cancelled: nothing was done.", { code: "DECLINED" });
}
