// Converts between what a user gives and the values of an input's type, by the table of kinds.
import { toCell } from "../../util/cells.js";
import { gathersWords, isFreeText, isRepeatable, listTypes } from "../inspect.js";
import type { Constraints, ValueType } from "../types.js";
import { checkConstraints, CONSTRAINTS } from "./constraints.js";
import { labelType, rulesOf } from "./kinds.js";
import type { Parser } from "./parse-composite.js";
import { Mismatch, parseJsonOrText, Word } from "./parse-scalar.js";

export interface Rules extends Constraints {
  /** The author's `parse` function. */
  readonly parse?: ((text: string) => unknown) | undefined;
  /** Leaves out an object's keys that its type lacks, rather than refusing them. */
  readonly ignoresUnknownKeys?: boolean;
}

/** Parses the words given for one input: one for each item of a collection. */
export function parseWords(type: ValueType, texts: readonly string[], rules: Rules): unknown {
  const words = texts.map((text) => new Word(text));
  const isWholeList =
    type.kind === "list" && type.acceptsJson && texts.length === 1 && Array.isArray(parseJsonOrText(texts[0] ?? ""));
  if (isWholeList) return parseDatum(type, words[0], rules);
  const isMany = isRepeatable(type) || (gathersWords(type) && words.length !== 1);
  return parseDatum(type, isMany ? words : words.at(-1), rules);
}

/** Parses a `Word`, or data from a config file or a program. It throws a `Mismatch`. */
export function parseDatum(type: ValueType, datum: unknown, rules: Rules): unknown {
  return createParser(rules).parse(type, datum);
}

/** For parsing many values by the same rules. */
export function createParser(rules: Rules): Parser {
  const isConstrained = Object.keys(CONSTRAINTS).some((name) => rules[name as keyof Constraints] !== undefined);
  const parser: Parser = {
    parse(type, datum) {
      try {
        const value = parser.parseUnchecked(type, datum);
        if (isConstrained) checkConstraints(value, rules, (bound) => formatBound(type, bound));
        return value;
      } catch (error) {
        if (error instanceof Mismatch) error.culprit ??= datum;
        throw error;
      }
    },
    parseUnchecked: (type, datum) => rulesOf(type).parse(type, datum, parser),
    custom: rules.parse,
    ignoresUnknownKeys: rules.ignoresUnknownKeys === true,
    label: labelType,
    isFreeText,
  };
  return parser;
}

/** A value as the words that a user would type to give it. */
export function toWords(type: ValueType, value: unknown): string[] {
  if (value === null) return ["null"];
  if (type.kind === "list") {
    const items = Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : [value];
    return items.map((item) => toWord(type.item, item));
  }
  if (type.kind === "tuple" && Array.isArray(value))
    return value.map((item, index) => toWord(type.items[index] ?? type.rest ?? type, item));
  if (type.kind !== "map") return [toWord(type, value)];
  const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value as object);
  return entries.flatMap(([key, inner]) => {
    const words = type.value.kind === "list" ? toWords(type.value, inner) : [toWord(type.value, inner)];
    return words.map((word) => `${toWord(type.key, key)}=${word}`);
  });
}

function toWord(type: ValueType, value: unknown): string {
  return rulesOf(type).format?.(type, value) ?? (value === null ? "null" : toCell(value));
}

/** A minimum or a maximum as the user would type it: `1MiB` for a size, `30s` for a duration. */
export function formatBound(type: ValueType, bound: number): string {
  const numeric = listTypes(type).find((inner) => rulesOf(inner).holds === "number");
  return numeric === undefined ? String(bound) : toWord(numeric, bound);
}
