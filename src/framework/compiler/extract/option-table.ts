// Every option, with its check and its doc tag. The tables are typed over the public option types, so tsc names an
// option that has no entry here. A test holds tsdoc.json to them.
import type { CommandOptions, ParameterOptions, SharedOptions } from "../../api/options.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";

/** The constants that an option accepts. */
export interface Shape {
  /** Completes "is not a constant …". */
  readonly name: string;
  fits(value: unknown): boolean;
}

/** How a doc tag writes an option's value. */
export interface TagSyntax {
  /** What follows the tag, as an error shows it. It is empty for a tag that stands alone. */
  readonly usage: string;
  /** The tag may be repeated, and its lists are joined. */
  readonly isList?: boolean;
  /** It takes the rest of its line as it is, even what looks like another tag. */
  readonly isRaw?: boolean;
  /** The value of the text after the tag. It is then checked against the option's shape. */
  read(text: string): unknown;
}

export interface OptionRule {
  /** Without one, the option is no constant: it is a function, or holds other options. */
  readonly shape?: Shape;
  readonly tag?: TagSyntax & { readonly name: string };
}

export type OptionTable = Readonly<Record<string, OptionRule>>;

export function splitWords(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

const TEXT: Shape = { name: "string", fits: (value) => typeof value === "string" };
const TEXTS: Shape = { name: "array of strings", fits: (value) => Array.isArray(value) && value.every(TEXT.fits) };
const BOOLEAN: Shape = { name: "boolean", fits: (value) => typeof value === "boolean" };
const NUMBER: Shape = { name: "finite number", fits: Number.isFinite };
const LENGTH: Shape = { name: "whole number", fits: (value) => Number.isInteger(value) && Number(value) >= 0 };
export const STYLE: Shape = { name: '"argparse" or "gnu"', fits: (value) => value === "argparse" || value === "gnu" };

const ALONE: TagSyntax = { usage: "", read: () => true };
const NUMERAL: TagSyntax = { usage: "<number>", read: (text) => Number(splitWords(text)[0]) };
const word = (usage: string): TagSyntax => ({ usage, read: (text) => splitWords(text)[0] });
const words = (usage: string): TagSyntax => ({ usage, isList: true, read: splitWords });
const phrase = (usage: string): TagSyntax => ({ usage, read: (text) => text || undefined });

function option(shape: Shape, name: string, syntax: TagSyntax): OptionRule {
  return { shape, tag: { name, ...syntax } };
}

const NOT_CONSTANT: OptionRule = {};
const SKIP = option(TEXTS, "skip", words("<names>"));

export const COMMAND_OPTIONS: Readonly<Record<keyof CommandOptions, OptionRule>> = {
  name: option(TEXT, "command", { usage: "[name]", read: (text) => splitWords(text).join(" ") }),
  aliases: option(TEXTS, "alias", words("<names>")),
  main: option(BOOLEAN, "main", ALONE),
  group: option(TEXT, "group", phrase("<heading>")),
  keywords: option(TEXTS, "keywords", words("<words>")),
  hidden: option(BOOLEAN, "hidden", ALONE),
  positional: option(TEXTS, "positional", words("<names>")),
  skip: SKIP,
  style: option(STYLE, "style", word("<argparse|gnu>")),
  passThrough: option(BOOLEAN, "passThrough", ALONE),
  writes: option(BOOLEAN, "writes", ALONE),
  readOnly: option(BOOLEAN, "readonly", ALONE),
  destructive: option(
    {
      name: "boolean or { unless }",
      fits: (value) => BOOLEAN.fits(value) || TEXT.fits((value as { unless?: unknown } | null)?.unless),
    },
    "destructive",
    {
      usage: "[unless <name>]",
      read(text) {
        const [first, unless = ""] = splitWords(text);
        return first === "unless" ? { unless } : true;
      },
    },
  ),
  builtIn: { shape: { name: "object", fits: isPlainObject } },
  parameters: NOT_CONSTANT,
  validate: NOT_CONSTANT,
  present: NOT_CONSTANT,
};

export const SHARED_OPTIONS: Readonly<Record<keyof SharedOptions, OptionRule>> = {
  global: option(BOOLEAN, "shared", {
    usage: "[global]",
    read: (text) => (text === "" ? false : text === "global" || undefined),
  }),
  skip: SKIP,
  parameters: NOT_CONSTANT,
};

export const VALUE_OPTIONS: Readonly<Record<keyof ParameterOptions, OptionRule>> = {
  short: option({ name: "string or false", fits: (value) => value === false || TEXT.fits(value) }, "short", {
    usage: "<letter>",
    read: (text) => splitWords(text).map((letter) => letter !== "false" && letter)[0],
  }),
  aliases: option(TEXTS, "alias", words("<names>")),
  env: option(TEXT, "env", word("<VARIABLE>")),
  minimum: option(NUMBER, "minimum", NUMERAL),
  maximum: option(NUMBER, "maximum", NUMERAL),
  exclusiveMinimum: option(NUMBER, "exclusiveMinimum", NUMERAL),
  exclusiveMaximum: option(NUMBER, "exclusiveMaximum", NUMERAL),
  minLength: option(LENGTH, "minLength", NUMERAL),
  maxLength: option(LENGTH, "maxLength", NUMERAL),
  pattern: option(TEXT, "pattern", { ...phrase("<regular expression>"), isRaw: true }),
  exists: option(BOOLEAN, "exists", ALONE),
  conflicts: option(TEXTS, "conflicts", words("<names>")),
  requires: option(TEXTS, "requires", words("<names>")),
  group: option(TEXT, "group", phrase("<heading>")),
  placeholder: option(TEXT, "placeholder", phrase("<NAME>")),
  hidden: option(BOOLEAN, "hidden", ALONE),
  parse: NOT_CONSTANT,
  validate: NOT_CONSTANT,
  complete: NOT_CONSTANT,
};

/** Every tag that tells the build something, by name. `@topic` and `@around` stand for decorators, not for options. */
export const OPTION_TAGS: ReadonlyMap<string, TagSyntax> = new Map([
  ["topic", phrase("<name>")],
  ["around", ALONE],
  ...[COMMAND_OPTIONS, SHARED_OPTIONS, VALUE_OPTIONS]
    .flatMap((table): OptionRule[] => Object.values(table))
    .flatMap(({ tag }) => (tag ? [[tag.name, tag] as const] : [])),
]);
