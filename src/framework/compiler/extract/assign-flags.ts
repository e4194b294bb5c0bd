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
  drafts: readonly DeclaredInput[],
  options: StaticOptions,
  fallback: SourceLocation,
): DeclaredInput[] {
  const rest = drafts.filter(({ slot }) => slot.isRest);
  if (options.positional === undefined) {
    const candidates = drafts.filter(({ isParameter, input, slot }) => isParameter && (input.required || slot.isRest));
    // Only one value can take any number of words. The others are given by name.
    const greedy = candidates.findLast(({ input }) => takesManyWords(input.type));
    return candidates.filter((draft) => draft === greedy || !takesManyWords(draft.input.type));
  }
  const listed = options.positional.flatMap((key) => drafts.find(({ input }) => input.key === key) ?? []);
  const chosen = [...new Set([...listed, ...rest])];
  const [first, second] = chosen.filter(({ input }) => takesManyWords(input.type));
  if (first && second) {
    const cause = `"${first.input.key}" and "${second.input.key}" are both positional, and both take any number of words.`;
    diagnostics.error(options.places.get("positional") ?? fallback, cause, "Take one out of the positional option.");
  }
  return chosen;
}

/** The short flag of each input that gets one. Declared letters come first; the others take what is free, in order. */
export function assignShortFlags(
  { diagnostics }: Scope,
  drafts: readonly DeclaredInput[],
  positionals: readonly DeclaredInput[],
  style: StaticOptions["style"],
): Map<DeclaredInput, string> {
  const owners = new Map<string, DeclaredInput | "help">([["h", "help"]]);
  for (const draft of drafts) {
    const { input, options, slot } = draft;
    if (typeof options.short !== "string") continue;
    const short = options.short.replace(/^-/, "");
    const owner = owners.get(short);
    const place = options.place ?? slot.place;
    if (!/^[a-z][a-z\d]{0,3}$/i.test(short))
      diagnostics.error(place, `"${short}" cannot be a short flag.`, "Use a letter, or up to four letters and digits.");
    else if (owner === undefined) owners.set(short, draft);
    else
      diagnostics.error(
        place,
        `--${input.name} and --${owner === "help" ? owner : owner.input.name} both declare -${short}.`,
        `Give --${input.name} another letter.`,
      );
  }
  for (const draft of drafts) {
    const { name } = draft.input;
    if (
      draft.options.short !== undefined ||
      name.includes(".") ||
      (style !== "argparse" && positionals.includes(draft))
    )
      continue;
    const prefixes = name.length > 3 ? [1, 2, 3].map((length) => name.slice(0, length)) : [];
    const free = (style === "argparse" ? prefixes : [...name]).find(
      (letters) => /^[a-z][a-z\d]*$/.test(letters) && !owners.has(letters),
    );
    if (free !== undefined) owners.set(free, draft);
  }
  return new Map([...owners].flatMap(([short, owner]) => (owner === "help" ? [] : [[owner, short] as const])));
}

export function checkFlagNames({ diagnostics }: Scope, drafts: readonly DeclaredInput[]): void {
  const owners = new Map<string, DeclaredInput>();
  for (const draft of drafts) {
    const { input, slot } = draft;
    for (const name of [input.name, ...input.aliases]) {
      const owner = owners.get(name);
      const place = name === input.name ? slot.place : (draft.options.place ?? slot.place);
      if (!name.split(".").every((part) => NAME.test(part)))
        diagnostics.error(
          place,
          `"${name || input.key}" cannot be the name of a flag.`,
          "Use letters, digits and hyphens, or add it to the skip option.",
        );
      else if (GLOBAL_FLAGS.some((flag) => flag.reserved && flag.name === name))
        diagnostics.error(
          place,
          `--${name} is reserved by mytool.`,
          `Rename "${input.key}", or add it to the skip option.`,
        );
      else if (owner === undefined) owners.set(name, draft);
      else if (owner !== draft)
        diagnostics.error(
          place,
          `"${input.key}" and "${owner.input.key}" (${describeLocation(owner.slot.place)}) are both --${name}.`,
          "Rename one of them.",
        );
    }
  }
  for (const [name, { input }] of owners) {
    const negation = allowsBoolean(input.type, false) ? owners.get(`no-${name}`) : undefined;
    if (negation)
      diagnostics.error(
        negation.slot.place,
        `"${negation.input.key}" is --no-${name}, which already turns "${input.key}" off.`,
        "Rename or skip one of them.",
      );
  }
}
