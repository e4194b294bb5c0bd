import { findMissing } from "../../runtime/bind/bind.js";
import { assumeGiven } from "../../runtime/bind/raw-values.js";
import { formatDeprecation } from "../../runtime/help/describe-input.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { valueSchemaOf, type JsonSchema } from "../../spec/values/kinds.js";
import { defaultDataOf } from "./default-data.js";

export type InputSchema = {
  readonly $schema: string;
  readonly type: "object";
  readonly properties: Readonly<Record<string, JsonSchema>>;
  readonly required: string[];
  readonly dependentRequired?: Readonly<Record<string, string[]>>;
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
  const listMissing = (given?: string): string[] =>
    findMissing(spec, assumeGiven([given]))
      .filter(({ env }) => env === undefined)
      .map(({ name }) => name);
  const required = listMissing();
  const dependencies = spec.inputs
    .filter(({ hidden }) => !hidden)
    .map(({ name }) => [name, listMissing(name).filter((other) => !required.includes(other))] as const)
    .filter(([, others]) => others.length > 0);
  const needed = new Set([...required, ...dependencies.flatMap(([, others]) => others)]);
  const offered = spec.inputs.filter(({ name, hidden }) => !hidden || needed.has(name));
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "object",
    properties: Object.fromEntries(offered.map((input) => [input.name, propertySchemaOf(input)])),
    required,
    ...(dependencies.length > 0 && { dependentRequired: Object.fromEntries(dependencies) }),
    additionalProperties: false,
  };
}

function propertySchemaOf(input: InputSpec): JsonSchema {
  const { deprecated, defaultText, env } = input;
  const fallback = defaultDataOf(input);
  const description = [
    input.description,
    deprecated !== undefined && formatDeprecation(deprecated),
    defaultText !== undefined && `(default: ${defaultText})`,
    env !== undefined && `(env: ${env})`,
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
