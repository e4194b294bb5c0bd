// Decides which inputs are positional, and which letters they get.
import { allowsBoolean, gathersWords, takesManyWords } from "../../spec/inspect.js";
import type { InputSpec } from "../../spec/types.js";
import type { Diagnostics, SourceLocation } from "./diagnostics.js";
import type { DeclaredInput } from "./make-input.js";
import type { StaticOptions } from "./read-options.js";
import type { Scope } from "./scope.js";

/** The required parameters, the streams and the rest parameter, unless the `positional` option says otherwise. */
export function choosePositionals(
  { diagnostics }: Scope,
  inputs: readonly DeclaredInput[],
  options: StaticOptions,
  fallback: SourceLocation,
): DeclaredInput[] {
  const own = inputs.filter(({ className }) => className === undefined);
  if (options.positional === undefined) {
    const candidates = own.filter(({ isPositional }) => isPositional);
    // Only one value can take any number of words. The others are given by name.
    const greedy = candidates.findLast(({ input }) => takesManyWords(input.type));
    return candidates.filter((declared) => declared === greedy || !takesManyWords(declared.input.type));
  }
  const location = options.locations.get("positional") ?? fallback;
  const listed = options.positional.flatMap((key) => own.find(({ input }) => input.key === key) ?? []);
  const chosen = [...new Set([...listed, ...own.filter(({ declaration }) => declaration.isRest)])];
  const [first, second] = chosen.filter(({ input }) => takesManyWords(input.type));
  if (first && second) {
    const cause = `"${first.input.key}" and "${second.input.key}" are both positional, and both take any number of words.`;
    diagnostics.error(location, cause, "Take one out of the positional option.");
  }
  for (const { input } of chosen.filter(({ input }) => input.type.kind === "count"))
    diagnostics.error(location, `"${input.key}" counts a flag, so it cannot be positional.`, "Make it an Integer.");
  return chosen;
}

/**
 * The optional parameters that an unannotated function also takes in order, as a call of it would: `camelCase(text?)`.
 * They end at the first that is a switch or no single word, and they keep their flags.
 */
export function listOptionalPositionals(
  inputs: readonly DeclaredInput[],
  positionals: readonly DeclaredInput[],
): DeclaredInput[] {
  if (positionals.some(({ input }) => takesManyWords(input.type))) return [];
  const optional = inputs.slice(inputs.findLastIndex((declared) => positionals.includes(declared)) + 1);
  const end = optional.findIndex(
    ({ isParameter, input: { type, hidden } }) =>
      !isParameter || hidden || gathersWords(type) || allowsBoolean(type, true) || type.kind === "count",
  );
  return end < 0 ? optional : optional.slice(0, end);
}

type Letters = Pick<InputSpec, "short" | "leadingShort">;

/**
 * The short flag of each input that gets one. Declared letters come first, and the command's other flags take what is
 * free, in order. A letter that the command did not ask for comes last, so that it moves none: that of a global class
 * which the command does not need, of the constructor of its own class, or in the tag of a union's member.
 *
 * @param neededClasses - The names of the shared classes that the command asks for.
 */
export function assignShortFlags(
  { diagnostics }: Scope,
  inputs: readonly DeclaredInput[],
  positionals: readonly DeclaredInput[],
  style: StaticOptions["style"],
  neededClasses: readonly string[],
): Map<DeclaredInput, Letters> {
  const table = new LetterTable(diagnostics, style);
  const isOwn = ({ className, whole, options }: DeclaredInput): boolean =>
    className === undefined && (!whole || options.location !== undefined);
  const isNeeded = ({ input }: DeclaredInput): boolean => neededClasses.includes(input.sharedClass ?? "");
  for (const declared of [...inputs.filter(isOwn), ...inputs.filter(isNeeded)]) table.declare(declared);
  for (const declared of style === "gnu" ? [] : inputs) {
    const { input, options, className, whole } = declared;
    const isPositional = style !== "argparse" && positionals.includes(declared);
    if (options.short === undefined && !input.name.includes(".") && !className && !whole && !isPositional)
      table.takeFree(declared);
  }
  for (const declared of inputs) if (!isOwn(declared) && !isNeeded(declared)) table.declare(declared);
  return table.letters;
}

class LetterTable {
  readonly letters = new Map<DeclaredInput, Letters>();
  readonly #owners = new Map<string, DeclaredInput>();
  /** The letters that work before the command's words. */
  readonly #leading = new Map<string, DeclaredInput>();

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly style: StaticOptions["style"],
  ) {}

  declare(declared: DeclaredInput): void {
    const { input, options, declaration, className, whole } = declared;
    if (typeof options.short !== "string") return;
    const short = options.short.replace(/^-/, "");
    const location = options.location ?? declaration.location;
    const diagnostics = whole && !options.location ? this.diagnostics.asWarnings() : this.diagnostics;
    if (this.style === "gnu" && !/^[a-z\d]$/i.test(short))
      return diagnostics.error(
        location,
        `"${short}" cannot be a short flag in the GNU style.`,
        "Use one letter or digit.",
      );
    if (!/^(\d|[a-z][a-z\d]{0,3})$/i.test(short))
      return diagnostics.error(
        location,
        `"${short}" cannot be a short flag.`,
        "Use a letter or a digit, or up to four that start with a letter.",
      );
    const rival = (className === undefined ? this.#owners : this.#leading).get(short);
    if (rival)
      return diagnostics.error(
        location,
        `--${input.name} and --${rival.input.name} both declare -${short}.`,
        `Give --${input.name} another letter.`,
      );
    if (className !== undefined) this.#leading.set(short, declared);
    const owner = this.#owners.get(short);
    if (owner === undefined) return this.#give(declared, short);
    this.letters.set(declared, { leadingShort: short });
    if (owner.options.short === undefined)
      diagnostics.warn(
        owner.declaration.location,
        `After this command's words, -${short} is --${owner.input.name}, and not --${input.name} of ${className}.`,
        `Declare the letter of "${owner.input.key}" with the short option: "${short}" to keep it, or false to give it up.`,
      );
  }

  /** `-h` stays with `--help` unless the author declares it. */
  takeFree(declared: DeclaredInput): void {
    const { name } = declared.input;
    const prefixes = name.length > 3 ? [1, 2, 3].map((length) => name.slice(0, length)) : [];
    const free = (this.style === "argparse" ? prefixes : [...name]).find(
      (letters) => /^[a-z][a-z\d]*$/.test(letters) && letters !== "h" && !this.#owners.has(letters),
    );
    if (free !== undefined) this.#give(declared, free);
  }

  #give(declared: DeclaredInput, short: string): void {
    this.#owners.set(short, declared);
    this.letters.set(declared, { short });
  }
}
