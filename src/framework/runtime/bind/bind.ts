// The one place where what a user gave, by any route, becomes the function's arguments.
import type { Context } from "../../api/context.js";
import type { ParameterOptions } from "../../api/options.js";
import { findInput, isSecret, labelInput } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec, InputSpec } from "../../spec/types.js";
import { Mismatch } from "../../spec/values/parse-scalar.js";
import { isPlainObject, parseDatum, parseWords, Word } from "../../spec/values/parse-value.js";
import { quoteForMessage } from "../../util/escape.js";
import { BindError, type Problem, type RawValue, type RawValues } from "./raw-values.js";

/** The author's functions, by input key. */
export type Hooks = Readonly<Record<string, Pick<ParameterOptions, "parse" | "validate" | "complete"> | undefined>>;

/** Parsed values, by input name. */
export type Values = ReadonlyMap<string, unknown>;

export type Checked =
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "refused"; readonly reason: string; readonly message: string };

/** Parses and validates one value. `reason` suits a place beside the field; `message` also names the value and its origin. */
export async function checkValue(input: InputSpec, given: RawValue, hooks: Hooks): Promise<Checked> {
  const { parse, validate } = hooks[input.key] ?? {};
  const rules = { minimum: input.minimum, maximum: input.maximum, parse };
  const whole = given.kind === "words" ? given.words.join(" ") : given.data;
  const refuse = (cause: string, culprit: unknown): Checked => {
    const reason = isSecret(input) ? maskSecrets(cause, listSecretTexts(input, given)) : cause;
    const shown = isSecret(input) ? "" : ` ${spell(culprit)}`;
    const preposition = /^[-<]/.test(given.origin) ? "for" : "from";
    return { kind: "refused", reason, message: `Invalid value${shown} ${preposition} ${given.origin}: ${reason}` };
  };
  try {
    const value =
      given.kind === "words" ? parseWords(input.type, given.words, rules) : parseDatum(input.type, given.data, rules);
    const verdict = await validate?.(value as never);
    if (verdict === false || typeof verdict === "string") return refuse(verdict || "it is not accepted.", whole);
    return { kind: "value", value };
  } catch (error) {
    return refuse(
      error instanceof Error ? error.message : String(error),
      error instanceof Mismatch ? error.culprit : whole,
    );
  }
}

function spell(datum: unknown): string {
  if (datum instanceof Word) return quoteForMessage(datum.text);
  if (typeof datum === "string") return quoteForMessage(datum);
  return typeof datum === "object" && datum !== null ? quoteForMessage(flattenText(datum).join(" ")) : String(datum);
}

function flattenText(datum: unknown): string[] {
  if (datum instanceof Word) return [datum.text];
  return Array.isArray(datum) || isPlainObject(datum) ? Object.values(datum).flatMap(flattenText) : [String(datum)];
}

/** The texts that must never be shown. */
export function listSecrets(spec: CommandSpec, rawValues: RawValues): string[] {
  return spec.inputs.filter(isSecret).flatMap((input) => {
    const given = rawValues.get(input.name);
    return given ? listSecretTexts(input, given) : [];
  });
}

/** Each text as it was given and as the function gets it, which may be a part of a word: `key=value`, or JSON. */
function listSecretTexts({ type }: InputSpec, given: RawValue): string[] {
  const words = flattenText(given.kind === "words" ? given.words : given.data);
  try {
    const value = given.kind === "words" ? parseWords(type, given.words, {}) : parseDatum(type, given.data, {});
    return [...words, ...flattenText(value instanceof Map || value instanceof Set ? [...value.values()] : value)];
  } catch {
    return words;
  }
}

/** Also finds a secret that has been put into JSON or a URL, or indented line by line as in a stack. */
export function maskSecrets(text: string, secrets: readonly string[]): string {
  const spellings = secrets.flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(Buffer.from(secret).toString()),
    new URLSearchParams({ s: secret }).toString().slice(2),
    ...secret.split(/\r?\n/).filter((line) => line.length >= 8),
  ]);
  const longestFirst = spellings.filter((secret) => secret !== "").sort((a, b) => b.length - a.length);
  return longestFirst.reduce((masked, secret) => masked.replaceAll(secret, "***"), text);
}

/** The inputs that are needed and not given. An optional object's required fields are needed once any of its fields is given. */
export function findMissing(spec: CommandSpec, isGiven: (name: string) => boolean): InputSpec[] {
  const visit = (argument: ArgumentSpec): string[] => {
    if (argument.kind === "input")
      return argument.required && !argument.fallback && !isGiven(argument.name) ? [argument.name] : [];
    return argument.kind === "object" && isMade(argument, isGiven)
      ? argument.fields.flatMap(({ value }) => visit(value))
      : [];
  };
  const { arguments: parameters, present } = spec.call;
  return [...parameters, ...(present ? [present] : [])].flatMap(visit).map((name) => findInput(spec, name));
}

function isMade(object: ArgumentSpec & { kind: "object" }, isGiven: (name: string) => boolean): boolean {
  const holdsGiven = (argument: ArgumentSpec): boolean =>
    argument.kind === "input"
      ? isGiven(argument.name)
      : argument.kind === "object" && argument.fields.some(({ value }) => holdsGiven(value));
  return object.required || holdsGiven(object);
}

/**
 * Parses and validates all that was given.
 *
 * @throws BindError listing every value that is wrong or missing.
 */
export async function bindValues(spec: CommandSpec, rawValues: RawValues, hooks: Hooks): Promise<Values> {
  const values = new Map<string, unknown>();
  const problems: Problem[] = [];
  for (const input of spec.inputs) {
    const given = rawValues.get(input.name);
    if (given === undefined) continue;
    const checked = await checkValue(input, given, hooks);
    if (checked.kind === "value") values.set(input.name, checked.value);
    else problems.push({ kind: "invalid", input: input.name, message: checked.message });
  }
  const missing = findMissing(spec, (name) => rawValues.has(name));
  const labels = missing.map((input) => labelInput(spec, input) + (input.env ? ` (or $${input.env})` : ""));
  const message = `Missing required value${missing.length > 1 ? "s" : ""}: ${labels.join(", ")}.`;
  problems.push(...missing.map(({ name }): Problem => ({ kind: "missing", input: name, message })));
  if (problems.length > 0) throw new BindError(problems);
  return values;
}

/** Makes arguments from bound values. What was not given is `undefined`, so that the function's own default applies. */
export function makeArguments(
  spec: CommandSpec,
  shapes: readonly ArgumentSpec[],
  values: Values,
  context: Context,
): unknown[] {
  const make = (argument: ArgumentSpec): unknown => {
    if (argument.kind === "context") return context;
    if (argument.kind === "omitted") return undefined;
    if (argument.kind === "input") {
      if (values.has(argument.name) || !argument.fallback) return values.get(argument.name);
      const input = findInput(spec, argument.name);
      return argument.json ? JSON.parse(argument.json) : parseWords(input.type, input.default ?? [], {});
    }
    if (!isMade(argument, (name) => values.has(name))) return argument.orNull ? null : undefined;
    return Object.fromEntries(
      argument.fields.map(({ key, value }) => [key, make(value)]).filter(([, value]) => value !== undefined),
    ) as object;
  };
  return shapes.flatMap((shape) =>
    shape.kind === "input" && shape.spread ? ((make(shape) ?? []) as unknown[]) : [make(shape)],
  );
}
