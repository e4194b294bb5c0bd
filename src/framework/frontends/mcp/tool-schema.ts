// A command's input schema, in the subset of JSON Schema that every MCP client and model API takes.
import { inputSchemaOf } from "../../reports/schema/input-schema.js";
import { findMissing } from "../../runtime/bind/bind.js";
import { listUnions } from "../../spec/arguments.js";
import type { CommandSpec } from "../../spec/types.js";
import type { JsonSchema } from "../../spec/values/kinds.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";

const PORTABLE_KEY = /^[a-zA-Z0-9_.-]{1,64}$/;

export interface ToolSchema {
  readonly schema: JsonSchema;
  /** The name of the input for each key that differs from it. */
  readonly inputNames: ReadonlyMap<string, string>;
}

/**
 * Model APIs refuse `$schema`, `allOf` and `anyOf` at the top, and keys outside ASCII. So the rules between values are
 * left to each value's description. They are still enforced when the call is bound.
 */
export function toolSchemaOf(spec: CommandSpec): ToolSchema {
  const { properties, required, dependentRequired } = inputSchemaOf(spec);
  const unions = listUnions(spec);
  const names = Object.keys(properties).filter((name) => !unions.some(({ whole }) => whole === name));
  const keys = new Map<string, string>();
  for (const name of names)
    keys.set(name, PORTABLE_KEY.test(name) ? name : makeKey(name, [...names, ...keys.values()]));
  const toKeys = (list: readonly string[]): string[] => list.flatMap((name) => keys.get(name) ?? []);
  const selectors = findMissing(spec, new Map()).filter(
    ({ name, env }) => env === undefined && unions.some(({ selector }) => selector === name),
  );
  const dependencies = Object.entries(dependentRequired ?? {}).map(
    ([name, others]) => [keys.get(name) ?? name, toKeys(others)] as const,
  );
  return {
    schema: {
      type: "object",
      properties: Object.fromEntries(names.map((name) => [keys.get(name), addItems(properties[name])])),
      required: toKeys([...required, ...selectors.map(({ name }) => name)]),
      ...(dependencies.length > 0 && { dependentRequired: Object.fromEntries(dependencies) }),
      additionalProperties: false,
    },
    inputNames: new Map([...keys].filter(([name, key]) => name !== key).map(([name, key]) => [key, name])),
  };
}

/** `größe` gives `grosse`. A character with no ASCII form gives its code point, as `u540d`. */
function makeKey(name: string, taken: readonly string[]): string {
  const ascii = name
    .replaceAll("ß", "ss")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w.-]/gu, (character) => `u${character.codePointAt(0)?.toString(16)}`);
  let key = ascii.slice(0, 64);
  for (let count = 2; taken.includes(key); count++) key = `${ascii.slice(0, 58)}_${count}`;
  return key;
}

/** VS Code refuses every tool of a server once one array lacks `items`. Beside `maxItems` it changes nothing. */
function addItems(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(addItems);
  if (!isPlainObject(schema)) return schema;
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, addItems(value)]));
  if (!Array.isArray(copy.prefixItems) || copy.type !== "array" || "items" in copy) return copy;
  const distinct = [...new Map(copy.prefixItems.map((item: unknown) => [JSON.stringify(item), item])).values()];
  return { ...copy, items: distinct.length === 1 ? distinct[0] : { anyOf: distinct } };
}
