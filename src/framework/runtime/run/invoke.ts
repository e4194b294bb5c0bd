// One command, from its words to its exit code: parse, gather, bind, call, render.
import { UsageError } from "../../api/errors.js";
import { findSharedOwner, listUnions } from "../../spec/arguments.js";
import { findOwnYes } from "../../spec/global-flags.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import { quoteForMessage } from "../../util/escape.js";
import { gatherRawValues } from "../bind/gather.js";
import { parseArgv, type GlobalOptions, type ParsedArgv } from "../bind/parse-argv.js";
import { BindError, type Problem, type RawValues } from "../bind/raw-values.js";
import { overlayValues } from "../bind/relations.js";
import { listSecrets, markMasked } from "../bind/secrets.js";
import { formatGlobalFlags } from "../bind/to-argv.js";
import { formatCommandHelp } from "../help/command-help.js";
import { readSpec } from "../program/build-layout.js";
import { loadImplementation } from "../program/implementation.js";
import { formatInvocation, type CommandEntry, type Program, type ProgramSource } from "../program/program.js";
import { bindCall, callCommand, checkSchemas, findJointRefusal, type BoundCall } from "./call.js";
import type { Frontend, Host, PromptRequest } from "./frontend.js";
import { Session } from "./session.js";

export interface Invocation {
  readonly program: Program;
  readonly entry: CommandEntry;
  /** The tokens of the command line, without the command's words. */
  readonly argv: readonly string[];
  /** Global options that are in force whatever the tokens say. */
  readonly globals: GlobalOptions;
  readonly frontend: Frontend;
  /** For a command that runs others. */
  dispatch(program: ProgramSource, argv: readonly string[], frontend: Frontend): Promise<number>;
}

export function invoke(invocation: Invocation): Promise<number> {
  const { program, entry, argv, frontend } = invocation;
  const spec = withoutFakedClasses(readSpec(entry), frontend.fakes);
  const typed = parseArgv(spec, argv);
  const parsed = { ...typed, globals: { ...typed.globals, ...invocation.globals } };
  const session = new Session(frontend, parsed.globals);
  session.argv = argv;
  session.helpLine = `${formatInvocation(program, spec.id)} --help`;
  return session.run(() => {
    if (parsed.globals.help) return session.printPage((page) => formatCommandHelp(program, spec, page));
    if (parsed.globals.version) return session.printPage(() => `${program.version}\n`);
    return execute(invocation, spec, parsed, session);
  });
}

async function execute(invocation: Invocation, spec: CommandSpec, parsed: ParsedArgv, session: Session): Promise<void> {
  const { program, entry, frontend } = invocation;
  const { globals } = parsed;
  if (parsed.problems.length > 0) throw new BindError(parsed.problems);
  const format = globals["output-format"];
  if (globals.json && format !== undefined && format !== "json")
    throw new UsageError(`Give --json or --output-format ${format}, not both.`);
  if (globals.json || format !== undefined) frontend.io.divertConsole();
  if (globals.debug) process.setSourceMapsEnabled(true);

  const supplied = overlayValues(spec, parsed.rawValues, frontend.supplyValues(spec));
  const rawValues = await gatherRawValues(program, spec, supplied, globals.config, frontend.io);
  session.secrets.push(...listSecrets(spec, rawValues));
  const implementation = await loadImplementation(entry, spec);

  const call = async (bound: BoundCall): Promise<void> => {
    // Only from the command line, like the global flag: a program that supplies values must not confirm for its user.
    const ownYes = findOwnYes(spec.inputs)?.name ?? "";
    session.answersYes ||= parsed.rawValues.has(ownYes) && bound.values.get(ownYes) === true;
    await callCommand({ spec, implementation, bound, session, createHost: () => createHost(invocation, session) });
  };
  const bind = (values: RawValues): Promise<BoundCall> => bindCall(spec, values, implementation);
  const request: PromptRequest = {
    program,
    spec,
    hooks: implementation.hooks,
    parsed,
    rawValues,
    checkSchemas: (values) => checkSchemas(spec, values, implementation),
    checkTogether: async (values) => findJointRefusal(spec, await bind(values), implementation, session),
  };
  await call(await bindOrAsk(request, bind, session));
}

/** Binds what was given. Where a person is there, it first asks: for all under `--interactive`, else for what is missing. */
async function bindOrAsk(
  request: PromptRequest,
  bind: (rawValues: RawValues) => Promise<BoundCall>,
  session: Session,
): Promise<BoundCall> {
  const { spec, parsed, rawValues } = request;
  // The program that `run` hands its words to does the asking.
  const isInteractive = parsed.globals.interactive === true && spec.builtIn?.forwardsTo !== "other-program";
  if (!(isInteractive && session.canAsk)) {
    const bound = await bind(rawValues).catch((error: unknown) => {
      if (error instanceof BindError) return error;
      throw error;
    });
    if (isInteractive) {
      const advice = bound instanceof BindError ? bound.message : "No value is missing: run it without that flag.";
      throw markMasked(new UsageError(`${explainNoPrompts(session)} ${advice}`));
    }
    if (!(bound instanceof BindError)) return bound;
    // With a wrong value among them, the answers would be typed for nothing.
    const isAskable = ({ kind, input = "" }: Problem): boolean =>
      kind === "missing" && (!findInput(spec, input).hidden || listUnions(spec).some(({ whole }) => whole === input));
    if (!session.canAsk || !bound.problems.every(isAskable)) throw bound;
  }
  const prompts = await session.frontend.loadPrompts(session.frontend.io);
  return bind(await prompts.askForValues(request, session));
}

export function explainNoPrompts({ isJson }: Session): string {
  return `--interactive ${isJson ? "cannot ask when the output is JSON" : "needs a terminal, outside CI"}.`;
}

function createHost({ program, frontend, dispatch }: Invocation, session: Session): Host {
  const finishWith = async (run: Promise<number>): Promise<void> => {
    session.hasHandedOver = true;
    session.exitCode = await run;
  };
  return {
    program,
    frontend,
    io: frontend.io,
    dispatch: (inner, argv) => finishWith(dispatch(inner, [...formatGlobalFlags(session.globals), ...argv], frontend)),
    async invoke(inner, id, argv, innerFrontend) {
      const entry = inner.commands.find((command) => command.id === id);
      if (entry === undefined) throw new UsageError(`Unknown command ${quoteForMessage(id)}.`);
      await finishWith(
        invoke({ program: inner, entry, argv, globals: session.globals, frontend: innerFrontend, dispatch }),
      );
    },
  };
}

/** A class that a test replaces needs none of its constructor's values, nor the classes that only it asks for. */
function withoutFakedClasses(spec: CommandSpec, fakes: Frontend["fakes"]): CommandSpec {
  const shared = spec.call.shared?.map((one) => (Object.hasOwn(fakes, one.id) ? { ...one, arguments: [] } : one));
  const owner = Object.hasOwn(fakes, findSharedOwner(spec)?.id ?? "") ? undefined : spec.call.owner;
  return shared ? { ...spec, call: { ...spec.call, shared, owner } } : spec;
}
