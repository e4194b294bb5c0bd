// The inverse of `parseArgv`: the command line that gives a set of answers.
import { allowsBoolean, findInput, isRepeatable, isSwitch } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { readBoolean } from "../../spec/values/parse-scalar.js";
import { FlagTable } from "./flag-table.js";
import type { GlobalOptions } from "./parse-argv.js";
import { assignPositionals } from "./positionals.js";
import { readFlag } from "./read-flag.js";

/** The words for each input, by its name: one for a scalar, one for each item of a collection. */
export type Answers = ReadonlyMap<string, readonly string[]>;

/**
 * The words after the command's name. Parsing them gives the same answers.
 *
 * @param positionalsLast - Puts the flags first, and the positional words after `--`.
 */
export function toArgv(spec: CommandSpec, answers: Answers, positionalsLast = spec.passThrough): string[] {
  const table = new FlagTable(spec);
  const positional: InputSpec[] = [];
  for (const input of spec.positionals.map((name) => findInput(spec, name))) {
    const words = answers.get(input.name) ?? [];
    // From the first that cannot safely be positional, all go by name.
    if (
      words.length === 0 ||
      input.type.kind === "tuple" ||
      (!positionalsLast && words.some((word) => mustFollowDashes(table, word)))
    )
      break;
    positional.push(input);
  }
  const listPositionalWords = (): string[] => positional.flatMap(({ name }) => answers.get(name) ?? []);
  // Positional words go to required inputs first, and a collection takes as many as it can: so the parser's own rule decides.
  const landsRight = (): boolean => {
    const assigned = new Map<InputSpec, number>();
    const isNamed = (name: string): boolean => answers.has(name) && !positional.some((input) => input.name === name);
    assignPositionals(spec, listPositionalWords(), isNamed, (input, words) => assigned.set(input, words.length));
    return positional.every((input) => assigned.get(input) === answers.get(input.name)?.length);
  };
  while (!landsRight()) positional.pop();

  const named = spec.inputs
    .filter((input) => !positional.includes(input))
    .flatMap((input) => formatFlagWords(spec, input, answers.get(input.name)));
  return positionalsLast && positional.length > 0
    ? [...named, "--", ...listPositionalWords()]
    : [...listPositionalWords(), ...named];
}

/** Whether a word would be read as a flag, or as the end of the flags. */
function mustFollowDashes(table: FlagTable, word: string): boolean {
  return word === "--" || readFlag(table, [word], 0) !== undefined;
}

/** The global flags, one word each. */
export function formatGlobalFlags(globals: GlobalOptions): string[] {
  return Object.entries(globals).flatMap(([name, value]) =>
    value === true ? `--${name}` : [value].flat().map((one) => `--${name}=${one}`),
  );
}

function formatFlagWords(spec: CommandSpec, { name, type }: InputSpec, words: readonly string[] | undefined): string[] {
  if (words === undefined) return [];
  if (words.length === 0) return isRepeatable(type) ? [`--no-${name}`] : [];
  if (type.kind === "count" && /^\d\d?$/.test(words[0] ?? ""))
    return words[0] === "0" ? [`--no-${name}`] : Array<string>(Number(words[0])).fill(`--${name}`);
  const isNegationTaken = spec.inputs.some((other) => other.name === `no-${name}`);
  const state = isSwitch(type) ? readBoolean(words[0] ?? "") : undefined;
  if (state === true || (state === false && !isNegationTaken)) return [state ? `--${name}` : `--no-${name}`];
  const canStandApart = (word: string): boolean =>
    !/^\s*-/.test(word) && type.kind !== "tuple" && type.kind !== "count" && !allowsBoolean(type, true);
  return words.flatMap((word) => (canStandApart(word) ? [`--${name}`, word] : [`--${name}=${word}`]));
}
