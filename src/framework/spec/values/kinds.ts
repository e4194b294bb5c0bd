// The table of value kinds: how each is parsed, written back, described, asked for and put in a JSON Schema.
// To add a kind, name it in `types.ts` and give it an entry here. The compiler then points to every other decision.
import { formatExactBytes } from "../../util/units.js";
import type { Choice, Constraints, QuestionKind, TupleType, ValueType } from "../types.js";
import { compilePattern, pickConstraints } from "./constraints.js";
import {
  labelInner,
  parseChoice,
  parseCustom,
  parseList,
  parseMap,
  parseObject,
  parseTuple,
  parseUnion,
  unwrapWords,
  type Parser,
} from "./parse-composite.js";
import {
  expected,
  formatMilliseconds,
  formatRegExp,
  parseByteSize,
  parseCount,
  parseDate,
  parseDuration,
  parseInteger,
  parseJsonOrText,
  parseNumber,
  parseRegExp,
  parseUrl,
  readBoolean,
  readPath,
  readText,
  readWord,
  Word,
} from "./parse-scalar.js";
import {
  amountSchema,
  DATE_SCHEMA,
  DURATION,
  INTEGER,
  NUMBER,
  numberSchema,
  pathSchema,
  SIZE,
  textSchema,
  URL_SCHEMA,
  type JsonSchema,
} from "./scalar-schemas.js";

export type { JsonSchema };
export type Kind = ValueType["kind"];

interface KindRules<Type> {
  /** How the build knows the type in source: by its `__mytool` marker, which is the kind's name, or as a standard class. */
  readonly source?: "marker" | { readonly className: string };
  /** What the parsed value is, where constraints can apply to it. */
  readonly holds?: "number" | "string";
  /** The types inside it. */
  inner?(type: Type): readonly ValueType[];
  /** Parses a `Word`, or data from a config file or a program. It throws a `Mismatch`. */
  parse(type: Type, datum: unknown, parser: Parser): unknown;
  /** Writes a value as the word that gives it, where its plain text is not that word. */
  format?(type: Type, value: unknown): string | undefined;
  /** Its name in help. */
  label(type: Type): string;
  question(type: Type): QuestionKind;
  /** The plainest of the forms that `parse` takes from JSON. */
  schema(type: Type, constraints: Constraints): JsonSchema;
  /** The schema of a map's key of this type, which is always text. Without it, any text will do. */
  keySchema?(type: Type): JsonSchema | undefined;
}

export const KINDS: { readonly [K in Kind]: KindRules<ValueType & { readonly kind: K }> } = {
  string: {
    holds: "string",
    parse({ template }, datum) {
      const text = readText(datum);
      return template === undefined || compilePattern(template.pattern).test(text) ? text : expected(template.label);
    },
    label: ({ template }) => template?.label ?? "string",
    question: () => "text",
    schema({ template }, constraints) {
      const limits = pickConstraints(constraints, "string");
      const own = template && { pattern: template.pattern };
      return { type: "string", ...own, ...limits, ...(own && limits.pattern !== undefined && { allOf: [own] }) };
    },
    keySchema: ({ template }) => template && { pattern: template.pattern },
  },
  file: pathRules("file"),
  folder: pathRules("folder"),
  secret: {
    source: "marker",
    holds: "string",
    parse: (_type, datum) => readText(datum),
    label: () => "secret",
    question: () => "password",
    schema: (_type, constraints) => ({ type: "string", writeOnly: true, ...pickConstraints(constraints, "string") }),
  },
  number: {
    ...wordRules("number", "number", parseNumber),
    holds: "number",
    schema: (_type, constraints) => numberSchema("number", constraints),
    keySchema: () => ({ pattern: NUMBER }),
  },
  integer: {
    ...wordRules("integer", "number", parseInteger),
    source: "marker",
    holds: "number",
    schema: (_type, constraints) => numberSchema("integer", constraints),
    keySchema: () => ({ pattern: INTEGER }),
  },
  count: {
    ...wordRules("count", "number", parseCount),
    source: "marker",
    holds: "number",
    schema: (_type, constraints) => amountSchema("integer", constraints),
    keySchema: () => ({ pattern: INTEGER }),
  },
  bytes: {
    ...wordRules("size", "text", parseByteSize),
    source: "marker",
    holds: "number",
    format: (_type, value) => (typeof value === "number" ? formatExactBytes(value) : undefined),
    schema: (_type, constraints) => ({
      anyOf: [amountSchema("integer", constraints), textSchema("A size such as 64kB or 1.5GiB", SIZE)],
    }),
    keySchema: () => ({ pattern: SIZE }),
  },
  duration: {
    source: "marker",
    holds: "number",
    parse(_type, datum) {
      // A number in JSON, TOML or YAML is the value itself.
      const data = datum instanceof Word ? datum.untyped : datum;
      return typeof data === "number" && data >= 0 && Number.isFinite(data)
        ? data
        : parseDuration(readWord(datum, "duration"));
    },
    format: (_type, value) => (typeof value === "number" ? formatMilliseconds(value) : undefined),
    label: () => "duration",
    question: () => "text",
    schema: (_type, constraints) => ({
      anyOf: [
        { ...amountSchema("number", constraints), title: "Milliseconds" },
        textSchema("A duration such as 30s or 1h30m", DURATION),
      ],
    }),
    keySchema: () => ({ pattern: DURATION }),
  },
  bigint: {
    holds: "number",
    parse(_type, datum) {
      if (typeof datum === "number" && !Number.isSafeInteger(datum))
        expected("an integer, in quotes when it is this large");
      const word = readWord(datum, "bigint");
      return /^[+-]?\d+$/.test(word) ? BigInt(word) : expected("an integer");
    },
    label: () => "bigint",
    question: () => "text",
    schema: (_type, constraints) => ({
      anyOf: [numberSchema("integer", constraints), textSchema("An integer of any size", INTEGER)],
    }),
    keySchema: () => ({ pattern: INTEGER }),
  },
  boolean: {
    ...wordRules("boolean", "confirm", (word) => readBoolean(word) ?? expected("true or false")),
    schema: () => ({ type: "boolean" }),
    keySchema: () => ({ enum: ["true", "false"] }),
  },
  null: {
    ...wordRules("null", "select", (word) => (word === "null" ? null : expected("null"))),
    schema: () => ({ type: "null" }),
  },
  date: {
    ...wordRules("date", "text", parseDate),
    source: { className: "Date" },
    schema: () => DATE_SCHEMA,
    keySchema: () => DATE_SCHEMA,
  },
  regexp: {
    ...wordRules("regexp", "text", parseRegExp),
    source: { className: "RegExp" },
    format: (_type, value) => (value instanceof RegExp ? formatRegExp(value) : undefined),
    schema: () => ({ type: "string", title: "A regular expression, with any flags in front as in (?i)abc" }),
  },
  url: {
    ...wordRules("url", "text", parseUrl),
    source: { className: "URL" },
    schema: () => URL_SCHEMA,
    keySchema: () => URL_SCHEMA,
  },
  unknown: {
    parse: (_type, datum) => unwrapWords(datum),
    label: () => "value",
    question: () => "text",
    schema: () => ({}),
  },
  json: {
    parse: (_type, datum) => (datum instanceof Word ? parseJsonOrText(datum.text) : unwrapWords(datum)),
    format: (_type, value) =>
      typeof value === "string" && parseJsonOrText(value) !== value ? JSON.stringify(value) : undefined,
    label: () => "value",
    question: () => "text",
    schema: () => ({}),
  },
  choice: {
    parse: ({ choices }, datum) => parseChoice(choices, datum),
    format: ({ choices }, value) => choices.find((choice) => choice.value === value)?.word,
    label: ({ choices }) => choices.map(({ word }) => (word === "" ? '""' : word)).join("|"),
    question: () => "select",
    schema({ choices }) {
      const values = [...new Set(choices.map(choiceToJson))];
      const [type, ...others] = new Set(values.map((value) => typeof value));
      return { ...(others.length === 0 && { type }), enum: values };
    },
    keySchema: ({ choices }) => ({ enum: choices.map(({ word }) => word) }),
  },
  custom: {
    parse: (_type, datum, parser) => parseCustom(datum, parser),
    label: ({ name }) => name,
    question: () => "text",
    schema: ({ name }) => ({ type: "string", title: name }),
  },
  union: {
    inner: ({ members }) => members,
    parse: ({ members }, datum, parser) => parseUnion(members, datum, parser),
    format: ({ members }, value) =>
      members
        .toSorted((a, b) => Number(b.kind === "choice") - Number(a.kind === "choice"))
        .map((member) => rulesOf(member).format?.(member, value))
        .find((word) => word !== undefined),
    label({ members }) {
      const others = members.filter(({ kind }) => kind !== "null");
      const labels = others.map(
        (member) => labelType(member) + (member.kind === "list" || member.kind === "map" ? "..." : ""),
      );
      return [...new Set(labels), ...(others.length < members.length ? ["null"] : [])].join("|");
    },
    question({ members }) {
      const questions = members.map((member) => rulesOf(member).question(member));
      if (questions.every((question) => question === "select" || question === "confirm")) return "select";
      if (questions.every((question) => question === "number")) return "number";
      return questions.includes("path") ? "path" : "text";
    },
    schema: ({ members }, constraints) => ({ anyOf: members.map((member) => valueSchemaOf(member, constraints)) }),
    keySchema({ members }) {
      const anyOf = members.map((member) => rulesOf(member).keySchema?.(member));
      return anyOf.includes(undefined) ? undefined : { anyOf };
    },
  },
  object: {
    inner: ({ fields }) => fields.map(({ type }) => type),
    parse: ({ fields }, datum, parser) => parseObject(fields, datum, parser),
    label: () => "json",
    question: () => "text",
    schema: ({ fields }, constraints) => ({
      type: "object",
      properties: Object.fromEntries(fields.map(({ key, type }) => [key, valueSchemaOf(type, constraints)])),
      required: fields.filter(({ required }) => required).map(({ key }) => key),
      additionalProperties: false,
    }),
  },
  list: {
    inner: ({ item }) => [item],
    parse: parseList,
    label: ({ item }) => labelInner(item, labelType),
    question: ({ item }) => (item.kind === "choice" ? "checkboxes" : "list"),
    schema: ({ item }, constraints) => ({ type: "array", items: valueSchemaOf(item, constraints) }),
  },
  map: {
    inner: ({ key, value }) => [key, value],
    parse: parseMap,
    label: ({ key, value }) => `${key.kind === "string" && !key.template ? "key" : labelType(key)}=${labelType(value)}`,
    question: () => "entries",
    schema({ key, value }, constraints) {
      const propertyNames = rulesOf(key).keySchema?.(key);
      return {
        type: "object",
        ...(propertyNames && { propertyNames }),
        additionalProperties: valueSchemaOf(value, constraints),
      };
    },
  },
  tuple: {
    inner: ({ items, rest }) => (rest ? [...items, rest] : items),
    parse: parseTuple,
    label: labelTuple,
    question: () => "tuple",
    schema: ({ items, required, rest }, constraints) => ({
      type: "array",
      ...(items.length > 0 && { prefixItems: items.map((item) => valueSchemaOf(item, constraints)) }),
      minItems: required,
      ...(rest ? { items: valueSchemaOf(rest, constraints) } : { maxItems: items.length }),
    }),
  },
  // Its value is the path, or the items themselves where a program gives them. They are parsed as they are read.
  stream: {
    parse: ({ item }, datum) => (Array.isArray(datum) && item !== undefined ? datum : readPath(datum, "file")),
    label: () => "file",
    question: () => "path",
    schema({ item }, constraints) {
      const path = pathSchema("file", {});
      return item === undefined ? path : { anyOf: [path, { type: "array", items: valueSchemaOf(item, constraints) }] };
    },
  },
};

export function rulesOf(type: ValueType): KindRules<ValueType> {
  return KINDS[type.kind];
}

/** The type in a word or two, as help shows it. */
export function labelType(type: ValueType): string {
  return rulesOf(type).label(type);
}

export function valueSchemaOf(type: ValueType, constraints: Constraints): JsonSchema {
  return rulesOf(type).schema(type, constraints);
}

/** How JSON gives a choice: a literal as itself, and a numeric enum's member by its name. */
export function choiceToJson({ word, value }: Choice): Choice["value"] {
  return String(value) === word ? value : word;
}

/** The rules for a type that is one word. A number or a boolean in JSON is read as its text. */
function wordRules(
  label: string,
  question: QuestionKind,
  parse: (word: string) => unknown,
): Pick<KindRules<ValueType>, "parse" | "label" | "question"> {
  return { parse: (_type, datum) => parse(readWord(datum, label)), label: () => label, question: () => question };
}

function pathRules(kind: "file" | "folder"): KindRules<ValueType> {
  return {
    source: "marker",
    holds: "string",
    parse: (_type, datum) => readPath(datum, kind),
    label: () => kind,
    question: () => "path",
    schema: (_type, constraints) => pathSchema(kind, constraints),
    keySchema: () => pathSchema(kind, {}),
  };
}

function labelTuple({ items, required, rest }: TupleType): string {
  const labels = items.map((item) => labelInner(item, labelType));
  if (labels.length > 3 && required === labels.length && !rest && new Set(labels).size === 1)
    return `${labels[0]} x${labels.length}`;
  const marked = labels.map((label, index) => (index < required ? label : `${label}?`));
  return [...marked, ...(rest ? [`${labelType(rest)}...`] : [])].join(",");
}
