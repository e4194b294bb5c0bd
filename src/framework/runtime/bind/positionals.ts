import { listInputNames, listUnions } from "../../spec/arguments.js";
import { findInput, isRepeatable, isSecret } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, TupleType, UnionArgument } from "../../spec/types.js";
import { commaMayBeText } from "../../spec/values/parse-composite.js";
import { quoteForMessage } from "../../util/escape.js";
import type { Problem } from "./raw-values.js";

/** How many of the words ahead make a tuple: one that holds it all between commas, or one for each item. */
export function countTupleWords(type: TupleType, ahead: readonly string[]): number {
  if (ahead[0]?.includes(",") && !(commaMayBeText(type) && ahead.length >= type.required)) return 1;
  return Math.min(ahead.length, type.rest ? Infinity : type.items.length);
}

/** Assigns the words that are no flags to the positional inputs, passing over those that were given by name. */
export function assignPositionals(
  spec: CommandSpec,
  words: readonly string[],
  isNamed: (name: string) => boolean,
  assign: (input: InputSpec, words: readonly string[]) => void,
): Problem[] {
  // A union of objects is given by its flags. It takes a word only in the form of JSON.
  const unions = listUnions(spec);
  const hasJson = words.some((word) => /^\s*\{|^null$/.test(word));
  const unionOf = (name: string): UnionArgument | undefined => unions.find(({ whole }) => whole === name);
  const isOpen = ({ name, type }: InputSpec): boolean => {
    const union = unionOf(name);
    return union ? hasJson && !listInputNames(union).some(isNamed) : isRepeatable(type) || !isNamed(name);
  };
  const open = spec.positionals.map((name) => findInput(spec, name)).filter(isOpen);
  const leastWords = ({ required, type, name }: InputSpec): number =>
    !(required || unionOf(name)?.required) || isNamed(name) ? 0 : type.kind === "tuple" ? type.required : 1;
  let next = 0;
  open.forEach((input, index) => {
    const reserved = open.slice(index + 1).reduce((sum, later) => sum + leastWords(later), 0);
    const ahead = words.slice(next, Math.max(next + leastWords(input), words.length - reserved));
    const count =
      input.type.kind === "tuple"
        ? countTupleWords(input.type, ahead)
        : isRepeatable(input.type)
          ? ahead.length
          : Math.min(1, ahead.length);
    if (count > 0) assign(input, ahead.slice(0, count));
    next += count;
  });
  const extra = words.slice(next);
  if (extra.length === 0) return [];
  // A stray word may be the second half of an unquoted password.
  const shown = spec.inputs.some(isSecret) ? "" : ` ${extra.slice(0, 5).map(quoteForMessage).join(" ")}`;
  const repeatable = spec.inputs.find((input) => isRepeatable(input.type) && isNamed(input.name));
  const hint = repeatable ? ` --${repeatable.name} takes one value each time: repeat the flag.` : "";
  return [{ kind: "syntax", message: `Unexpected argument${extra.length > 1 ? "s" : ""}${shown}.${hint}` }];
}
