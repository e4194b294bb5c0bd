// From raw values to a printed result: schemas, streams, `validate`, the confirmation, the call and `present`.
import { CommandError, ERROR_MARK, UsageError } from "../../api/errors.js";
import { findInput, labelInput } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec } from "../../spec/types.js";
import { describeError } from "../../util/describe-error.js";
import {
  bindValues,
  makeArguments,
  planArguments,
  type Binding,
  type InjectedArgument,
  type Values,
} from "../bind/bind.js";
import { readVerdict } from "../bind/check-value.js";
import { BindError, peekValue, type Problem, type RawValues } from "../bind/raw-values.js";
import { markMasked } from "../bind/secrets.js";
import type { Implementation } from "../program/implementation.js";
import { createDisplay } from "./display.js";
import type { Host } from "./frontend.js";
import type { Instances } from "./instances.js";
import { Session } from "./session.js";

export interface BoundCall extends Binding {
  /** What each Standard Schema made of its argument. */
  readonly schemaOutputs: ReadonlyMap<ArgumentSpec, unknown>;
}

/** @throws BindError listing every value that is wrong or missing. */
export async function bindCall(
  spec: CommandSpec,
  rawValues: RawValues,
  implementation: Implementation,
): Promise<BoundCall> {
  const binding = await bindValues(spec, rawValues, implementation.hooks);
  if (![...binding.used].some(({ kind }) => kind === "schema")) return { ...binding, schemaOutputs: new Map() };
  const { applySchemas } = await import("../bind/standard-schema.js");
  const { outputs, problems } = await applySchemas(spec, binding, rawValues, implementation.loadExport);
  if (problems.length > 0) throw new BindError(problems);
  return { ...binding, schemaOutputs: outputs };
}

/** Runs the schemas on values that may be incomplete. */
export async function checkSchemas(
  spec: CommandSpec,
  rawValues: RawValues,
  { loadExport, hooks }: Implementation,
): Promise<readonly Problem[]> {
  const { used } = planArguments(spec, rawValues);
  if (![...used].some(({ kind }) => kind === "schema")) return [];
  const given = spec.inputs.filter(({ name }) => rawValues.has(name));
  const values = new Map(
    given.map((input) => [input.name, peekValue(input, rawValues.get(input.name), { parse: hooks[input.key]?.parse })]),
  );
  const { applySchemas } = await import("../bind/standard-schema.js");
  return (await applySchemas(spec, { values, used }, rawValues, loadExport)).problems;
}

export interface Call {
  readonly spec: CommandSpec;
  readonly implementation: Implementation;
  readonly bound: BoundCall;
  readonly session: Session;
  createHost(): Host;
}

export async function callCommand({ spec, implementation, bound, session, createHost }: Call): Promise<void> {
  const { call } = spec;
  const { owningClass, validate, present, loadExport } = implementation;
  warnOfDeprecations(spec, bound.values, session);
  const context = session.createContext();
  const hasStreams = spec.inputs.some(({ type }) => type.kind === "stream");
  const { values, schemaOutputs } = hasStreams
    ? await (
        await import("./open-streams.js")
      ).openStreams(spec, bound, { loadExport, context, frontend: session.frontend })
    : bound;
  const inject = (argument: InjectedArgument): unknown => {
    switch (argument.kind) {
      case "shared":
        return instances?.getShared(argument.id);
      case "schema":
        return schemaOutputs.get(argument);
      case "host":
        return createHost();
      case "context":
        return context;
    }
  };
  const make = (shapes: readonly ArgumentSpec[]): unknown[] =>
    makeArguments(spec, shapes, { values, used: bound.used }, inject);

  let presentFlags: unknown;
  const prepare = async (): Promise<unknown[]> => {
    // Without `validate`, nothing is constructed for a run that the user then declines.
    const early = validate && make(call.arguments);
    const refusal = early && (await runValidate(validate, early));
    if (refusal) throw refusal;
    await confirmIfDestructive(spec, values, session);
    const args = early ?? make(call.arguments);
    // Before the call, since a shared class that only `present` asks for wraps the call too.
    [presentFlags] = make(call.present ? [call.present] : []);
    return args;
  };
  const show = async (value: unknown): Promise<void> => {
    if (session.hasHandedOver) return;
    const isPresented = present !== undefined && !session.isJson && session.globals["output-format"] === undefined;
    const shape = async (result: unknown): Promise<unknown> =>
      isPresented ? present(result as never, createDisplay(session.frontend.io), presentFlags as never) : result;
    await session.frontend.showResult(session, { value, present: shape });
  };

  const prototype = (owningClass?.prototype ?? {}) as Partial<Disposable & AsyncDisposable>;
  const hasLifecycle = [call.owner, call.shared, prototype[Symbol.dispose], prototype[Symbol.asyncDispose]].some(
    Boolean,
  );
  const instances: Instances | undefined = hasLifecycle
    ? await (await import("./instances.js")).Instances.load(spec, bound, implementation, session, make)
    : undefined;
  if (instances) return instances.run(prepare, show);
  const args = await prepare();
  await show(await implementation.call(owningClass && new owningClass(), args));
}

/** Runs `validate` ahead of the call, for prompts that can then ask again. */
export async function findJointRefusal(
  spec: CommandSpec,
  bound: BoundCall,
  { validate }: Implementation,
  session: Session,
): Promise<string | undefined> {
  const needsRun =
    [...bound.used].some(({ kind }) => kind === "shared" || kind === "host") ||
    spec.inputs.some(({ type }) => type.kind === "stream");
  if (validate === undefined || needsRun) return undefined;
  const args = makeArguments(spec, spec.call.arguments, bound, (argument) =>
    argument.kind === "schema" ? bound.schemaOutputs.get(argument) : session.createContext(),
  );
  const refusal = await runValidate(validate, args);
  return refusal && session.mask(refusal.message);
}

/** A `validate` function that throws refuses the values, as one that returns its reason does. */
async function runValidate(
  validate: NonNullable<Implementation["validate"]>,
  args: readonly unknown[],
): Promise<Error | undefined> {
  try {
    const reason = readVerdict(await validate(...(args as never[])), "These values cannot be given together.");
    return reason === undefined ? undefined : new UsageError(reason);
  } catch (cause) {
    return cause instanceof Error && ERROR_MARK in cause
      ? cause
      : new UsageError(describeError(cause).message, { cause });
  }
}

function warnOfDeprecations(spec: CommandSpec, values: Values, { reporter }: Session): void {
  const warn = (name: string, reason: string | undefined): void => {
    if (reason !== undefined) reporter.message("warning", `${name} is deprecated. ${reason}`.trim());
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
    throw markMasked(new CommandError("Cancelled: nothing was done.", { code: "DECLINED" }));
}
