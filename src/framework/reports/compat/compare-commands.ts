// Compares two versions of one command. Where it can, it asks the real parser rather than repeat its rules.
import { findMissing } from "../../runtime/bind/bind.js";
import { assignPositionals } from "../../runtime/bind/positionals.js";
import { assumeGiven } from "../../runtime/bind/raw-values.js";
import { formatPositional } from "../../runtime/help/describe-input.js";
import { findInput, isSwitch, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { compareNames, pairInputs, type Pairing } from "./compare-names.js";
import { compareValues } from "./compare-values.js";
import type { Change } from "./findings.js";

/** @param globalNames - The global flags that there were. */
export function* compareCommands(
  old: CommandSpec,
  current: CommandSpec,
  globalNames: readonly string[],
): Generator<Change> {
  const pairing = pairInputs(old, current);
  yield* compareNames(pairing, globalNames);
  const newlyRequired = findNewlyRequired(pairing);
  for (const [input, trigger] of newlyRequired) {
    const condition = trigger === undefined ? "" : ` with --${trigger}`;
    yield { kind: "newly-required", message: `${labelInput(current, input)} is now required${condition}.` };
  }
  for (const [input, successor] of pairing.successors)
    yield* compareValues(old, input, successor, input.required || newlyRequired.has(successor));
  yield* comparePositionals(pairing);
  yield* compareParsing(pairing);
  yield* compareConfirmation(pairing);
}

/** Tries the least that the old version took, alone and with each input. The value is the input that makes it needed. */
function findNewlyRequired({ old, current, successors }: Pairing): Map<InputSpec, string | undefined> {
  const found = new Map<InputSpec, string | undefined>();
  for (const extra of [undefined, ...old.inputs]) {
    const given = [...(extra ? [extra] : []), ...findMissing(old, assumeGiven([extra?.name]))];
    const names = new Set(given.map((input) => successors.get(input)?.name));
    for (const input of findMissing(current, assumeGiven(names))) if (!found.has(input)) found.set(input, extra?.name);
  }
  for (const [input, successor] of successors)
    if (successor.required && !input.required) found.set(successor, undefined);
  return found;
}

/** Deals out each number of bare words that the old version took, and sees whether each still goes to the same input. */
function* comparePositionals({ old, current, successors }: Pairing): Generator<Change> {
  const positionalsOf = (spec: CommandSpec): InputSpec[] => spec.positionals.map((name) => findInput(spec, name));
  const countWords = ({ type }: InputSpec): number => (type.kind === "tuple" ? type.items.length : 1);
  const most = [old, current].flatMap(positionalsOf).reduce((sum, input) => sum + countWords(input), 2);
  for (let count = 1; count <= most; count++) {
    const [before, after] = [dealWords(old, count), dealWords(current, count)];
    const wasValid =
      before.length === count &&
      positionalsOf(old).every((input) => {
        const dealt = before.filter((owner) => owner === input).length;
        return dealt === 0 ? !input.required : input.type.kind !== "tuple" || dealt >= input.type.required;
      });
    if (wasValid && before.some((input, index) => successors.has(input) && successors.get(input) !== after[index])) {
      const spell = (spec: CommandSpec): string => positionalsOf(spec).map(formatPositional).join(" ") || "none";
      return yield {
        kind: "changed-positionals",
        message: `the positional values were ${spell(old)} and are now ${spell(current)}.`,
      };
    }
  }
}

/** The input that each word goes to. */
function dealWords(spec: CommandSpec, count: number): InputSpec[] {
  const owners: InputSpec[] = [];
  const assign = (input: InputSpec, words: readonly string[]): void => void owners.push(...words.map(() => input));
  assignPositionals(spec, Array<string>(count).fill("word"), () => false, assign);
  return owners;
}

function* compareParsing({ old, current }: Pairing): Generator<Change> {
  const report = (message: string): Change => ({ kind: "changed-parsing", message });
  if (old.passThrough && !current.passThrough)
    yield report("flags after its positional values are no longer passed on.");
  if (!old.passThrough && current.passThrough)
    yield report("flags after its positional values are now passed on, not read.");
  if (old.style === current.style || !old.inputs.some(({ type }) => isSwitch(type))) return;
  if (old.style === "argparse") yield report("a boolean flag can no longer be followed by its value.");
  else if (old.positionals.length > 0)
    yield report('a boolean flag now takes a word such as "1" or "no" after it as its value.');
}

function* compareConfirmation({ old, current, successors }: Pairing): Generator<Change> {
  if (current.destructive === undefined) {
    if (current.writes && !old.writes)
      yield { kind: "doubt", message: "it now writes, so mcp offers it only when it is named." };
  } else if (old.destructive === undefined) {
    yield { kind: "newly-destructive", message: "it now asks before it runs, so a script must give --yes." };
  } else {
    const { unless } = old.destructive;
    const successor = [...successors].find(([{ name }]) => name === unless)?.[1];
    if (successor !== undefined && successor.name !== current.destructive.unless)
      yield { kind: "newly-destructive", message: `it now asks before it runs with --${unless} too.` };
  }
}
