// The inverse of `parseArgv`: the command line that gives a set of answers.
import { allowsBoolean, findInput, isRepeatable, isSwitch } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { readBoolean } from "../../spec/values/parse-scalar.js";
import { looksLikeFlag, type GlobalOptions } from "./parse-argv.js";
import { assignPositionals } from "./positionals.js";

/** The words for each input, by its name: one for a scalar, one for each item of a collection. */
export type Answers = ReadonlyMap<string, readonly string[]>;

/**
 * The words after the command's name. Parsing them gives the same answers.
 *
 * @param isBareLast - Puts the flags first, and the bare words after `--`.
 */
export function toArgv(spec: CommandSpec, answers: Answers, isBareLast = spec.passThrough): string[] {
  const bare: InputSpec[] = [];
  for (const input of spec.positionals.map((name) => findInput(spec, name))) {
    const words = answers.get(input.name) ?? [];
    // From the first that cannot safely stand bare, all go by name.
    if (words.length === 0 || input.type.kind === "tuple" || (!isBareLast && words.some(mustFollowDashes))) break;
    bare.push(input);
  }
  const listPositionalWords = (): string[] => bare.flatMap(({ name }) => answers.get(name) ?? []);
  // Bare words go to required inputs first, and a collection takes as many as it can: so the parser's own rule decides.
  const landsRight = (): boolean => {
    const dealt = new Map<InputSpec, number>();
    const isNamed = (name: string): boolean => answers.has(name) && !bare.some((input) => input.name === name);
    assignPositionals(spec, listPositionalWords(), isNamed, (input, words) => dealt.set(input, words.length));
    return bare.every((input) => dealt.get(input) === answers.get(input.name)?.length);
  };
  while (!landsRight()) bare.pop();

  const named = spec.inputs
    .filter((input) => !bare.includes(input))
    .flatMap((input) => formatFlagWords(spec, input, answers.get(input.name)));
  return isBareLast && bare.length > 0
    ? [...named, "--", ...listPositionalWords()]
    : [...listPositionalWords(), ...named];
}

/** Whether a word would be read as a flag, or as the end of the flags. */
function mustFollowDashes(word: string): boolean {
  return word === "--" || looksLikeFlag(word) || /^-[a-z]\S/i.test(word);
}

/** The global flags, one word each. */
export function formatGlobalFlags(globals: GlobalOptions): string[] {
  return Object.entries(globals).map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`));
}

function formatFlagWords(spec: CommandSpec, { name, type }: InputSpec, words: readonly string[] | undefined): string[] {
  if (words === undefined) return [];
  if (words.length === 0) return isRepeatable(type) ? [`--no-${name}`] : [];
  const isNegationTaken = spec.inputs.some((other) => other.name === `no-${name}`);
  const state = isSwitch(type) ? readBoolean(words[0] ?? "") : undefined;
  if (state === true || (state === false && !isNegationTaken)) return [state ? `--${name}` : `--no-${name}`];
  const canStandApart = (word: string): boolean =>
    !word.startsWith("-") && type.kind !== "tuple" && !allowsBoolean(type, true);
  return words.flatMap((word) => (canStandApart(word) ? [`--${name}`, word] : [`--${name}=${word}`]));
}
