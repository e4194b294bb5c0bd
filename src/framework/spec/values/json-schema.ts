// The JSON Schema of one value, in the plainest of the forms that `bind/parse-value.ts` takes from JSON.
import type { Choice, InputSpec, SimpleKind, TupleType, ValueType } from "../types.js";

export type JsonSchema = { readonly [keyword: string]: unknown };
type Range = Pick<InputSpec, "minimum" | "maximum">;

const INTEGER = "^[+-]?\\d+$";
const NUMBER = "^[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$";
const SIZE = "^(\\d+\\.?\\d*|\\.\\d+) ?[kmgtpKMGTP][iI]?[bB]?$|^\\d+ ?[bB]?$";
const DATE = "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d(:?\\d\\d)?)?)?$";
const URL_SCHEME = "^[A-Za-z][A-Za-z0-9+.-]*:";

export function valueSchemaOf(type: ValueType, range: Range): JsonSchema {
  switch (type.kind) {
    case "choice":
      return choiceSchemaOf(type.choices);
    case "custom":
      return { type: "string", title: type.name };
    case "union":
      return { anyOf: type.members.map((member) => valueSchemaOf(member, range)) };
    case "list":
      return { type: "array", items: valueSchemaOf(type.item, range) };
    case "tuple":
      return tupleSchemaOf(type, range);
    case "map": {
      const propertyNames = keySchemaOf(type.key);
      const additionalProperties = valueSchemaOf(type.value, range);
      return { type: "object", ...(propertyNames && { propertyNames }), additionalProperties };
    }
    case "object":
      return {
        type: "object",
        properties: Object.fromEntries(type.fields.map((field) => [field.key, valueSchemaOf(field.type, range)])),
        required: type.fields.filter(({ required }) => required).map(({ key }) => key),
        additionalProperties: false,
      };
    default:
      return simpleSchemaOf(type.kind, range);
  }
}

/** How JSON gives a choice: a literal as itself, and a numeric enum's member by its name. */
export function choiceToJson({ word, value }: Choice): Choice["value"] {
  return String(value) === word ? value : word;
}

// Patterns rather than `format`, which validators may ignore, refuse to compile, or hold to a stricter standard.
function simpleSchemaOf(kind: SimpleKind, { minimum, maximum }: Range): JsonSchema {
  const bounds = { ...(minimum !== undefined && { minimum }), ...(maximum !== undefined && { maximum }) };
  const text = (title: string, pattern: string): JsonSchema => ({ type: "string", title, pattern });
  switch (kind) {
    case "string":
    case "boolean":
    case "null":
      return { type: kind };
    case "number":
    case "integer":
      return { type: kind, ...bounds };
    case "file":
    case "folder":
      return { type: "string", title: `The path of a ${kind}`, minLength: 1 };
    case "secret":
      return { type: "string", writeOnly: true };
    case "bytes": {
      const count = { type: "integer", ...bounds, minimum: Math.max(0, minimum ?? 0) };
      return { anyOf: [count, text("A size such as 64kB or 1.5GiB", SIZE)] };
    }
    case "bigint":
      return { anyOf: [{ type: "integer", ...bounds }, text("An integer of any size", INTEGER)] };
    case "date":
      return text("An ISO 8601 date, or date and time, in UTC unless it has a zone", DATE);
    case "regexp":
      return { type: "string", title: "A regular expression, with any flags in front as in (?i)abc" };
    case "url":
      return text("A URL", URL_SCHEME);
    case "unknown":
      return {};
  }
}

function choiceSchemaOf(choices: readonly Choice[]): JsonSchema {
  const values = [...new Set(choices.map(choiceToJson))];
  const [type, ...others] = new Set(values.map((value) => typeof value));
  return { ...(others.length === 0 && { type }), enum: values };
}

function tupleSchemaOf({ items, required, rest }: TupleType, range: Range): JsonSchema {
  return {
    type: "array",
    ...(items.length > 0 && { prefixItems: items.map((item) => valueSchemaOf(item, range)) }),
    minItems: required,
    ...(rest ? { items: valueSchemaOf(rest, range) } : { maxItems: items.length }),
  };
}

/** A key is always text, whatever its type. Undefined where any text will do. */
function keySchemaOf(type: ValueType): JsonSchema | undefined {
  switch (type.kind) {
    case "choice":
      return { enum: type.choices.map(({ word }) => word) };
    case "integer":
    case "bigint":
      return { pattern: INTEGER };
    case "number":
      return { pattern: NUMBER };
    case "bytes":
      return { pattern: SIZE };
    case "boolean":
      return { enum: ["true", "false"] };
    case "union": {
      const anyOf = type.members.map(keySchemaOf);
      return anyOf.includes(undefined) ? undefined : { anyOf };
    }
    case "date":
    case "url":
    case "file":
    case "folder":
      return simpleSchemaOf(type.kind, {});
    default:
      return undefined;
  }
}
