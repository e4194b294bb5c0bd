// Whether an input still takes the values that it took, and means the same when it is left out.
import { isDeepStrictEqual } from "node:util";
import {
  allowsBoolean,
  containsKind,
  findInput,
  isSecret,
  isSwitch,
  labelInput,
  listTypes,
  membersOf,
} from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { labelType, rulesOf } from "../../spec/values/kinds.js";
import { quoteForMessage } from "../../util/escape.js";
import { countOf } from "../../util/units.js";
import { defaultDataOf } from "../schema/default-data.js";
import { acceptsWord, describeNarrowing } from "./compare-types.js";
import type { Change } from "./findings.js";

/** @param isNeeded - Whether it had to be given, or now has to: its default then does not matter. */
export function* compareValues(
  spec: CommandSpec,
  old: InputSpec,
  current: InputSpec,
  isNeeded: boolean,
): Generator<Change> {
  const label = labelInput(spec, old);
  const narrowing = [...describeNarrowing(label, old, current)];
  yield* narrowing;
  yield* compareRanges(label, old, current);
  yield* compareTextRules(label, old, current);
  if (!isNeeded) yield* compareDefaults(label, old, current);
  if (narrowing.length > 0) return;

  if (swallowsPositional(spec, old, current))
    yield { kind: "changed-parsing", message: `${label} now takes the word after it, which was a positional value.` };
  if (current.hooks?.includes("validate") && !old.hooks?.includes("validate"))
    yield { kind: "doubt", message: `${label} has a new validator, which may refuse values that it took.` };
  if (
    containsKind(old.type, "custom") &&
    containsKind(current.type, "custom") &&
    labelType(old.type) !== labelType(current.type)
  )
    yield {
      kind: "doubt",
      message: `${label} was parsed as ${labelType(old.type)} and is now parsed as ${labelType(current.type)}.`,
    };
}

/** Choices are not judged here: each is tried against the new range. */
function* compareRanges(label: string, old: InputSpec, current: InputSpec): Generator<Change> {
  const numeric = listTypes(old.type).filter((type) => rulesOf(type).holds === "number");
  if (numeric.length === 0) return;
  const isSigned = numeric.some(({ kind }) => kind === "number" || kind === "integer" || kind === "bigint");
  const isWhole = numeric.every(({ kind }) => kind !== "number" && kind !== "duration");
  for (const [bound, exclusive, sign] of [
    ["minimum", "exclusiveMinimum", 1],
    ["maximum", "exclusiveMaximum", -1],
  ] as const) {
    // Both ends are compared as lower bounds: the edge, and then whether the edge itself is allowed.
    const measure = (input: InputSpec): { edge: number; isOpen: boolean } => {
      const closed = Math.max(sign * (input[bound] ?? -sign * Infinity), sign === 1 && !isSigned ? 0 : -Infinity);
      const open = sign * (input[exclusive] ?? -sign * Infinity);
      if (isWhole) return { edge: Math.max(Math.ceil(closed), Math.floor(open) + 1), isOpen: false };
      return { edge: Math.max(closed, open), isOpen: open >= closed && Number.isFinite(open) };
    };
    const describe = (input: InputSpec): string | undefined =>
      input[exclusive] === undefined
        ? input[bound]?.toString()
        : `${sign === 1 ? "above" : "below"} ${input[exclusive]}`;
    const [before, after] = [measure(old), measure(current)];
    if (after.edge > before.edge || (after.edge === before.edge && after.isOpen && !before.isOpen)) {
      const was = describe(old) === undefined ? "" : `was ${describe(old)} and `;
      yield { kind: "narrowed-range", message: `the ${bound} of ${label} ${was}is now ${describe(current)}.` };
    }
  }
}

function* compareTextRules(label: string, old: InputSpec, current: InputSpec): Generator<Change> {
  const report = (message: string): Change => ({ kind: "narrowed-range", message: `${label} ${message}` });
  const { minLength = 0, maxLength = Infinity, pattern, exists } = current;
  if (minLength > (old.minLength ?? 0)) yield report(`now needs at least ${countOf(minLength, "character")}.`);
  if (maxLength < (old.maxLength ?? Infinity)) yield report(`now takes at most ${countOf(maxLength, "character")}.`);
  if (exists && !old.exists) yield report("must now exist.");
  if (pattern === undefined || pattern === old.pattern) return;
  // Whether one pattern takes all that another does cannot be told in general.
  if (old.pattern === undefined) yield report(`must now match ${pattern}.`);
  else yield { kind: "doubt", message: `the pattern of ${label} was ${old.pattern} and is now ${pattern}.` };
}

function* compareDefaults(label: string, old: InputSpec, current: InputSpec): Generator<Change> {
  const [before, after] = [constantOf(old), constantOf(current)];
  const message = `the default of ${label} was ${describeDefault(old)} and is now ${describeDefault(current)}.`;
  if (before === undefined && old.defaultText !== undefined) {
    // Prose may only have been reworded.
    if (old.defaultText !== current.defaultText) yield { kind: "doubt", message };
    return;
  }
  // Read as the same type, so that 1kB is 1000.
  const data = before && defaultDataOf({ ...current, default: before });
  if (isDeepStrictEqual(before, after) || (data !== undefined && isDeepStrictEqual(data, defaultDataOf(current))))
    return;
  yield { kind: "changed-default", message };
}

/** Off and empty are what a function sees when there is no default. */
function constantOf({ type, default: words }: InputSpec): readonly string[] | undefined {
  return words?.length === 0 ||
    (allowsBoolean(type, false) && words?.join() === "false") ||
    (type.kind === "count" && words?.join() === "0")
    ? undefined
    : words;
}

function describeDefault(input: InputSpec): string {
  if (input.default === undefined) return input.defaultText ?? (isSwitch(input.type) ? "false" : "unset");
  if (isSecret(input)) return "***";
  return input.default.map((word) => (/^[\w.:/=-]+$/.test(word) ? word : quoteForMessage(word))).join(", ") || "empty";
}

/** A flag that could stand alone, or a tuple that has grown, may take a word that used to follow it. */
function swallowsPositional(spec: CommandSpec, old: InputSpec, current: InputSpec): boolean {
  if (spec.positionals.length === 0 || spec.positionals.includes(old.name)) return false;
  const countWords = (type: ValueType): number =>
    type.kind !== "tuple" ? 1 : type.rest ? Infinity : type.items.length;
  if (countWords(current.type) > countWords(old.type)) return true;
  const takesAnyText = ({ type }: InputSpec): boolean => acceptsWord({ type }, "any text");
  if (!allowsBoolean(old.type, true) || takesAnyText(old)) return false;
  const addedKinds = membersOf(current.type).filter(({ kind }) => kind !== "choice" && !containsKind(old.type, kind));
  const collides = (name: string): boolean =>
    addedKinds.some(({ kind }) => containsKind(findInput(spec, name).type, kind));
  return takesAnyText(current) || spec.positionals.some(collides);
}
