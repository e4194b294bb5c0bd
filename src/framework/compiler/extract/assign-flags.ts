// Decides which inputs are positional and which letters they get, and reports names that collide.
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { allowsBoolean, takesManyWords } from "../../spec/inspect.js";
import { describeLocation, type SourceLocation } from "./diagnostics.js";
import { NAME } from "./naming.js";
import type { StaticOptions } from "./read-options.js";
import type { DeclaredInput } from "./read-parameters.js";
import type { Scope } from "./scope.js";

/** The required parameters and the rest parameter, unless the `positional` option says otherwise. */
export function choosePositionals(
  { diagnostics }: Scope,
  declaredInputs: readonly DeclaredInput[],
  options: StaticOptions,
  fallback: SourceLocation,
): DeclaredInput[] {
  const rest = declaredInputs.filter(({ declaration }) => declaration.isRest);
  if (options.positional === undefined) {
    const candidates = declaredInputs.filter(
      ({ isParameter, input, declaration }) => isParameter && (input.required || declaration.isRest),
    );
    // Only one value can take any number of words. The others are given by name.
    const greedy = candidates.findLast(({ input }) => takesManyWords(input.type));
    return candidates.filter((declared) => declared === greedy || !takesManyWords(declared.input.type));
  }
  const listed = options.positional.flatMap((key) => declaredInputs.find(({ input }) => input.key === key) ?? []);
  const chosen = [...new Set([...listed, ...rest])];
  const [first, second] = chosen.filter(({ input }) => takesManyWords(input.type));
  if (first && second) {
    const cause = `"${first.input.key}" and "${second.input.key}" are both positional, and both take any number of words.`;
    diagnostics.error(options.locations.get("positional") ?? fallback, cause, "Take one out of the positional option.");
  }
  return chosen;
}

/** The short flag of each input that gets one. Declared letters come first; the others take what is free, in order. */
export function assignShortFlags(
  { diagnostics }: Scope,
  declaredInputs: readonly DeclaredInput[],
  positionals: readonly DeclaredInput[],
  style: StaticOptions["style"],
): Map<DeclaredInput, string> {
  const owners = new Map<string, DeclaredInput>();
  for (const declared of declaredInputs) {
    const { input, options, declaration } = declared;
    if (typeof options.short !== "string") continue;
    const short = options.short.replace(/^-/, "");
    const owner = owners.get(short);
    const location = options.location ?? declaration.location;
    if (!(style === "gnu" ? /^[a-z\d]$/i : /^(\d|[a-z][a-z\d]{0,3})$/i).test(short))
      diagnostics.error(
        location,
        `"${short}" cannot be a short flag.`,
        style === "gnu"
          ? "Use one letter or digit."
          : "Use a letter or a digit, or up to four that start with a letter.",
      );
    else if (owner === undefined) owners.set(short, declared);
    else
      diagnostics.error(
        location,
        `--${input.name} and --${owner.input.name} both declare -${short}.`,
        `Give --${input.name} another letter.`,
      );
  }
  for (const declared of declaredInputs) {
    const { name } = declared.input;
    if (
      declared.options.short !== undefined ||
      style === "gnu" ||
      name.includes(".") ||
      (style !== "argparse" && positionals.includes(declared))
    )
      continue;
    const prefixes = name.length > 3 ? [1, 2, 3].map((length) => name.slice(0, length)) : [];
    const free = (style === "argparse" ? prefixes : [...name]).find(
      (letters) => /^[a-z][a-z\d]*$/.test(letters) && letters !== "h" && !owners.has(letters),
    );
    if (free !== undefined) owners.set(free, declared);
  }
  return new Map([...owners].map(([short, owner]) => [owner, short]));
}

export function checkFlagNames({ diagnostics }: Scope, declaredInputs: readonly DeclaredInput[]): void {
  const owners = new Map<string, DeclaredInput>();
  for (const declared of declaredInputs) {
    const { input, declaration } = declared;
    for (const name of [input.name, ...input.aliases]) {
      const owner = owners.get(name);
      const location = name === input.name ? declaration.location : (declared.options.location ?? declaration.location);
      if (!name.split(".").every((part) => NAME.test(part)))
        diagnostics.error(
          location,
          `"${name || input.key}" cannot be the name of a flag.`,
          "Use letters, digits and hyphens, or add it to the skip option.",
        );
      else if (GLOBAL_FLAGS.some((flag) => flag.reserved && flag.name === name))
        diagnostics.error(
          location,
          `--${name} is reserved by mytool.`,
          `Rename "${input.key}", or add it to the skip option.`,
        );
      else if (owner === undefined) owners.set(name, declared);
      else if (owner !== declared)
        diagnostics.error(
          location,
          `"${input.key}" and "${owner.input.key}" (${describeLocation(owner.declaration.location)}) are both --${name}.`,
          "Rename one of them.",
        );
    }
  }
  for (const [name, { input }] of owners) {
    const negation = allowsBoolean(input.type, false) ? owners.get(`no-${name}`) : undefined;
    if (negation)
      diagnostics.error(
        negation.declaration.location,
        `"${negation.input.key}" is --no-${name}, which already turns "${input.key}" off.`,
        "Rename or skip one of them.",
      );
  }
}
