// Checks all of a snapshot that the comparison reads. A part that was quietly passed over could hide a break.
import type { ArgumentSpec, CommandSpec, ValueType } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import type { Surface } from "../schema/snapshot.js";

type Check = (value: unknown, path: string) => void;
type Shape = Readonly<Record<string, Check>>;

function expecting(what: string, holds: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!holds(value)) throw new Error(`${path || "it"} ${value === undefined ? "is missing" : `should be ${what}`}`);
  };
}

const text = expecting("text", (value) => typeof value === "string");
const number = expecting("a number", (value) => typeof value === "number");
const boolean = expecting("true or false", (value) => typeof value === "boolean");
const version = expecting("a whole number from 1", (value) => Number.isInteger(value) && Number(value) >= 1);
const literal = expecting("a literal", (value) => ["string", "number", "boolean"].includes(typeof value));

function optional(check: Check): Check {
  return (value, path) => (value === undefined ? undefined : check(value, path));
}

function listOf(check: Check): Check {
  return (value, path) => {
    expecting("a list", Array.isArray)(value, path);
    (value as unknown[]).forEach((item, index) => check(item, `${path}[${index}]`));
  };
}

function objectOf(shape: Shape): Check {
  return (value, path) => {
    expecting("an object", isPlainObject)(value, path);
    for (const [key, check] of Object.entries(shape))
      check((value as Record<string, unknown>)[key], path ? `${path}.${key}` : key);
  };
}

/** The shapes are made on first use, since they refer to themselves. */
function unionOf<Kind extends string>(makeShapes: () => Record<Kind, Shape>): Check {
  let shapes: Record<Kind, Shape> | undefined;
  return (value, path) => {
    const known = (shapes ??= makeShapes());
    const kind = expecting("a known kind", (word) => typeof word === "string" && Object.hasOwn(known, word));
    objectOf({ kind })(value, path);
    objectOf(known[(value as { kind: Kind }).kind])(value, path);
  };
}

const type: Check = unionOf<ValueType["kind"]>(() => ({
  ...{ string: {}, file: {}, folder: {}, secret: {}, date: {}, regexp: {}, url: {} },
  ...{ number: {}, integer: {}, bytes: {}, bigint: {}, boolean: {}, null: {}, unknown: {} },
  choice: { choices: listOf(objectOf({ word: text, value: literal, alias: optional(text) })) },
  ...{ count: {}, duration: {}, json: {} },
  stream: { item: optional(type) },
  custom: { name: text },
  union: { members: listOf(type) },
  object: { fields: listOf(objectOf({ key: text, type, required: boolean })) },
  list: { item: type },
  map: { key: type, value: type },
  tuple: { items: listOf(type), required: number, rest: optional(type) },
}));

const argument: Check = unionOf<ArgumentSpec["kind"]>(() => ({
  input: { name: text, required: boolean, fallback: optional(boolean) },
  object: { required: boolean, fields: listOf(objectOf({ value: argument })) },
  union: { required: boolean, whole: text, members: listOf(objectOf({ value: argument })) },
  schema: { required: boolean, value: argument },
  shared: { id: text },
  host: {},
  context: {},
  omitted: {},
}));

const input = objectOf({
  name: text,
  type,
  required: boolean,
  aliases: listOf(text),
  short: optional(text),
  env: optional(text),
  minimum: optional(number),
  maximum: optional(number),
  default: optional(listOf(text)),
  defaultText: optional(text),
  hooks: optional(listOf(text)),
});

const command = objectOf({
  version,
  id: text,
  aliases: listOf(text),
  style: optional(text),
  passThrough: optional(boolean),
  writes: optional(boolean),
  destructive: optional(objectOf({ unless: optional(text) })),
  inputs: listOf(input),
  positionals: listOf(text),
  call: objectOf({ arguments: listOf(argument), present: optional(argument) }),
});

const snapshot = objectOf({
  version,
  commands: listOf(command),
  program: objectOf({ words: listOf(text) }),
  globalFlags: listOf(objectOf({ name: text, short: optional(text), type })),
});

/** @throws An error that names the first field that is wrong. */
export function checkSnapshot(data: unknown): Surface {
  snapshot(data, "");
  const surface = data as Surface;
  for (const spec of surface.commands) checkReferences(spec);
  return surface;
}

function checkReferences({ id, inputs, positionals, call }: CommandSpec): void {
  const listNames = (shape: ArgumentSpec | undefined): string[] => {
    if (shape?.kind === "object") return shape.fields.flatMap(({ value }) => listNames(value));
    return shape?.kind === "input" ? [shape.name] : [];
  };
  const used = [...positionals, ...[...call.arguments, call.present].flatMap(listNames)];
  const stray = used.find((name) => !inputs.some((known) => known.name === name));
  if (stray !== undefined) throw new Error(`the command "${id}" uses an input "${stray}" that it does not list`);
}
