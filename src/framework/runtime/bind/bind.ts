// The one place where what a user gave, by any route, becomes parsed values.
import { listInputNames, listNeededArguments, listRequiredInputs, listUnions } from "../../spec/arguments.js";
import { findInput, labelInput } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec, InputSpec, UnionMember } from "../../spec/types.js";
import { parseWords } from "../../spec/values/convert.js";
import { labelType } from "../../spec/values/kinds.js";
import type { Hooks } from "../program/implementation.js";
import { checkValue } from "./check-value.js";
import { BindError, peekValue, type Problem, type RawValues } from "./raw-values.js";
import { findConflicts, isSet, listCandidates } from "./relations.js";
import { listSecrets } from "./secrets.js";

/** Parsed values, by input name. */
export type Values = ReadonlyMap<string, unknown>;

export interface Binding {
  readonly values: Values;
  /** The parts of the arguments that the values make: no union's other members, and no object that is left out. */
  readonly used: ReadonlySet<ArgumentSpec>;
}

/**
 * Parses and validates all that was given.
 *
 * @throws BindError listing every value that is wrong or missing.
 */
export async function bindValues(spec: CommandSpec, rawValues: RawValues, hooks: Hooks): Promise<Binding> {
  const { used, missing } = planArguments(spec, rawValues);
  const narrowed = new Map(
    [...used].flatMap((part) => (part.kind === "input" && part.type ? [[part.name, part.type] as const] : [])),
  );
  const secrets = listSecrets(spec, rawValues);
  const values = new Map<string, unknown>();
  const problems: Problem[] = [];
  for (const input of spec.inputs) {
    const raw = rawValues.get(input.name);
    if (raw === undefined) continue;
    const checked = await checkValue({ ...input, type: narrowed.get(input.name) ?? input.type }, raw, hooks, secrets);
    if (checked.kind === "value") values.set(input.name, checked.value);
    else problems.push({ kind: "invalid", input: input.name, message: checked.message });
  }
  problems.push(...findConflicts(spec, rawValues));

  const labels = missing.map((name) => labelMissing(spec, name, rawValues));
  const message = `Missing required value${missing.length > 1 ? "s" : ""}: ${labels.join(", ")}.`;
  problems.push(...missing.map((input): Problem => ({ kind: "missing", input, message })));
  if (problems.length > 0) throw new BindError(problems);
  return { values, used };
}

/**
 * The inputs that are needed and not given. An optional object's required fields are needed once any of its fields is
 * given. Where the user has still to choose a member of a union that has no selector, it is the union's `whole` input.
 */
export function findMissing(spec: CommandSpec, rawValues: RawValues): InputSpec[] {
  return planArguments(spec, rawValues).missing.map((name) => findInput(spec, name));
}

interface Plan {
  readonly used: ReadonlySet<ArgumentSpec>;
  readonly missing: readonly string[];
}

/** Decides which objects are made and which member of each union is, and so what is missing. */
export function planArguments(spec: CommandSpec, rawValues: RawValues): Plan {
  const isTouched = (argument: ArgumentSpec): boolean => listInputNames(argument).some((name) => rawValues.has(name));
  const join = (own: ArgumentSpec[], plans: readonly Plan[]): Plan => ({
    used: new Set([...own, ...plans.flatMap(({ used }) => [...used])]),
    missing: [...new Set(plans.flatMap(({ missing }) => missing))],
  });
  const lacking = (...missing: string[]): Plan => ({ used: new Set(), missing });

  const plan = (argument: ArgumentSpec): Plan => {
    if (argument.kind === "input")
      return join(
        [argument],
        argument.required && !argument.fallback && !rawValues.has(argument.name) ? [lacking(argument.name)] : [],
      );
    if (argument.kind === "schema")
      return argument.required || isTouched(argument) ? join([argument], [plan(argument.value)]) : lacking();
    if (argument.kind !== "object" && argument.kind !== "union") return join([argument], []);
    if (!argument.required && !isTouched(argument)) return lacking();
    if (argument.kind === "object")
      return join(
        [argument],
        argument.fields.map(({ value }) => plan(value)),
      );
    if (rawValues.has(argument.whole)) return join([argument], []);

    const plans = listCandidates(spec, argument, rawValues).map(({ value }) => plan(value));
    const chosen = plans.length === 1 ? plans[0] : plans.find(({ missing }) => missing.length === 0);
    // With no candidate the flags are mixed, which is reported as a conflict.
    if (chosen !== undefined || plans.length === 0) return join([argument], chosen ? [chosen] : []);
    const { selector, whole } = argument;
    // A selector that is given but is no member's is reported as an invalid value.
    if (
      selector !== undefined &&
      rawValues.has(selector) &&
      peekValue(findInput(spec, selector), rawValues.get(selector)) === undefined
    )
      return lacking();
    return lacking(selector !== undefined && !rawValues.has(selector) ? selector : whole);
  };

  const required = spec.inputs.flatMap((input) => (input.requires && isSet(input, rawValues) ? input.requires : []));
  return join(
    [],
    [...listNeededArguments(spec).map(plan), lacking(...required.filter((name) => !rawValues.has(name)))],
  );
}

function labelMissing(spec: CommandSpec, name: string, rawValues: RawValues): string {
  const input = findInput(spec, name);
  const union = listUnions(spec).find(({ whole }) => whole === name);
  if (union !== undefined) {
    const listNeeded = ({ value }: UnionMember): string[] =>
      listRequiredInputs(value).flatMap((one) => (rawValues.has(one) ? [] : `--${one}`));
    return `either ${listCandidates(spec, union, rawValues)
      .map((member) => listNeeded(member).join(" with "))
      .join(", or ")}`;
  }
  const needer = spec.inputs.find((other) => other.requires?.includes(name) && isSet(other, rawValues));
  const notes = [
    input.env && `or $${input.env}`,
    input.type.kind === "stream" && "or a pipe",
    listUnions(spec).some(({ selector }) => selector === name) && labelType(input.type),
    needer && `${labelInput(spec, needer)} needs it`,
  ].filter(Boolean);
  return labelInput(spec, input) + (notes.length > 0 ? ` (${notes.join("; ")})` : "");
}

/** An argument that is not made of the user's values alone. */
export type InjectedArgument = ArgumentSpec & { readonly kind: "context" | "host" | "shared" | "schema" };

/** Makes arguments from bound values. What was not given is `undefined`, so that the function's own default applies. */
export function makeArguments(
  spec: CommandSpec,
  shapes: readonly ArgumentSpec[],
  { values, used }: Binding,
  inject: (argument: InjectedArgument) => unknown,
): unknown[] {
  const make = (argument: ArgumentSpec): unknown => {
    switch (argument.kind) {
      case "omitted":
        return undefined;
      case "input": {
        if (values.has(argument.name) || !argument.fallback) return values.get(argument.name);
        const input = findInput(spec, argument.name);
        return argument.json ? JSON.parse(argument.json) : parseWords(input.type, input.default ?? [], {});
      }
      case "object": {
        if (!used.has(argument)) return argument.orNull ? null : undefined;
        const entries = argument.fields.map(({ key, value }) => [key, make(value)] as const);
        return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
      }
      case "union": {
        const member = argument.members.find(({ value }) => used.has(value));
        return member
          ? make(member.value)
          : values.has(argument.whole) || !argument.orNull
            ? values.get(argument.whole)
            : null;
      }
      default:
        return inject(argument);
    }
  };
  const isSpread = (shape: ArgumentSpec): boolean =>
    shape.kind === "schema" ? isSpread(shape.value) : shape.kind === "input" && shape.spread === true;
  return shapes.flatMap((shape) => (isSpread(shape) ? ((make(shape) ?? []) as unknown[]) : [make(shape)]));
}
