// Checks all of a snapshot that the comparison reads. A part that was quietly passed over could hide a break.
import * as z from "zod/mini";
import { listAllArguments, listInputNames, listUnions } from "../../spec/arguments.js";
import type { ArgumentSpec, CommandSpec, ValueType } from "../../spec/types.js";
import type { Surface } from "../schema/snapshot.js";

type Shape = z.core.$ZodLooseShape;

const text = z.string();
const texts = z.array(text);
const flag = z.optional(z.boolean());
const bound = z.optional(z.number());
const version = z.int().check(z.minimum(1));
const literal = z.union([text, z.number(), z.boolean()]);

/** The shapes are made on first use, since they refer to themselves. */
function unionByKind<Kind extends string>(makeShapes: () => Record<Kind, Shape>): z.ZodMiniType {
  return z.lazy(() => {
    const members = Object.entries<Shape>(makeShapes()).map(([kind, shape]) =>
      z.object({ kind: z.literal(kind), ...shape }),
    );
    return z.discriminatedUnion("kind", members as [(typeof members)[number]]);
  });
}

const type: z.ZodMiniType = unionByKind<ValueType["kind"]>(() => ({
  ...{ file: {}, folder: {}, secret: {}, date: {}, regexp: {}, url: {}, boolean: {}, null: {}, unknown: {}, json: {} },
  ...{ number: {}, integer: {}, count: {}, bytes: {}, duration: {}, bigint: {} },
  string: { template: z.optional(z.object({ pattern: text, label: text })) },
  choice: { choices: z.array(z.object({ word: text, value: literal, alias: z.optional(text) })) },
  custom: { name: text },
  union: { members: z.array(type) },
  object: { fields: z.array(z.object({ key: text, type, required: z.boolean() })) },
  list: { item: type },
  map: { key: type, value: type },
  tuple: { items: z.array(type), required: z.number(), rest: z.optional(type) },
  stream: { item: z.optional(type) },
}));

const argument: z.ZodMiniType = unionByKind<ArgumentSpec["kind"]>(() => ({
  input: { name: text, required: z.boolean(), fallback: flag, type: z.optional(type) },
  object: { required: z.boolean(), fields: z.array(z.object({ value: argument })) },
  union: {
    required: z.boolean(),
    whole: text,
    selector: z.optional(text),
    members: z.array(z.object({ when: z.optional(z.array(literal)), value: argument })),
  },
  schema: { required: z.boolean(), value: argument },
  shared: { id: text },
  context: {},
  host: {},
  omitted: {},
}));

const input = z.object({
  name: text,
  type,
  required: z.boolean(),
  aliases: texts,
  short: z.optional(text),
  leadingShort: z.optional(text),
  env: z.optional(text),
  ...{
    minimum: bound,
    maximum: bound,
    exclusiveMinimum: bound,
    exclusiveMaximum: bound,
    minLength: bound,
    maxLength: bound,
  },
  pattern: z.optional(text),
  exists: flag,
  conflicts: z.optional(texts),
  requires: z.optional(texts),
  fromConstructor: flag,
  default: z.optional(texts),
  defaultText: z.optional(text),
  hooks: z.optional(texts),
});

const command = z.object({
  version,
  id: text,
  aliases: texts,
  style: z.optional(text),
  passThrough: flag,
  writes: flag,
  destructive: z.optional(z.object({ unless: z.optional(text) })),
  configName: z.optional(text),
  dotenv: flag,
  inputs: z.array(input),
  positionals: texts,
  call: z.object({
    arguments: z.array(argument),
    present: z.optional(argument),
    owner: z.optional(z.object({ arguments: z.array(argument) })),
    shared: z.optional(z.array(z.object({ id: text, arguments: z.array(argument) }))),
    validates: flag,
  }),
});

const snapshot = z.object({
  version,
  commands: z.array(command),
  program: z.object({ words: texts, main: z.optional(text) }),
  globalFlags: z.array(z.object({ name: text, short: z.optional(text), type })),
});

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** @throws An error that names the first field that is wrong. */
export function checkSnapshot(data: unknown): Surface {
  const [issue] = snapshot.safeParse(data, { reportInput: true }).error?.issues ?? [];
  if (issue !== undefined) throw new Error(`${z.core.toDotPath(issue.path) || "it"} ${describeIssue(issue)}`);
  const surface = data as Surface;
  for (const spec of surface.commands) checkReferences(spec);
  return surface;
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined) return "is missing";
  if (issue.code === "invalid_type") return `should be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
  if (issue.code === "too_small") return `should be a whole number from ${issue.minimum}`;
  return issue.path.at(-1) === "kind" ? "should be a known kind" : "should be a literal";
}

function checkReferences(spec: CommandSpec): void {
  const { id, inputs, positionals } = spec;
  const used = [
    ...positionals,
    ...listAllArguments(spec).flatMap(listInputNames),
    ...listUnions(spec).flatMap(({ selector }) => selector ?? []),
    ...inputs.flatMap(({ conflicts = [], requires = [] }) => [...conflicts, ...requires]),
  ];
  const stray = used.find((name) => !inputs.some((known) => known.name === name));
  if (stray !== undefined) throw new Error(`the command "${id}" uses an input "${stray}" that it does not list`);
}
