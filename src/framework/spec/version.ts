import { listAllArguments } from "./arguments.js";
import { listTypes } from "./inspect.js";
import type { ArgumentSpec, ClassSpec, CommandSpec, InputSpec } from "./types.js";
import type { Kind } from "./values/kinds.js";

const KINDS_OF_VERSION_1: readonly Kind[] = [
  "string",
  "file",
  "folder",
  "secret",
  "number",
  "integer",
  "bytes",
  "bigint",
  "boolean",
  "null",
  "date",
  "regexp",
  "url",
  "unknown",
  "choice",
  "custom",
  "union",
  "object",
  "list",
  "map",
  "tuple",
];
const ARGUMENTS_OF_VERSION_1: readonly ArgumentSpec["kind"][] = ["input", "object", "context", "omitted"];
const RESERVED_IN_VERSION_1 = ["help", "interactive", "json", "output-format"];

/**
 * The lowest version whose readers run the command as it is meant, so that a package that uses nothing new still runs
 * in an older mytool. What only describes a command, such as `group` or `keywords`, does not raise it.
 */
export function findLowestVersion(spec: CommandSpec): number {
  const { call } = spec;
  const isNew =
    [spec.configName, spec.dotenv, call.owner, call.shared, call.validates].some(Boolean) ||
    spec.style === "gnu" ||
    spec.inputs.some(needsVersion2) ||
    listAllArguments(spec).some(({ kind }) => !ARGUMENTS_OF_VERSION_1.includes(kind));
  return isNew ? 2 : 1;
}

function needsVersion2(input: InputSpec): boolean {
  const { exclusiveMinimum, exclusiveMaximum, minLength, maxLength, pattern, exists, conflicts, requires } = input;
  return (
    [exclusiveMinimum, exclusiveMaximum, minLength, maxLength, pattern, exists, conflicts, requires].some(
      (value) => value !== undefined,
    ) ||
    /^(\d|h$)/.test(input.short ?? "") ||
    [input.name, ...input.aliases].some((name) => RESERVED_IN_VERSION_1.includes(name)) ||
    listTypes(input.type).some(({ kind }) => !KINDS_OF_VERSION_1.includes(kind))
  );
}

/** A spec as a build holds it. A reader of version 1 passes over what is new here, and so does not offer those flags. */
interface StoredSpec extends CommandSpec {
  readonly constructorFlags?: { readonly inputs: readonly InputSpec[]; readonly owner: ClassSpec };
}

/**
 * Release 0.1.0 made a command's class with no arguments. So where a constructor's optional parameters are all that is
 * new in a command, their flags are set aside, and the rest is stored as version 1.
 */
export function toStoredSpec(spec: CommandSpec): StoredSpec {
  const { owner, ...call } = spec.call;
  if (owner === undefined || owner.around.length > 0) return spec;
  const inputs = spec.inputs.filter(({ fromConstructor }) => fromConstructor);
  const rest = { ...spec, version: 1, call, inputs: spec.inputs.filter((input) => !inputs.includes(input)) };
  const canDoWithout =
    owner.arguments.every((part) => part.kind === "omitted" || ("required" in part && !part.required)) &&
    inputs.every(
      ({ name, env, type }) => env === undefined && name !== spec.destructive?.unless && type.kind !== "count",
    );
  return canDoWithout && findLowestVersion(rest) === 1 ? { ...rest, constructorFlags: { inputs, owner } } : spec;
}

export function migrateSpec({ constructorFlags, ...spec }: StoredSpec): CommandSpec {
  if (constructorFlags) {
    const { inputs, owner } = constructorFlags;
    return { ...spec, version: 2, inputs: [...spec.inputs, ...inputs], call: { ...spec.call, owner } };
  }
  // Version 1 knew the two commands that an own CLI gets from mytool by their source files alone.
  const isBuiltIn =
    spec.version === 1 &&
    /^(gui|completion)$/.test(spec.id) &&
    spec.call.source === `src/framework/commands/${spec.id}.ts`;
  return isBuiltIn ? { ...spec, builtIn: { inOwnCli: true } } : spec;
}
