// Arranges a command's inputs for the form: in sections, and with each union of objects as one choice.
import { peekValue } from "../../runtime/bind/raw-values.js";
import type { Answers } from "../../runtime/bind/to-argv.js";
import { groupInputs } from "../../runtime/help/describe-input.js";
import { listInputNames, listNeededArguments, listUnions } from "../../spec/arguments.js";
import { findInput } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec, InputSpec, UnionArgument, UnionMember } from "../../spec/types.js";
import { toWords } from "../../spec/values/convert.js";
import { labelType } from "../../spec/values/kinds.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { listRequiredParts, toExactWords } from "../completion/known-values.js";
import type { FormItem, FormSection, UnionItem } from "./protocol.js";

const [ARGUMENTS, OPTIONS] = ["Arguments", "Options"];

/** The groups are those of help, but required and positional values come first. Only those and the common options start open. */
export function layOutForm(spec: CommandSpec): FormSection[] {
  const neededArguments = listNeededArguments(spec);
  // A global shared class that the command does not ask for is not made, so none of its values is required.
  const needed = new Set(neededArguments.flatMap(listInputNames));
  const sections = new Map<string, FormItem[]>([
    [ARGUMENTS, []],
    [OPTIONS, []],
  ]);
  const add = (title: string, item: FormItem): void => {
    const section = item.isRequired || spec.positionals.includes(item.name) ? ARGUMENTS : title;
    sections.set(section, [...(sections.get(section) ?? []), item]);
  };
  const addField = (title: string, { name, required }: InputSpec): void =>
    add(title, { kind: "field", name, isRequired: required && needed.has(name) });
  for (const { title, inputs, union } of groupInputs(spec)) {
    if (union === undefined) for (const input of inputs) addField(title, input);
    else {
      const hasOwnGroup = [findInput(spec, union.whole), ...inputs].some((one) => one.group ?? one.fromConstructor);
      const isRequired = neededArguments.flatMap(listRequiredParts).includes(union);
      add(hasOwnGroup ? title : OPTIONS, layOutUnion(spec, union, isRequired));
    }
  }
  const hasCommonOptions = sections.get(OPTIONS)?.length !== 0;
  // The page shows a hidden input only when it comes with a value.
  const inUnions = listUnions(spec).flatMap(listInputNames);
  for (const input of spec.inputs) if (input.hidden && !inUnions.includes(input.name)) addField(OPTIONS, input);

  const [firstGroup] = [...sections.keys()].slice(2);
  // A form would otherwise start with no field in sight.
  const isAllGrouped = !hasCommonOptions && sections.get(ARGUMENTS)?.length === 0;
  const open = [ARGUMENTS, OPTIONS, isAllGrouped && firstGroup];
  return [...sections].flatMap(([title, items]) =>
    items.length > 0 ? { title, isFolded: !open.includes(title), items } : [],
  );
}

function layOutUnion(spec: CommandSpec, union: UnionArgument, isRequired: boolean): UnionItem {
  const { whole, selector, members } = union;
  const listItems = (argument: ArgumentSpec, required: readonly ArgumentSpec[]): FormItem[] => {
    if (argument.kind === "union") return [layOutUnion(spec, argument, required.includes(argument))];
    if (argument.kind === "schema") return listItems(argument.value, required);
    if (argument.kind === "object") return argument.fields.flatMap(({ value }) => listItems(value, required));
    if (argument.kind !== "input" || argument.name === selector) return [];
    const { name, type } = argument;
    const narrowed = type && { type, typeLabel: labelType(type) };
    return [{ kind: "field", name, isRequired: required.includes(argument), ...(narrowed && { narrowed }) }];
  };
  const options = members.flatMap((member): UnionItem["options"] => {
    const items = listItems(member.value, listRequiredParts(member.value));
    const words = listSelectorWords(spec, union, member);
    if (words.length > 0) return words.map((word) => ({ label: word, word, items }));
    // Without a selector, a member goes by the fields that tell it from the others.
    const others = members.filter((other) => other !== member).map(({ value }) => listInputNames(value));
    const own = items.filter(({ name }) => !others.every((names) => names.includes(name)));
    const telling = [own.filter((item) => item.isRequired), own, items].find((some) => some.length > 0) ?? [];
    return [{ label: telling.map(({ name }) => name).join(", ") || "none", items }];
  });
  return { kind: "union", name: whole, selector, isRequired, options };
}

function listSelectorWords(spec: CommandSpec, { selector }: UnionArgument, { when = [] }: UnionMember): string[] {
  return selector === undefined ? [] : when.flatMap((value) => toWords(findInput(spec, selector).type, value));
}

/** Replaces a union that a command line gave as one word of JSON by its fields. A word that does not parse is kept. */
export function expandUnions(spec: CommandSpec, answers: Answers): Answers {
  const expanded = new Map(answers);
  for (const union of listUnions(spec)) {
    const words = expanded.get(union.whole);
    const value = words && peekValue(findInput(spec, union.whole), { kind: "words", words, origin: "" });
    const fields = value === undefined ? undefined : splitValue(spec, union, value);
    if (fields === undefined) continue;
    expanded.delete(union.whole);
    for (const [{ name }, given] of fields) expanded.set(name, given);
  }
  return expanded;
}

/** The words for each input that make the value. It is undefined where the argument cannot make it. */
function splitValue(
  spec: CommandSpec,
  argument: ArgumentSpec,
  value: unknown,
): [InputSpec, readonly string[]][] | undefined {
  if (value === undefined) return "required" in argument && argument.required ? undefined : [];
  if (argument.kind === "schema") return splitValue(spec, argument.value, value);
  if (argument.kind === "input") {
    const input = findInput(spec, argument.name);
    return [[input, toExactWords(argument.type ?? input.type, value)]];
  }
  if (argument.kind === "union") {
    const splitAs = (member: UnionMember): ReturnType<typeof splitValue> => {
      const fields = splitValue(spec, member.value, value);
      const [word] = fields?.find(([{ name }]) => name === argument.selector)?.[1] ?? [];
      return word === undefined || listSelectorWords(spec, argument, member).includes(word) ? fields : undefined;
    };
    return argument.members.map(splitAs).find((fields) => fields !== undefined);
  }
  if (argument.kind !== "object" || !isPlainObject(value)) return undefined;
  if (!Object.keys(value).every((key) => argument.fields.some((field) => field.key === key))) return undefined;
  const parts = argument.fields.map((field) => splitValue(spec, field.value, value[field.key]));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
