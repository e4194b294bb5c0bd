import { Mismatch } from "../bind/parse-scalar.js";
import { parseWords } from "../bind/parse-value.js";
import { containsKind, isSwitch, membersOf } from "../spec/inspect.js";
import { toKebabCase } from "../spec/names.js";
import type { InputSpec, QuestionKind, ValueType } from "../spec/types.js";
import { NOT_CONSTANT } from "./constants.js";
import { toWords } from "./default-words.js";
import { findTag } from "./doc-comment.js";
import type { ValueOptions } from "./read-options.js";
import type { Scope } from "./scope.js";
import type { Slot } from "./slots.js";

export interface InputFacts {
  readonly key: string;
  readonly type: ValueType;
  readonly required: boolean;
  readonly description: string;
  readonly options: ValueOptions;
}

/** Puts together one input's spec. Its short flag is given later, when all are known. */
export function makeInput(
  scope: Scope,
  slot: Slot,
  { key, type, required, description, options }: InputFacts,
): InputSpec {
  const { env, minimum, maximum, hidden, hooks } = options;
  checkRange(scope, slot, key, type, options);
  return {
    name: key.split(".").map(toKebabCase).join("."),
    key,
    type,
    question: chooseQuestion(type),
    required,
    description,
    aliases: (options.aliases ?? []).map((alias) => alias.replace(/^-+/, "").split(".").map(toKebabCase).join(".")),
    env,
    minimum,
    maximum,
    ...readDefault(scope, slot, type),
    deprecated: findTag(slot.doc, "obsolete")?.text,
    hidden: hidden || undefined,
    hooks: hooks?.length ? hooks : undefined,
  };
}

function readDefault({ constants }: Scope, slot: Slot, type: ValueType): Pick<InputSpec, "default" | "defaultText"> {
  if (containsKind(type, "secret")) return {};
  const node = slot.outerDefault ?? slot.ownDefault;
  const value = node ? constants.evaluate(node) : NOT_CONSTANT;
  if (value !== NOT_CONSTANT) {
    const words = toWords(type, value);
    // What could not be typed back, such as Infinity, is shown but never offered as a value.
    return !containsKind(type, "custom") && canBeTyped(type, words)
      ? { default: words }
      : { defaultText: words.join(", ") || undefined };
  }
  const [firstLine] = findTag(slot.doc, "defaultValue")?.text.trim().split("\n") ?? [];
  const text = firstLine?.replace(/^`([^`]*)`\.?$/, "$1");
  if (!text || (!slot.isOptional && node === undefined)) return {};
  // Any prose would pass for a string, so only a quoted one counts as the value itself.
  const word = /^(["'])(.*)\1$/.exec(text)?.[2] ?? (/^(true|false|-?\d[\d.]*)$/.test(text) ? text : undefined);
  return word !== undefined && node === undefined && canBeTyped(type, [word])
    ? { default: [word] }
    : { defaultText: text };
}

function canBeTyped(type: ValueType, words: readonly string[]): boolean {
  try {
    const value = parseWords(type, words, {});
    return words[0] !== "null" || value === null || type.kind === "string";
  } catch (error) {
    if (error instanceof Mismatch) return false;
    throw error;
  }
}

function checkRange(
  { diagnostics }: Scope,
  slot: Slot,
  key: string,
  type: ValueType,
  { minimum, maximum, place }: ValueOptions,
): void {
  if (minimum === undefined && maximum === undefined) return;
  if (!(["number", "integer", "bytes", "bigint", "custom"] as const).some((kind) => containsKind(type, kind))) {
    diagnostics.error(
      place ?? slot.place,
      `"${key}" has a minimum or maximum but is not a number.`,
      "Check it with a validate function instead.",
    );
  } else if ((minimum ?? -Infinity) > (maximum ?? Infinity)) {
    diagnostics.error(place ?? slot.place, `The minimum of "${key}" is above its maximum.`, "Swap them.");
  }
}

function chooseQuestion(type: ValueType): QuestionKind {
  if (type.kind === "list") return type.item.kind === "choice" ? "checkboxes" : "list";
  if (type.kind === "map") return "entries";
  if (type.kind === "tuple") return "tuple";
  if (containsKind(type, "secret")) return "password";
  if (isSwitch(type)) return "confirm";
  const kinds = membersOf(type).map(({ kind }) => kind);
  if (kinds.every((kind) => kind === "choice" || kind === "boolean" || kind === "null")) return "select";
  if (kinds.every((kind) => kind === "number" || kind === "integer")) return "number";
  return kinds.includes("file") || kinds.includes("folder") ? "path" : "text";
}
