// The rules for the types that hold other types. They reach those through a `Parser`, which `kinds.ts` makes.
import { didYouMean } from "../../util/suggest.js";
import type { Choice, FieldType, ListType, MapType, TupleType, ValueType } from "../types.js";
import { expected, losesDigits, Mismatch, parseJson, Word } from "./parse-scalar.js";

/** What a rule needs in order to parse the values inside its own. */
export interface Parser {
  /** Parses a value, and checks it against the input's constraints. */
  parse(type: ValueType, datum: unknown): unknown;
  /** Parses a value without checking it, for a map's key or for a member that a union tries. */
  parseUnchecked(type: ValueType, datum: unknown): unknown;
  /** The author's `parse` function, if the input has one. */
  readonly custom: ((text: string) => unknown) | undefined;
  /** Whether an object may have keys that its type lacks. They are left out. */
  readonly ignoresUnknownKeys: boolean;
  label(type: ValueType): string;
  /** Whether the type takes any text as it is. */
  isFreeText(type: ValueType): boolean;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function textOf(datum: unknown): string | undefined {
  if (datum instanceof Word) return datum.text;
  return typeof datum === "object" ? undefined : String(datum);
}

export function unwrapWords(datum: unknown): unknown {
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
    return parseJson(datum.text);
  } catch {
    return expected("valid JSON");
  }
}

export function parseChoice(choices: readonly Choice[], datum: unknown): unknown {
  const text = textOf(datum);
  const match =
    choices.find(({ value }) => value === datum) ??
    choices.find(({ word }) => word === text) ??
    choices.find(({ value, alias }) => text !== undefined && (String(value) === text || alias === text));
  if (match !== undefined) return match.value;
  const words = choices.map(({ word }) => word);
  throw new Mismatch(`expected one of ${words.join(", ")}.${didYouMean(text ?? "", words)}`);
}

export function parseCustom(datum: unknown, { custom }: Parser): unknown {
  const text = textOf(datum) ?? expected("text");
  try {
    return custom ? custom(text) : text;
  } catch (error) {
    throw new Mismatch(error instanceof Error ? error.message : String(error), { cause: error });
  }
}

export function parseUnion(members: readonly ValueType[], datum: unknown, parser: Parser): unknown {
  const text = textOf(datum);
  const takesText = members.some(parser.isFreeText);
  if (takesText && typeof datum === "string" && datum !== "") return datum;
  const others = members.filter(({ kind }) => kind !== "null");
  const isCode = takesText && datum instanceof Word && losesDigits(datum.text);
  let failure: unknown;
  // A list would take any word as its one item, so unless it is written as a list it comes after all else.
  const isLate = ({ kind }: ValueType): boolean => kind === "list" && !Array.isArray(datum) && !text?.startsWith("[");
  for (const member of [...members.filter((each) => !isLate(each)), ...members.filter(isLate)]) {
    // Beside other types, "1" and "no" are not booleans.
    if (member.kind === "boolean" && others.length > 1 && !/^(true|false)$/i.test(text ?? "")) continue;
    try {
      const value = parser.parseUnchecked(member, datum);
      const isRounded =
        typeof value === "number" ? isCode : typeof value === "bigint" && isCode && String(value) !== text;
      if (member.kind === "choice" || !isRounded) return value;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      if (member.kind !== "null") failure = error;
    }
  }
  if (others.length === 1) throw failure;
  const words = members.flatMap((member) => (member.kind === "choice" ? member.choices.map(({ word }) => word) : []));
  const labels = members.map((member) =>
    member.kind === "object" ? formatFields(member.fields, parser.label) : parser.label(member),
  );
  throw new Mismatch(`expected ${[...new Set(labels)].join(" or ")}.${didYouMean(text ?? "", words)}`);
}

export function parseList(type: ListType, datum: unknown, parser: Parser): unknown {
  const data = readJson(datum, "[");
  const items = (Array.isArray(data) ? data : [data]).map((item) => parser.parse(type.item, item));
  return type.container === "set" ? new Set(items) : items;
}

/** Whether a tuple's first item could itself hold a comma. */
export function commaMayBeText({ items, rest }: TupleType): boolean {
  return ["string", "file", "folder", "secret", "regexp", "url"].includes((items[0] ?? rest)?.kind ?? "");
}

export function parseTuple(type: TupleType, datum: unknown, parser: Parser): unknown[] {
  const most = type.rest ? Infinity : type.items.length;
  // For `[string, ...string[]]`, as for `string[]`, a word is one item whatever it holds.
  const isTextList = type.rest !== undefined && type.required <= 1 && commaMayBeText(type);
  let data = isTextList ? datum : readJson(datum, "[");
  if (data instanceof Word)
    data = most === 1 || isTextList ? [data] : data.text.split(",").map((text) => new Word(text));
  if (!Array.isArray(data) || data.length < type.required || data.length > most) {
    const count =
      most === type.required ? most : most === Infinity ? `${type.required} or more` : `${type.required} to ${most}`;
    expected(`${count} values (${parser.label(type)})`);
  }
  return data.map((item, index) => parser.parse(type.items[index] ?? type.rest ?? { kind: "unknown" }, item));
}

export function parseMap(type: MapType, datum: unknown, parser: Parser): unknown {
  const data = readJson(datum, "{");
  const entries = isPlainObject(data)
    ? Object.entries(data)
    : splitPairs(Array.isArray(data) ? data : [data], type.value.kind === "list");
  const parsed = entries.map(
    ([key, value]) => [parser.parseUnchecked(type.key, new Word(key)), parser.parse(type.value, value)] as const,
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

export function parseObject(fields: readonly FieldType[], datum: unknown, parser: Parser): unknown {
  const data = readJson(datum, "{");
  const keys = fields.map(({ key }) => key);
  if (!isPlainObject(data)) expected(`a JSON object with the keys ${keys.join(", ")}`);
  const stray = Object.keys(data).find((key) => !keys.includes(key));
  if (stray !== undefined && !parser.ignoresUnknownKeys)
    throw new Mismatch(`it has no key "${stray}".${didYouMean(stray, keys)}`);
  const missing = fields.find(({ key, required }) => required && !Object.hasOwn(data, key));
  if (missing !== undefined) expected(`the key "${missing.key}"`);
  const given = fields.filter(({ key }) => Object.hasOwn(data, key));
  return Object.fromEntries(given.map(({ key, type }) => [key, parser.parse(type, data[key])]));
}

/** An object's keys with their types, such as `{ id: number, note?: string }`. */
export function formatFields(fields: readonly FieldType[], label: Parser["label"]): string {
  const labels = fields.map(({ key, type, required }) => `${key}${required ? "" : "?"}: ${labelInner(type, label)}`);
  return `{ ${(labels.length > 8 ? [...labels.slice(0, 8), "..."] : labels).join(", ")} }`;
}

/** A collection inside another value is written as JSON. */
export function labelInner(type: ValueType, label: Parser["label"]): string {
  return type.kind === "list" || type.kind === "map" ? "json" : label(type);
}
