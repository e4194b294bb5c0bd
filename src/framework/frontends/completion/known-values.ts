// What the values given so far mean for the others. The shell's completion, the prompts and the form share this.
import { planArguments } from "../../runtime/bind/bind.js";
import { parseRawValue, type RawValues } from "../../runtime/bind/raw-values.js";
import { isSet, listCandidates } from "../../runtime/bind/relations.js";
import type { Hooks } from "../../runtime/program/implementation.js";
import { listInputNames, listUnions } from "../../spec/arguments.js";
import { chooseQuestion, findInput, isSecret, membersOf } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec, InputSpec, UnionMember, ValueType } from "../../spec/types.js";
import { toWords } from "../../spec/values/convert.js";
import { joinTupleItems } from "./value-words.js";

/**
 * The second argument of an author's `complete` function: the other values, parsed, by their names in the source.
 * Secrets are left out, and so is any value that does not parse. No `validate` function is called.
 *
 * @param completed - The input that is being completed.
 */
export function parseKnownValues(
  spec: CommandSpec,
  rawValues: RawValues,
  hooks: Hooks,
  completed?: Pick<InputSpec, "name">,
): Record<string, unknown> {
  const entries = spec.inputs.flatMap((input) => {
    const raw = rawValues.get(input.name);
    if (raw === undefined || input.name === completed?.name || isSecret(input)) return [];
    try {
      const { type } = narrowInput(spec, input, rawValues);
      return [[input.key, parseRawValue(type, raw, { parse: hooks[input.key]?.parse })] as const];
    } catch {
      return [];
    }
  });
  return Object.fromEntries(entries);
}

/** Whether the input conflicts with a given value, or belongs only to members of a union that the given ones exclude. */
export function isRuledOut(spec: CommandSpec, { name, conflicts = [] }: InputSpec, rawValues: RawValues): boolean {
  return (
    conflicts.some((other) => isSet(findInput(spec, other), rawValues)) ||
    listUnions(spec).some(
      (union) =>
        listInputNames(union).includes(name) &&
        !listCandidates(spec, union, rawValues).some(({ value }) => listInputNames(value).includes(name)),
    )
  );
}

/**
 * An input of a union, as the other values leave it. A field has the type that it has in the chosen member, and a
 * selector has only the choices of the members that are still possible.
 */
export function narrowInput(spec: CommandSpec, input: InputSpec, rawValues: RawValues): InputSpec {
  const unions = listUnions(spec);
  if (unions.length === 0) return input;
  const selected = unions.find(({ selector }) => selector === input.name);
  if (selected !== undefined) {
    const others = new Map([...rawValues].filter(([name]) => name !== input.name));
    return narrowSelector(input, listCandidates(spec, selected, others));
  }
  const part = [...planArguments(spec, rawValues).used].find((one) => one.kind === "input" && one.name === input.name);
  return withType(input, part?.kind === "input" ? part.type : undefined);
}

/** The inputs and the unions without which an argument cannot be made. It does not enter a union's members. */
export function listRequiredParts(argument: ArgumentSpec): ArgumentSpec[] {
  if (!("required" in argument) || !argument.required) return [];
  if (argument.kind === "schema") return listRequiredParts(argument.value);
  if (argument.kind === "object") return argument.fields.flatMap(({ value }) => listRequiredParts(value));
  return argument.kind === "input" && argument.fallback ? [] : [argument];
}

/** A selector with only the choices that select one of the members. */
export function narrowSelector(input: InputSpec, members: readonly UnionMember[]): InputSpec {
  if (input.type.kind !== "choice") return input;
  const choices = input.type.choices.filter(({ value }) => members.some(({ when }) => when?.includes(value)));
  return choices.length === 0 ? input : { ...input, type: { kind: "choice", choices } };
}

export function withType(input: InputSpec, type: ValueType | undefined): InputSpec {
  return type === undefined ? input : { ...input, type, question: chooseQuestion(type) };
}

/** A value as the words that give it. Unlike those of `toWords`, which are for showing, they always read back the same. */
export function toExactWords(type: ValueType, value: unknown): readonly string[] {
  if (!Array.isArray(value)) return toWords(type, value);
  if (type.kind === "tuple") return joinTupleItems(type, toWords(type, value));
  const list = value.length > 1 ? membersOf(type).find(({ kind }) => kind === "list") : undefined;
  return toWords(list ?? type, value);
}
