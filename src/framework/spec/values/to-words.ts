import { toCell } from "../../util/cells.js";
import { formatExactBytes } from "../../util/units.js";
import { membersOf } from "../inspect.js";
import type { ValueType } from "../types.js";

/** A constant as the words that a user would type to give it. */
export function toWords(type: ValueType, value: unknown): string[] {
  if (value === null) return ["null"];
  if (type.kind === "list")
    return (Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : [value]).map((item) =>
      toWord(type.item, item),
    );
  if (type.kind === "tuple" && Array.isArray(value))
    return value.map((item, index) => toWord(type.items[index] ?? type.rest ?? type, item));
  if (type.kind !== "map") return [toWord(type, value)];
  const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value as object);
  return entries.flatMap(([key, inner]) => {
    const words = type.value.kind === "list" ? toWords(type.value, inner) : [toWord(type.value, inner)];
    return words.map((word) => `${toWord(type.key, key)}=${word}`);
  });
}

function toWord(type: ValueType, value: unknown): string {
  const choices = membersOf(type).flatMap((member) => (member.kind === "choice" ? member.choices : []));
  const choice = choices.find((candidate) => candidate.value === value);
  if (choice !== undefined) return choice.word;
  if (value instanceof RegExp)
    return `${value.flags && `(?${value.flags})`}${value.source.replace(/\\(.)/g, (all, escaped) => (escaped === "/" ? "/" : all))}`;
  if (type.kind === "bytes" && typeof value === "number") return formatExactBytes(value);
  return value === null ? "null" : toCell(value);
}
