// Whether an input still takes the values that it took, and means the same when it is left out.
import { isDeepStrictEqual } from "node:util";
import {
  allowsBoolean,
  containsKind,
  findInput,
  isSecret,
  isSwitch,
  labelInput,
  membersOf,
} from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { labelType } from "../../spec/values/kinds.js";
import { quoteForMessage } from "../../util/escape.js";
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
  const isSigned = (["number", "integer", "bigint"] as const).some((kind) => containsKind(old.type, kind));
  if (!isSigned && !containsKind(old.type, "bytes")) return;
  const report = (bound: string, was: number | undefined, is: number): Change => ({
    kind: "narrowed-range",
    message: `the ${bound} of ${label} ${was === undefined ? "" : `was ${was} and `}is now ${is}.`,
  });
  const { minimum = -Infinity, maximum = Infinity } = current;
  if (minimum > (old.minimum ?? (isSigned ? -Infinity : 0))) yield report("minimum", old.minimum, minimum);
  if (maximum < (old.maximum ?? Infinity)) yield report("maximum", old.maximum, maximum);
}

function* compareDefaults(label: string, old: InputSpec, current: InputSpec): Generator<Change> {
  const [before, after] = [constantOf(old), constantOf(current)];
  const message = `the default of ${label} was ${spellDefault(old)} and is now ${spellDefault(current)}.`;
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
  return words?.length === 0 || (allowsBoolean(type, false) && words?.join() === "false") ? undefined : words;
}

function spellDefault(input: InputSpec): string {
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
