import { UsageError } from "../../api/errors.js";
import type { InputSpec, ValueType } from "../../spec/types.js";
import { parseDatum, parseWords, type Rules } from "../../spec/values/convert.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { Word } from "../../spec/values/parse-scalar.js";
import { countOf } from "../../util/units.js";

/** What the user gave for one input, before it is parsed, and where: `--boxes`, `$BOXES`, `"boxes" in shop.toml`. */
export type RawValue =
  | { readonly kind: "words"; readonly words: readonly string[]; readonly origin: string }
  | { readonly kind: "data"; readonly data: unknown; readonly origin: string };

/** By input name. */
export type RawValues = ReadonlyMap<string, RawValue>;

export interface Problem {
  readonly kind: "missing" | "invalid" | "syntax";
  /** The input that it concerns, if any. */
  readonly input?: string;
  readonly message: string;
}

const MAX_PROBLEMS_SHOWN = 10;

/** A usage error that lists each problem, so that a form can show them beside their fields. */
export class BindError extends UsageError {
  /** Secrets are masked in each problem as it is made: see `markMasked`. */
  readonly isMasked = true;

  constructor(readonly problems: readonly Problem[]) {
    const messages = [...new Set(problems.map(({ message }) => message))];
    const more = messages.length - MAX_PROBLEMS_SHOWN;
    super(
      [...messages.slice(0, MAX_PROBLEMS_SHOWN), ...(more > 0 ? [`And ${countOf(more, "more problem")}.`] : [])].join(
        "\n",
      ),
    );
  }
}

/** It throws a `Mismatch`. */
export function parseRawValue(type: ValueType, raw: RawValue, rules: Rules): unknown {
  return raw.kind === "words" ? parseWords(type, raw.words, rules) : parseDatum(type, raw.data, rules);
}

/** The value by its type alone, with none of the author's code unless the rules have a parser, or undefined where it does not parse. */
export function peekValue(input: InputSpec, raw: RawValue | undefined, rules: Rules = {}): unknown {
  try {
    return raw && parseRawValue(input.type, raw, rules);
  } catch {
    return undefined;
  }
}

/** Every piece of text in a datum or a parsed value. */
export function listTexts(datum: unknown): string[] {
  if (datum instanceof Word) return [datum.text];
  if (datum instanceof Map || datum instanceof Set) return [...datum.values()].flatMap(listTexts);
  return Array.isArray(datum) || isPlainObject(datum) ? Object.values(datum).flatMap(listTexts) : [String(datum)];
}

/** Stands for values that are given but not known, for asking what they would leave missing. */
export function assumeGiven(names: Iterable<string | undefined>): RawValues {
  return new Map(
    [...names].flatMap((name) =>
      name === undefined ? [] : [[name, { kind: "data", data: undefined, origin: `--${name}` }] as const],
    ),
  );
}
