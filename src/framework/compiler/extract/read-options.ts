// The options of a command, from the argument of `command(...)` and from doc tags, in one shape.
import type { ts } from "ts-morph";
import type { CommandOptions, ParameterOptions } from "../../api/options.js";
import type { HookName } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { didYouMean } from "../../util/suggest.js";
import type { SourceLocation } from "./diagnostics.js";
import { filterTags, findTag, type Doc, type DocTag } from "./doc-comment.js";
import type { Scope } from "./scope.js";

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export interface ValueOptions extends Writable<Omit<ParameterOptions, HookName>> {
  hooks?: HookName[];
  place?: SourceLocation;
}

export interface StaticOptions extends Writable<Omit<CommandOptions, "parameters" | "present">> {
  readonly parameters: Map<string, ValueOptions>;
  present?: ts.Node;
  /** Where each option is written. */
  readonly places: Map<string, SourceLocation>;
}

interface Shape {
  readonly name: string;
  fits(value: unknown): boolean;
}

const TEXT: Shape = { name: "string", fits: (value) => typeof value === "string" };
const FLAG: Shape = { name: "boolean", fits: (value) => typeof value === "boolean" };
const NUMBER: Shape = { name: "finite number", fits: Number.isFinite };
const TEXTS: Shape = { name: "array of strings", fits: (value) => Array.isArray(value) && value.every(TEXT.fits) };

const COMMAND_SHAPES: Readonly<Record<string, Shape>> = {
  name: TEXT,
  aliases: TEXTS,
  hidden: FLAG,
  positional: TEXTS,
  skip: TEXTS,
  writes: FLAG,
  main: FLAG,
  group: TEXT,
  keywords: TEXTS,
  readOnly: FLAG,
  builtIn: { name: "object", fits: isPlainObject },
  passThrough: FLAG,
  style: { name: '"argparse"', fits: (value) => value === "argparse" },
  destructive: {
    name: "boolean or { unless }",
    fits: (value) => FLAG.fits(value) || TEXT.fits((value as { unless?: unknown } | null)?.unless),
  },
};
const VALUE_SHAPES: Readonly<Record<string, Shape>> = {
  aliases: TEXTS,
  env: TEXT,
  group: TEXT,
  minimum: NUMBER,
  maximum: NUMBER,
  hidden: FLAG,
  short: { name: "string or false", fits: (value) => value === false || TEXT.fits(value) },
};
const HOOKS = ["parse", "validate", "complete"] as const;
const VALUE_TAGS = ["short", "env", "minimum", "maximum"] as const;

export function readOptions(scope: Scope, node: ts.Expression | undefined, doc: Doc): StaticOptions {
  const options: StaticOptions = { parameters: new Map(), places: new Map() };
  readCommandTags(scope, doc, options);
  const entries = readEntries(scope, node);
  Object.assign(options, readConstants(scope, entries, COMMAND_SHAPES, ["parameters", "present"]));
  for (const [key, value] of entries) options.places.set(key, value);
  options.present = entries.get("present");
  for (const [key, place] of readEntries(scope, entries.get("parameters"))) {
    const own = readEntries(scope, place);
    const hooks = HOOKS.filter((hook) => own.has(hook));
    options.parameters.set(key, {
      ...options.parameters.get(key),
      ...readConstants(scope, own, VALUE_SHAPES, HOOKS),
      hooks,
      place,
    });
  }
  return options;
}

function readEntries({ constants, diagnostics }: Scope, node: ts.Node | undefined): ReadonlyMap<string, ts.Node> {
  const entries = node && constants.entriesOf(node);
  if (node && !entries)
    diagnostics.error(
      node,
      "These options are not an object literal.",
      "Write them out, or in a const: the build reads source and never runs it.",
    );
  return entries ?? new Map();
}

function readConstants(
  scope: Scope,
  entries: ReadonlyMap<string, ts.Node>,
  shapes: Readonly<Record<string, Shape>>,
  others: readonly string[],
): object {
  const known = [...Object.keys(shapes), ...others];
  const read: Record<string, unknown> = {};
  for (const [key, node] of entries) {
    if (others.includes(key)) continue;
    const shape = known.includes(key) ? shapes[key] : undefined;
    const value = scope.constants.evaluate(node);
    if (shape === undefined)
      scope.diagnostics.error(
        node,
        `There is no option "${key}".`,
        didYouMean(key, known).trim() || `The options are ${known.join(", ")}.`,
      );
    else if (shape.fits(value)) read[key] = value;
    else
      scope.diagnostics.error(
        node,
        `The option "${key}" is not a constant ${shape.name}.`,
        "Write its value out, or in a const: the build reads source and never runs it.",
      );
  }
  return read;
}

function readCommandTags(scope: Scope, doc: Doc, options: StaticOptions): void {
  const wordsOf = (name: "alias" | "positional" | "skip"): string[] | undefined =>
    findTag(doc, name) && filterTags(doc, name).flatMap(({ words }) => words);
  const destructive = findTag(doc, "destructive");
  const style = findTag(doc, "style");
  if (style && style.words[0] !== "argparse")
    scope.diagnostics.error(style.place, `There is no style "${style.words.join(" ")}".`, "Write @style argparse.");
  Object.assign(options, {
    name: findTag(doc, "command")?.words.join(" ") || undefined,
    aliases: wordsOf("alias"),
    positional: wordsOf("positional"),
    skip: wordsOf("skip"),
    hidden: findTag(doc, "hidden") !== undefined,
    writes: findTag(doc, "writes") !== undefined,
    style: style && "argparse",
    destructive: destructive && (destructive.words[0] === "unless" ? { unless: destructive.words[1] ?? "" } : true),
  } satisfies CommandOptions);
  for (const { name, place } of doc.tags)
    options.places.set(name === "command" ? "name" : name === "alias" ? "aliases" : name, place);

  for (const tag of VALUE_TAGS.flatMap((name) => filterTags(doc, name))) {
    const [key = "", ...words] = tag.words;
    options.parameters.set(key, {
      ...options.parameters.get(key),
      ...readValueTag(scope, tag, words, "<parameter> "),
      place: tag.place,
    });
  }
}

/** The options in the doc comment of a property or a parameter itself. */
export function readValueTags(scope: Scope, doc: Doc): ValueOptions {
  const aliases = filterTags(doc, "alias").flatMap(({ words }) => words);
  const options: ValueOptions = {
    aliases,
    hidden: doc.tags.some(({ name }) => name === "hidden" || name === "internal"),
  };
  for (const tag of VALUE_TAGS.flatMap((name) => filterTags(doc, name)))
    Object.assign(options, readValueTag(scope, tag, tag.words, ""));
  return options;
}

function readValueTag(
  { diagnostics }: Scope,
  { name, place }: DocTag,
  [word]: readonly string[],
  subject: string,
): ValueOptions {
  const isNumeric = name === "minimum" || name === "maximum";
  if (name === "short" && word === "false") return { short: false };
  if (word !== undefined && (!isNumeric || Number.isFinite(Number(word))))
    return { [name]: isNumeric ? Number(word) : word };
  diagnostics.error(
    place,
    `@${name} lacks its ${isNumeric ? "number" : "value"}.`,
    `Write @${name} ${subject}<${isNumeric ? "number" : name === "env" ? "VARIABLE" : "letter"}>.`,
  );
  return {};
}
