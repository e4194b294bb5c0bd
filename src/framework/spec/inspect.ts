// Questions that several stages ask of a spec.
import type { CommandSpec, InputSpec, QuestionKind, ValueType } from "./types.js";
import { labelType, rulesOf } from "./values/kinds.js";
import { formatFields } from "./values/parse-composite.js";

/** The type itself, and every type inside it. A stream's items are not given by the user, and are left out. */
export function listTypes(type: ValueType): ValueType[] {
  return [type, ...(rulesOf(type).inner?.(type) ?? []).flatMap(listTypes)];
}

/** Whether the type, or any type inside it, is of the given kind. */
export function containsKind(type: ValueType, kind: ValueType["kind"]): boolean {
  return listTypes(type).some((inner) => inner.kind === kind);
}

/** Whether the type takes any text as it is. */
export function isFreeText(type: ValueType): boolean {
  return rulesOf(type).holds === "string" && !(type.kind === "string" && type.template);
}

/** How a prompt or the form asks for a value of the type. */
export function chooseQuestion(type: ValueType): QuestionKind {
  const isOneWord = !isRepeatable(type) && type.kind !== "tuple";
  if (isOneWord && containsKind(type, "secret")) return "password";
  return isSwitch(type) ? "confirm" : rulesOf(type).question(type);
}

export function isSecret(input: InputSpec): boolean {
  return containsKind(input.type, "secret");
}

/** Whether each occurrence adds to the value. */
export function isRepeatable(type: ValueType): boolean {
  return type.kind === "list" || type.kind === "map";
}

/** Whether a second occurrence of the flag adds to the first, rather than replacing it. */
export function gathersWords(type: ValueType): boolean {
  return membersOf(type).some((member) => isRepeatable(member) || member.kind === "tuple");
}

/** Whether an input takes any number of words. */
export function takesManyWords(type: ValueType): boolean {
  return isRepeatable(type) || (type.kind === "tuple" && type.rest !== undefined);
}

/** The alternatives of a union, or the type alone. */
export function membersOf(type: ValueType): readonly ValueType[] {
  return type.kind === "union" ? type.members : [type];
}

/** Whether the flag is on or off and nothing else, null apart. */
export function isSwitch(type: ValueType): boolean {
  const isState = (member: ValueType): boolean =>
    member.kind === "choice"
      ? member.choices.every(({ value }) => value === true)
      : member.kind === "boolean" || member.kind === "null";
  return membersOf(type).every(isState) && allowsBoolean(type, true);
}

/** Whether the flag stands alone, and never takes the next word: a switch or a count. */
export function takesNoValue(type: ValueType): boolean {
  return type.kind === "count" || isSwitch(type);
}

export function allowsBoolean(type: ValueType, value: boolean): boolean {
  return membersOf(type).some(
    (member) =>
      member.kind === "boolean" ||
      (member.kind === "choice" && member.choices.some((choice) => choice.value === value)),
  );
}

export function findInput(spec: CommandSpec, name: string): InputSpec {
  const input = spec.inputs.find((candidate) => candidate.name === name);
  if (input === undefined) throw new Error(`the spec of "${spec.id}" has no input "${name}"`);
  return input;
}

/** How a message names an input: `<city>` or `--boxes`. */
export function labelInput(spec: CommandSpec, input: InputSpec): string {
  return spec.positionals.includes(input.name) ? `<${input.name}>` : `--${input.name}`;
}

/** The keys of each object that a type takes as JSON, such as `{ id: number, note?: string }`. */
export function listShapes(type: ValueType): string[] {
  return type.kind === "object"
    ? [formatFields(type.fields, labelType)]
    : (rulesOf(type).inner?.(type) ?? []).flatMap(listShapes);
}
