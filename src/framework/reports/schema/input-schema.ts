import { findMissing } from "../../runtime/bind/bind.js";
import { assumeGiven } from "../../runtime/bind/raw-values.js";
import { formatDeprecation } from "../../runtime/help/describe-input.js";
import { listInputNames, listMembersWith, listRequiredInputs, listUnions } from "../../spec/arguments.js";
import { findInput, listTypes } from "../../spec/inspect.js";
import type { Choice, CommandSpec, InputSpec, UnionArgument } from "../../spec/types.js";
import { choiceToJson, valueSchemaOf, type JsonSchema } from "../../spec/values/kinds.js";
import { defaultDataOf } from "./default-data.js";

export type InputSchema = {
  readonly $schema: string;
  readonly type: "object";
  readonly properties: Readonly<Record<string, JsonSchema>>;
  readonly required: string[];
  readonly dependentRequired?: Readonly<Record<string, string[]>>;
  /** The rules between values: `conflicts`, and the members of each union. */
  readonly allOf?: readonly JsonSchema[];
  readonly additionalProperties: false;
};

/**
 * The JSON Schema (2020-12) of the object that `readData` takes for a command: one key for each input, named as its flag.
 *
 * @remarks
 * It describes one spelling of each key and value, where `readData` is more lenient. A hidden input is left out unless
 * it can be needed. An input that has an environment variable is never required, since the variable can give it.
 */
export function inputSchemaOf(spec: CommandSpec): InputSchema {
  const unions = listUnions(spec);
  const wholes = unions.map(({ whole }) => whole);
  const inUnions = unions.flatMap(listInputNames);
  const listMissing = (given?: string): string[] =>
    findMissing(spec, assumeGiven([given]))
      .filter(({ name, env }) => env === undefined && !inUnions.includes(name))
      .map(({ name }) => name);
  const required = listMissing();
  const dependencies = spec.inputs
    .filter(({ hidden }) => !hidden)
    .map(({ name }) => [name, listMissing(name).filter((other) => !required.includes(other))] as const)
    .filter(([, others]) => others.length > 0);
  const needed = new Set([...required, ...dependencies.flatMap(([, others]) => others)]);
  const offered = spec.inputs.filter(({ name, hidden }) => !hidden || needed.has(name) || wholes.includes(name));
  const rules = [
    ...unions.map((union) => unionRuleOf(spec, union)),
    ...spec.inputs.flatMap((input) => conflictRulesOf(spec, input)),
  ];
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "object",
    properties: Object.fromEntries(offered.map((input) => [input.name, propertySchemaOf(spec, input)])),
    required,
    ...(dependencies.length > 0 && { dependentRequired: Object.fromEntries(dependencies) }),
    ...(rules.length > 0 && { allOf: rules }),
    additionalProperties: false,
  };
}

/** One member's flags, or the whole object, or nothing where the union is optional. */
function unionRuleOf(spec: CommandSpec, union: UnionArgument): JsonSchema {
  const names = listInputNames(union);
  const only = (own: readonly string[]): Record<string, boolean> =>
    Object.fromEntries(names.filter((name) => !own.includes(name)).map((name) => [name, false]));
  const needsKey = (name: string): boolean => findInput(spec, name).env === undefined;
  const members = union.members.map(({ when, value }) => {
    const { selector } = union;
    const choices =
      selector === undefined
        ? []
        : listTypes(findInput(spec, selector).type).flatMap((type) => (type.kind === "choice" ? type.choices : []));
    const toJson = (one: Choice["value"]): unknown =>
      choiceToJson(choices.find((choice) => choice.value === one) ?? { word: String(one), value: one });
    const selection = selector !== undefined && when && { [selector]: { enum: when.map(toJson) } };
    return {
      properties: { ...only(listInputNames(value)), ...selection },
      required: listRequiredInputs(value).filter(needsKey),
    };
  });
  const isNeeded = findMissing(spec, new Map()).some(({ name }) => names.includes(name));
  return { anyOf: [...members, { properties: only([union.whole]), required: isNeeded ? [union.whole] : [] }] };
}

function conflictRulesOf(spec: CommandSpec, { name, conflicts = [] }: InputSpec): JsonSchema[] {
  const isOn = (one: string): JsonSchema => ({
    not: { const: findInput(spec, one).type.kind === "count" ? 0 : false },
  });
  return conflicts
    .filter((other) => name < other)
    .map((other) => ({ not: { required: [name, other], properties: { [name]: isOn(name), [other]: isOn(other) } } }));
}

/** The rules between values in words, for a reader of one property's description. */
function describeRelations(spec: CommandSpec, { name, conflicts, requires }: InputSpec): string[] {
  const membership = listUnions(spec).flatMap((union) => {
    const { selector, members } = union;
    const own = listMembersWith(union, name);
    if (own.length === 0 || own.length === members.length) return [];
    const isNeeded = own.every(({ value }) => listRequiredInputs(value).includes(name));
    if (selector !== undefined)
      return `(${isNeeded ? "required, and only allowed," : "only"} when ${selector} is ${own.flatMap(({ when = [] }) => when).join(" or ")})`;
    const companions = own.flatMap(({ value }) => listInputNames(value));
    const others = new Set(
      members.flatMap(({ value }) => listInputNames(value)).filter((other) => !companions.includes(other)),
    );
    return others.size > 0 ? `(not with ${[...others].join(", ")})` : [];
  });
  return [
    ...membership,
    ...(conflicts ? [`(not with ${conflicts.join(", ")})`] : []),
    ...(requires ? [`(needs ${requires.join(", ")})`] : []),
  ];
}

function propertySchemaOf(spec: CommandSpec, input: InputSpec): JsonSchema {
  const { deprecated, defaultText, env } = input;
  const fallback = defaultDataOf(input);
  const description = [
    input.description,
    deprecated !== undefined && formatDeprecation(deprecated),
    defaultText !== undefined && `(default: ${defaultText})`,
    env !== undefined && `(env: ${env})`,
    ...describeRelations(spec, input),
  ]
    .filter(Boolean)
    .join(" ");
  return {
    ...(description !== "" && { description }),
    ...valueSchemaOf(input.type, input),
    ...(fallback !== undefined && { default: fallback }),
    ...(deprecated !== undefined && { deprecated: true }),
  };
}
