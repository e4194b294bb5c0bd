// What an input's default is: to show, and to pass where the default of an object around it would be lost.
import { isDeepStrictEqual } from "node:util";
import { containsKind } from "../../spec/inspect.js";
import type { InputSpec, ValueType } from "../../spec/types.js";
import { parseWords, toWords } from "../../spec/values/convert.js";
import { Mismatch } from "../../spec/values/parse-scalar.js";
import { NOT_CONSTANT } from "./constants.js";
import type { Declaration } from "./declarations.js";
import type { Scope } from "./scope.js";

/** @param documented - What the doc comment says that the default is. */
export function readDefault(
  { constants }: Scope,
  declaration: Declaration,
  type: ValueType,
  documented: string | undefined,
): Pick<InputSpec, "default" | "defaultText"> {
  if (containsKind(type, "secret")) return {};
  const node = declaration.outerDefault ?? declaration.ownDefault;
  const value = node ? constants.evaluate(node) : NOT_CONSTANT;
  if (value !== NOT_CONSTANT) return describeDefault(type, value);
  const [firstLine] = documented?.trim().split("\n") ?? [];
  const text = firstLine?.replace(/^`([^`]*)`\.?$/, "$1");
  if (!text || (!declaration.isOptional && node === undefined)) return {};
  // Any prose would pass for a string, so only a quoted one counts as the value itself.
  const word =
    /^(["'])(.*)\1$/.exec(text)?.[2] ??
    (/^(true|false|-?\d[\d.]*)$/.test(text) || type.kind === "duration" ? text : undefined);
  const typed = word !== undefined && node === undefined ? tryParse(type, [word]) : undefined;
  if (word === undefined || typed === undefined) return { defaultText: text };
  return { default: type.kind === "bytes" || type.kind === "duration" ? toWords(type, typed) : [word] };
}

export function describeDefault(type: ValueType, value: unknown): Pick<InputSpec, "default" | "defaultText"> {
  if (containsKind(type, "secret")) return {};
  const words = toWords(type, value);
  const typed = tryParse(type, words);
  // What could not be typed back, such as Infinity, is shown but never offered as a value.
  const canBeTyped = !containsKind(type, "custom") && typed !== undefined && (typed === null) === (value === null);
  return canBeTyped ? { default: words } : { defaultText: words.join(", ") || undefined };
}

/** How the input keeps its value in the default of the object around it. Undefined where it cannot. */
export function keepOuterDefault(
  { constants }: Scope,
  { outerDefault }: Declaration,
  input: InputSpec,
): { fallback: true; json?: string } | undefined {
  if (outerDefault === undefined) return undefined;
  const value = constants.evaluate(outerDefault);
  // Words may give another value: those of "5" give the number, where the type allows both.
  if (input.default && isDeepStrictEqual(tryParse(input.type, input.default), value)) return { fallback: true };
  if (value === NOT_CONSTANT || (value && containsKind(input.type, "secret"))) return undefined;
  try {
    const json = value === Infinity ? "1e999" : value === -Infinity ? "-1e999" : JSON.stringify(value);
    return isDeepStrictEqual(JSON.parse(json), value) ? { fallback: true, json } : undefined;
  } catch {
    // It holds a bigint.
    return undefined;
  }
}

function tryParse(type: ValueType, words: readonly string[]): unknown {
  try {
    return parseWords(type, words, {});
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}
