// Checks that the limits on a value suit its type, and agree with each other.
import { containsKind, listTypes } from "../../spec/inspect.js";
import type { Constraints, InputSpec, ValueType } from "../../spec/types.js";
import { compilePattern, pickConstraints } from "../../spec/values/constraints.js";
import { rulesOf } from "../../spec/values/kinds.js";
import type { Declaration } from "./declarations.js";
import type { Diagnostics } from "./diagnostics.js";
import type { ValueOptions } from "./read-options.js";

/** The limits that can be enforced. Each of the others is reported. */
export function readConstraints(
  diagnostics: Diagnostics,
  declaration: Declaration,
  key: string,
  type: ValueType,
  options: ValueOptions,
): Constraints & Pick<InputSpec, "exists"> {
  const refuse = (cause: string, fix: string): object => {
    diagnostics.error(options.location ?? declaration.location, cause, fix);
    return {};
  };
  const types = listTypes(type.kind === "stream" ? (type.item ?? type) : type);
  const [numbers, strings] = (["number", "string"] as const).map((held) => {
    const limits = pickConstraints(options, held);
    const [name] = Object.keys(limits);
    if (name === undefined) return limits;
    if (!types.some((inner) => inner.kind === "custom" || rulesOf(inner).holds === held))
      return refuse(
        `"${key}" has ${held === "number" ? "a minimum or maximum" : `a ${name}`} but is not a ${held}.`,
        "Check it with a validate function instead.",
      );
    const fault = findFault(key, limits);
    return fault ? refuse(...fault) : limits;
  });
  const isPath = type.kind === "stream" || containsKind(type, "file") || containsKind(type, "folder");
  if (options.exists && !isPath)
    refuse(`"${key}" must exist, but is not a path.`, 'Give it the type FilePath or FolderPath, from "mytool".');
  return { ...numbers, ...strings, exists: (options.exists && isPath) || undefined };
}

function findFault(key: string, limits: Constraints): [cause: string, fix: string] | undefined {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = limits;
  const { minLength = 0, maxLength = Infinity, pattern = "" } = limits;
  if (minimum > maximum) return [`The minimum of "${key}" is above its maximum.`, "Swap them."];
  if (minLength > maxLength) return [`The minLength of "${key}" is above its maxLength.`, "Swap them."];
  if (exclusiveMinimum >= Math.min(maximum, exclusiveMaximum) || minimum >= exclusiveMaximum)
    return [`No number lies within the bounds of "${key}".`, "Widen them."];
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    return [`The pattern of "${key}" does not compile. ${(error as Error).message}.`, "Write it as in JSON Schema."];
  }
}
