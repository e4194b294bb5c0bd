// Questions that several stages ask of a spec.
import type { CommandSpec, InputSpec, TupleType, ValueType } from "./types.js";

/** Whether the type, or any type inside it, is of the given kind. */
export function containsKind(type: ValueType, kind: ValueType["kind"]): boolean {
  return type.kind === kind || innerTypes(type).some((inner) => containsKind(inner, kind));
}

function innerTypes(type: ValueType): readonly ValueType[] {
  switch (type.kind) {
    case "union":
      return type.members;
    case "list":
      return [type.item];
    case "map":
      return [type.key, type.value];
    case "tuple":
      return type.rest ? [...type.items, type.rest] : type.items;
    case "object":
      return type.fields.map((field) => field.type);
    default:
      return [];
  }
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

/** Whether a tuple's first item could itself hold a comma. */
export function commaMayBeText({ items, rest }: TupleType): boolean {
  return ["string", "file", "folder", "secret", "regexp", "url"].includes((items[0] ?? rest)?.kind ?? "");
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

/** The type in a word or two, as help shows it. */
export function labelType(type: ValueType): string {
  switch (type.kind) {
    case "choice":
      return type.choices.map(({ word }) => (word === "" ? '""' : word)).join("|");
    case "custom":
      return type.name;
    case "union":
      return labelUnion(type.members);
    case "list":
      return labelMember(type.item);
    case "map":
      return `${type.key.kind === "string" ? "key" : labelType(type.key)}=${labelType(type.value)}`;
    case "tuple":
      return labelTuple(type.items.map(labelMember), type.required, type.rest);
    case "object":
      return "json";
    case "bytes":
      return "size";
    case "unknown":
      return "value";
    default:
      return type.kind;
  }
}

function labelUnion(members: readonly ValueType[]): string {
  const labels = new Set(members.filter(({ kind }) => kind !== "null").map(labelAlternative));
  return [...labels, ...(members.some(({ kind }) => kind === "null") ? ["null"] : [])].join("|");
}

function labelAlternative(type: ValueType): string {
  return isRepeatable(type) ? `${labelType(type)}...` : labelType(type);
}

/** The keys of each object that a type takes as JSON, such as `{ id: number, note?: string }`. */
export function listShapes(type: ValueType): string[] {
  if (type.kind !== "object") return innerTypes(type).flatMap(listShapes);
  const fields = type.fields.map(({ key, type, required }) => `${key}${required ? "" : "?"}: ${labelMember(type)}`);
  return [`{ ${(fields.length > 8 ? [...fields.slice(0, 8), "..."] : fields).join(", ")} }`];
}

function labelMember(type: ValueType): string {
  return isRepeatable(type) ? "json" : labelType(type);
}

function labelTuple(labels: readonly string[], required: number, rest: ValueType | undefined): string {
  if (labels.length > 3 && required === labels.length && !rest && new Set(labels).size === 1)
    return `${labels[0]} x${labels.length}`;
  const items = labels.map((label, index) => (index < required ? label : `${label}?`));
  return [...items, ...(rest ? [`${labelType(rest)}...`] : [])].join(",");
}
