// The words that give a value: the choices of a type, and the items of a tuple or a union. The form's page imports this,
// so it uses nothing of Node.
import { containsKind, gathersWords, membersOf } from "../../spec/inspect.js";
import type { TupleType, ValueType } from "../../spec/types.js";
import { commaMayBeText } from "../../spec/values/parse-composite.js";

/** The words of a type that can be listed. */
export function listChoices(type: ValueType): string[] {
  return membersOf(type).flatMap((member) => {
    if (member.kind === "choice") return member.choices.map(({ word }) => word);
    return member.kind === "boolean" ? ["true", "false"] : member.kind === "null" ? ["null"] : [];
  });
}

/** The type to ask by. A union such as `"all" | string[]` is asked for as a list, with an item for each use of its flag. */
export function chooseAskedType(type: ValueType): ValueType {
  if (type.kind !== "union" || !gathersWords(type)) return type;
  const members = type.members.flatMap((member) => membersOf(member.kind === "list" ? member.item : member));
  const text = { kind: containsKind(type, "secret") ? "secret" : "string" } as const;
  return { kind: "list", container: "array", item: members.some(gathersWords) ? text : { kind: "union", members } };
}

/** Whether a word that stands alone is one item whatever it holds, as it is for `[string, ...string[]]`. */
function keepsLoneWord(type: TupleType): boolean {
  return type.rest !== undefined && type.required <= 1 && commaMayBeText(type);
}

/** The words that give a tuple these items. A word alone would be split at its commas or read as JSON, so it becomes JSON. */
export function joinTupleItems(type: TupleType, items: readonly string[]): readonly string[] {
  const [item] = items;
  if (items.length > 1 || keepsLoneWord(type) || (item !== undefined && !/,|^\s*\[/.test(item))) return items;
  const first = type.items[0] ?? type.rest;
  const isJson = first !== undefined && (first.kind === "object" || gathersWords(first));
  return [isJson ? `[${item ?? ""}]` : JSON.stringify(items)];
}

/** The reverse of `joinTupleItems`. */
export function splitTupleWords(type: TupleType, words: readonly string[]): readonly string[] {
  const [word] = words;
  if (word === undefined || words.length > 1 || keepsLoneWord(type)) return words;
  try {
    const items: unknown = JSON.parse(word);
    if (Array.isArray(items)) return items.map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
  } catch {
    // It is not JSON, so its commas divide it.
  }
  return type.rest === undefined && type.items.length === 1 ? words : word.split(",");
}
