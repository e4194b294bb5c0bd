// Runs the Zod, Valibot or ArkType schemas from which a command's types were inferred. See https://standardschema.dev.
import { listInputNames } from "../../spec/arguments.js";
import { findInput, labelInput } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec, InputSpec } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import type { Implementation } from "../program/implementation.js";
import { makeArguments, type Binding } from "./bind.js";
import { describeInvalid } from "./check-value.js";
import type { Problem, RawValues } from "./raw-values.js";
import { listSecrets, maskSecrets } from "./secrets.js";

type PathSegment = PropertyKey | { readonly key: PropertyKey };

export interface SchemaIssue {
  readonly message: string;
  readonly path: readonly PropertyKey[];
}

interface StandardSchema {
  readonly "~standard": {
    validate(value: unknown): StandardResult | Promise<StandardResult>;
  };
}

type StandardResult = {
  readonly value?: unknown;
  readonly issues?: readonly { readonly message: string; readonly path?: readonly PathSegment[] }[];
};

/** Gives what the schema makes of a value or, if it refuses the value, why. */
export async function runSchema(
  schema: unknown,
  datum: unknown,
): Promise<{ readonly value: unknown; readonly issues: readonly SchemaIssue[] }> {
  const { value, issues } = await (schema as StandardSchema)["~standard"].validate(datum);
  const toKey = (segment: PathSegment): PropertyKey => (typeof segment === "object" ? segment.key : segment);
  // ArkType's lists are subclasses of Array, whose `map` does not give a plain one.
  return {
    value,
    issues: Array.from(issues ?? [], ({ message, path = [] }) => ({ message, path: Array.from(path, toKey) })),
  };
}

/**
 * Passes each argument that has a schema through it. The items of a stream are checked later, as they are read.
 *
 * @returns What each schema made, and a problem for each issue, which names the flag.
 */
export async function applySchemas(
  spec: CommandSpec,
  binding: Binding,
  rawValues: RawValues,
  load: Implementation["loadExport"],
): Promise<{ readonly outputs: ReadonlyMap<ArgumentSpec, unknown>; readonly problems: readonly Problem[] }> {
  const outputs = new Map<ArgumentSpec, unknown>();
  const problems: Problem[] = [];
  const secrets = listSecrets(spec, rawValues);
  for (const argument of binding.used) {
    if (argument.kind !== "schema" || findStreamInput(spec, argument) !== undefined) continue;
    const shape = argument.value.kind === "input" ? { ...argument.value, spread: false } : argument.value;
    const [made] = makeArguments(spec, [shape], binding, () => undefined);
    const datum = argument.value.kind === "input" && argument.value.spread ? (made ?? []) : made;
    const { value, issues } = await runOnArgument(await load(argument.schema), argument, datum);
    outputs.set(argument, value);
    for (const { message, path } of issues) {
      const reason = maskSecrets(message, secrets).replace(/(?<![.?!])$/, ".");
      const names = findCulprits(argument.value, path, binding);
      const [name = ""] = names;
      const raw = rawValues.get(name);
      if (names.length !== 1) {
        const labels = names.filter((one) => rawValues.has(one)).map((one) => labelInput(spec, findInput(spec, one)));
        problems.push({
          kind: "invalid",
          message: `Invalid values${labels.length > 0 ? ` for ${labels.join(", ")}` : ""}: ${reason}`,
        });
      } else if (raw === undefined)
        problems.push({
          kind: "missing",
          input: name,
          message: `Missing value for ${labelInput(spec, findInput(spec, name))}: ${reason}`,
        });
      else
        problems.push({
          kind: "invalid",
          input: name,
          message: describeInvalid(findInput(spec, name), raw, reason, secrets),
        });
    }
  }
  return { outputs, problems };
}

async function runOnArgument(
  schema: unknown,
  { each, orNull, ownKeys }: ArgumentSpec & { kind: "schema" },
  datum: unknown,
): ReturnType<typeof runSchema> {
  if (orNull && datum === null) return { value: null, issues: [] };
  if (each && Array.isArray(datum)) {
    const results = await Promise.all(datum.map((item) => runSchema(schema, item)));
    return { value: results.map(({ value }) => value), issues: results.flatMap(({ issues }) => issues) };
  }
  if (ownKeys === undefined || !isPlainObject(datum)) return runSchema(schema, datum);
  const pick = (isOwn: boolean): object =>
    Object.fromEntries(Object.entries(datum).filter(([key]) => ownKeys.includes(key) === isOwn));
  const { value, issues } = await runSchema(schema, pick(false));
  return { value: { ...(value as object), ...pick(true) }, issues };
}

/** The input of a stream whose items the schema is for. */
export function findStreamInput(
  spec: CommandSpec,
  { value }: ArgumentSpec & { kind: "schema" },
): InputSpec | undefined {
  const input = value.kind === "input" ? findInput(spec, value.name) : undefined;
  return input?.type.kind === "stream" ? input : undefined;
}

/** The names of the inputs at the end of an issue's path: one, or all those of an object that is wrong as a whole. */
function findCulprits(argument: ArgumentSpec, path: readonly PropertyKey[], binding: Binding): string[] {
  if (argument.kind === "union") {
    const member = argument.members.find(({ value }) => binding.used.has(value));
    return member ? findCulprits(member.value, path, binding) : [argument.whole];
  }
  const field = argument.kind === "object" ? argument.fields.find(({ key }) => key === path[0]) : undefined;
  return field ? findCulprits(field.value, path.slice(1), binding) : listInputNames(argument);
}
