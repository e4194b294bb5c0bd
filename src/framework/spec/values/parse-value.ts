// Turns what the user gave into a value of the input's type, through collections and unions.
import { didYouMean } from "../../util/suggest.js";
import { commaMayBeText, gathersWords, isRepeatable, labelType, listShapes } from "../inspect.js";
import type { Choice, FieldType, InputSpec, MapType, SimpleKind, TupleType, ValueType } from "../types.js";
import { expected, Mismatch, parseScalar } from "./parse-scalar.js";

/** Text whose type is yet to be decided, unlike a string in JSON, which its author meant as a string. */
export class Word {
  /** @param untyped - What it is where any value will do. */
  constructor(
    readonly text: string,
    readonly untyped: unknown = text,
  ) {}
}

export interface Rules extends Pick<InputSpec, "minimum" | "maximum"> {
  readonly parse?: ((text: string) => unknown) | undefined;
}

const TEXT_KINDS: readonly string[] = ["string", "file", "folder", "secret"];

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Parses the words given for one input: one for each item of a collection. */
export function parseWords(type: ValueType, texts: readonly string[], rules: Rules): unknown {
  const words = texts.map((text) => new Word(text));
  const isMany = isRepeatable(type) || (gathersWords(type) && words.length !== 1);
  return parseDatum(type, isMany ? words : words.at(-1), rules);
}

/** Parses a `Word`, or data from a config file or a program. */
export function parseDatum(type: ValueType, datum: unknown, rules: Rules): unknown {
  try {
    return checkRange(convert(type, datum, rules), rules);
  } catch (error) {
    if (error instanceof Mismatch) error.culprit ??= datum;
    throw error;
  }
}

function convert(type: ValueType, datum: unknown, rules: Rules): unknown {
  switch (type.kind) {
    case "choice":
      return convertChoice(type.choices, datum);
    case "custom":
      return convertCustom(datum, rules);
    case "union":
      return convertUnion(type.members, datum, rules);
    case "tuple":
      return convertTuple(type, datum, rules);
    case "map":
      return convertMap(type, datum, rules);
    case "object":
      return convertObject(type.fields, readJson(datum, "{"), rules);
    case "list": {
      const data = readJson(datum, "[");
      const items = (Array.isArray(data) ? data : [data]).map((item) => parseDatum(type.item, item, rules));
      return type.container === "set" ? new Set(items) : items;
    }
    default:
      return convertSimple(type.kind, datum);
  }
}

function convertSimple(kind: SimpleKind, datum: unknown): unknown {
  if (kind === "unknown") return unwrapWords(datum);
  if (datum instanceof Word) return parseScalar(kind, datum.text);
  if (typeof datum === "string") return parseScalar(kind, datum);
  // JSON's 7.30 is 7.3 by now: the text that was written is gone.
  if (TEXT_KINDS.includes(kind)) expected("text, in quotes");
  if (kind === "bigint" && typeof datum === "number" && !Number.isSafeInteger(datum))
    expected("an integer, in quotes when it is this large");
  if (typeof datum === "object" && datum !== null) expected(`one ${labelType({ kind })}`);
  return parseScalar(kind, String(datum));
}

function textOf(datum: unknown): string | undefined {
  if (datum instanceof Word) return datum.text;
  return typeof datum === "object" ? undefined : String(datum);
}

function unwrapWords(datum: unknown): unknown {
  if (datum instanceof Word) return datum.untyped;
  if (Array.isArray(datum)) return datum.map(unwrapWords);
  return isPlainObject(datum)
    ? Object.fromEntries(Object.entries(datum).map(([key, value]) => [key, unwrapWords(value)]))
    : datum;
}

/** A structure nested in a collection is written as JSON in one word. */
function readJson(datum: unknown, opener: "[" | "{"): unknown {
  if (!(datum instanceof Word) || !datum.text.trimStart().startsWith(opener)) return datum;
  try {
    return JSON.parse(datum.text);
  } catch {
    return expected("valid JSON");
  }
}

function convertChoice(choices: readonly Choice[], datum: unknown): unknown {
  const text = textOf(datum);
  const match =
    choices.find(({ value }) => value === datum) ??
    choices.find(({ word }) => word === text) ??
    choices.find(({ value, alias }) => text !== undefined && (String(value) === text || alias === text));
  if (match !== undefined) return match.value;
  const words = choices.map(({ word }) => word);
  throw new Mismatch(`expected one of ${words.join(", ")}.${didYouMean(text ?? "", words)}`);
}

function convertCustom(datum: unknown, { parse }: Rules): unknown {
  const text = textOf(datum) ?? expected("text");
  try {
    return parse ? parse(text) : text;
  } catch (error) {
    throw new Mismatch(error instanceof Error ? error.message : String(error));
  }
}

function convertUnion(members: readonly ValueType[], datum: unknown, rules: Rules): unknown {
  if (typeof datum === "string" && datum !== "" && members.some(({ kind }) => TEXT_KINDS.includes(kind))) return datum;
  const others = members.filter(({ kind }) => kind !== "null");
  const text = textOf(datum);
  let failure: unknown;
  // A list would take any word as its one item, so unless it is written as a list it comes after all else.
  const isLate = ({ kind }: ValueType): boolean => kind === "list" && !Array.isArray(datum) && !text?.startsWith("[");
  for (const member of [...members.filter((each) => !isLate(each)), ...members.filter(isLate)]) {
    // Beside other types, "1" and "no" are not booleans.
    if (member.kind === "boolean" && others.length > 1 && !/^(true|false)$/i.test(text ?? "")) continue;
    try {
      return convert(member, datum, rules);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      if (member.kind !== "null") failure = error;
    }
  }
  if (others.length === 1) throw failure;
  const words = members.flatMap((member) => (member.kind === "choice" ? member.choices.map(({ word }) => word) : []));
  const labels = members.flatMap((member) => (member.kind === "object" ? listShapes(member) : labelType(member)));
  throw new Mismatch(`expected ${[...new Set(labels)].join(" or ")}.${didYouMean(text ?? "", words)}`);
}

function convertTuple(type: TupleType, datum: unknown, rules: Rules): unknown[] {
  const most = type.rest ? Infinity : type.items.length;
  // For `[string, ...string[]]`, as for `string[]`, a word is one item whatever it holds.
  const isTextList = type.rest !== undefined && type.required <= 1 && commaMayBeText(type);
  let data = isTextList ? datum : readJson(datum, "[");
  if (data instanceof Word)
    data = most === 1 || isTextList ? [data] : data.text.split(",").map((text) => new Word(text));
  if (!Array.isArray(data) || data.length < type.required || data.length > most) {
    const count =
      most === type.required ? most : most === Infinity ? `${type.required} or more` : `${type.required} to ${most}`;
    expected(`${count} values (${labelType(type)})`);
  }
  return data.map((item, index) => parseDatum(type.items[index] ?? type.rest ?? { kind: "unknown" }, item, rules));
}

function convertMap(type: MapType, datum: unknown, rules: Rules): unknown {
  const data = readJson(datum, "{");
  const entries = isPlainObject(data)
    ? Object.entries(data)
    : splitPairs(Array.isArray(data) ? data : [data], type.value.kind === "list");
  const parsed = entries.map(
    ([key, value]) => [parseDatum(type.key, new Word(key), {}), parseDatum(type.value, value, rules)] as const,
  );
  // fromEntries defines own properties, so a key named __proto__ is plain data.
  return type.container === "map" ? new Map(parsed) : Object.fromEntries(parsed as [string, unknown][]);
}

function splitPairs(pairs: readonly unknown[], gather: boolean): [string, unknown][] {
  const values = new Map<string, Word[]>();
  for (const pair of pairs) {
    const text = textOf(pair) ?? "";
    const equals = text.indexOf("=");
    if (equals < 1) throw Object.assign(new Mismatch("expected key=value."), { culprit: pair });
    const key = text.slice(0, equals);
    values.set(key, [...(values.get(key) ?? []), new Word(text.slice(equals + 1))]);
  }
  return [...values].map(([key, words]) => [key, gather ? words : words.at(-1)]);
}

function convertObject(fields: readonly FieldType[], data: unknown, rules: Rules): unknown {
  const keys = fields.map(({ key }) => key);
  if (!isPlainObject(data)) expected(`a JSON object with the keys ${keys.join(", ")}`);
  const stray = Object.keys(data).find((key) => !keys.includes(key));
  if (stray !== undefined) throw new Mismatch(`it has no key "${stray}".${didYouMean(stray, keys)}`);
  const missing = fields.find(({ key, required }) => required && !Object.hasOwn(data, key));
  if (missing !== undefined) expected(`the key "${missing.key}"`);
  const given = fields.filter(({ key }) => Object.hasOwn(data, key));
  return Object.fromEntries(given.map(({ key, type }) => [key, parseDatum(type, data[key], rules)]));
}

function checkRange(value: unknown, { minimum = -Infinity, maximum = Infinity }: Rules): unknown {
  if (typeof value !== "number" && typeof value !== "bigint") return value;
  if (value < minimum) expected(`at least ${minimum}`);
  return value > maximum ? expected(`at most ${maximum}`) : value;
}
