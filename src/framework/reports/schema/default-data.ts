import { isSecret, membersOf } from "../../spec/inspect.js";
import type { InputSpec, ValueType } from "../../spec/types.js";
import { parseWords, toWords } from "../../spec/values/convert.js";
import { choiceToJson } from "../../spec/values/kinds.js";
import { formatRegExp } from "../../spec/values/parse-scalar.js";

/** An input's constant default as JSON data. Undefined when it has none, or one that must not or cannot be shown so. */
export function defaultDataOf(input: InputSpec): unknown {
  if (input.default === undefined || isSecret(input)) return undefined;
  try {
    // A duration reads better with its units than as milliseconds.
    if (input.type.kind === "duration") return toWords(input.type, parseWords(input.type, input.default, {}))[0];
    return toData(input.type, parseWords(input.type, input.default, {}));
  } catch {
    // Such as Infinity, which a signature can hold and a user cannot give.
    return undefined;
  }
}

function toData(type: ValueType | undefined, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (value instanceof Date || value instanceof URL) return value.toJSON();
  if (value instanceof RegExp) return formatRegExp(value);
  const members = type ? membersOf(type) : [];
  if (typeof value !== "object" || value === null) {
    const choices = members.flatMap((member) => (member.kind === "choice" ? member.choices : []));
    const choice = choices.find((candidate) => candidate.value === value);
    return choice ? choiceToJson(choice) : value;
  }
  const typeAt = (key: string | number): ValueType | undefined =>
    members.map((member) => innerTypeAt(member, key)).find(Boolean);
  if (Array.isArray(value) || value instanceof Set)
    return [...(value as Iterable<unknown>)].map((item, index) => toData(typeAt(index), item));
  const keyType = members.find((member) => member.kind === "map")?.key;
  const entries: [unknown, unknown][] =
    value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [String(toData(keyType, key)), toData(typeAt(String(key)), item)]),
  );
}

function innerTypeAt(type: ValueType, key: string | number): ValueType | undefined {
  if (typeof key === "number")
    return type.kind === "list" ? type.item : type.kind === "tuple" ? (type.items[key] ?? type.rest) : undefined;
  if (type.kind === "map") return type.value;
  return type.kind === "object" ? type.fields.find((field) => field.key === key)?.type : undefined;
}
