// Compares two versions of one command. Where it can, it asks the real parser rather than repeat its rules.
import { FlagTable } from "../../runtime/bind/flag-table.js";
import { assignPositionals } from "../../runtime/bind/positionals.js";
import { formatPositional } from "../../runtime/help/describe-input.js";
import { listAllArguments, listUnions } from "../../spec/arguments.js";
import { findInput, isSwitch, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { compareNames, pairInputs, type Pairing } from "./compare-names.js";
import { findNewConflicts, findNewlyRequired } from "./compare-requirements.js";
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
    const condition = trigger === undefined ? "" : ` with ${trigger}`;
    yield { kind: "newly-required", message: `${labelInput(current, input)} is now required${condition}.` };
  }
  for (const [input, successor] of pairing.successors)
    yield* compareValues(old, input, successor, input.required || newlyRequired.has(successor));
  yield* findNewConflicts(pairing);
  yield* comparePositionals(pairing);
  yield* compareSettings(pairing);
  yield* compareParsing(pairing);
  yield* compareConfirmation(pairing);
}

/** Assigns each number of positional words that the old version took, and sees whether each still goes to the same input. */
function* comparePositionals({ old, current, successors }: Pairing): Generator<Change> {
  const positionalsOf = (spec: CommandSpec): InputSpec[] => spec.positionals.map((name) => findInput(spec, name));
  const countWords = ({ type }: InputSpec): number => (type.kind === "tuple" ? type.items.length : 1);
  const most = [old, current].flatMap(positionalsOf).reduce((sum, input) => sum + countWords(input), 2);
  // A union of objects takes a word only in the form of JSON, and otherwise leaves it to the next input.
  const tries = ["{}", ...(listUnions(old).length > 0 ? ["word"] : [])].flatMap((word) =>
    Array.from({ length: most }, (_, index) => Array<string>(index + 1).fill(word)),
  );
  for (const words of tries) {
    const [before, after] = [assignWords(old, words), assignWords(current, words)];
    const wasValid =
      before.length === words.length &&
      positionalsOf(old).every((input) => {
        const assigned = before.filter((owner) => owner === input).length;
        return assigned === 0 ? !input.required : input.type.kind !== "tuple" || assigned >= input.type.required;
      });
    if (wasValid && before.some((input, index) => successors.has(input) && successors.get(input) !== after[index])) {
      const format = (spec: CommandSpec): string => positionalsOf(spec).map(formatPositional).join(" ") || "none";
      return yield {
        kind: "changed-positionals",
        message: `the positional values were ${format(old)} and are now ${format(current)}.`,
      };
    }
  }
}

/** The input that each word goes to. */
function assignWords(spec: CommandSpec, positionalWords: readonly string[]): InputSpec[] {
  const owners: InputSpec[] = [];
  const assign = (input: InputSpec, words: readonly string[]): void => void owners.push(...words.map(() => input));
  assignPositionals(spec, positionalWords, () => false, assign);
  return owners;
}

function* compareParsing({ old, current }: Pairing): Generator<Change> {
  const report = (message: string): Change => ({ kind: "changed-parsing", message });
  if (old.passThrough && !current.passThrough)
    yield report("flags after its positional values are no longer passed on.");
  if (!old.passThrough && current.passThrough)
    yield report("flags after its positional values are now passed on, not read.");
  if (old.style !== current.style && current.style === "gnu")
    return yield report(
      "it now parses in the GNU style, where an optional value must be attached and a negative number is a flag.",
    );
  if (old.style !== current.style && old.style === "gnu")
    return yield report("it no longer parses in the GNU style, so its flags cannot be abbreviated.");
  if (old.style === "gnu") yield* findLostAbbreviations(old, current);
  if (old.style === current.style || !old.inputs.some(({ type }) => isSwitch(type))) return;
  if (old.style === "argparse") yield report("a boolean flag can no longer be followed by its value.");
  else if (old.positionals.length > 0)
    yield report('a boolean flag now takes a word such as "1" or "no" after it as its value.');
}

/** A new flag makes some abbreviations ambiguous. Few scripts use them, so that is only a doubt. */
function* findLostAbbreviations(old: CommandSpec, current: CommandSpec): Generator<Change> {
  const [before, after] = [new FlagTable(old), new FlagTable(current)];
  for (const { name } of old.inputs) {
    const prefixes = [...name].map((_, index) => name.slice(0, index + 1)).slice(0, -1);
    const lost = prefixes.findLast(
      (prefix) =>
        before.listAbbreviated(prefix).has(name) &&
        before.listAbbreviated(prefix).size === 1 &&
        after.listAbbreviated(prefix).size > 1,
    );
    if (lost !== undefined) yield { kind: "doubt", message: `--${lost} no longer stands for --${name} alone.` };
  }
}

function* compareSettings({ old, current, successors }: Pairing): Generator<Change> {
  if (old.configName !== undefined && old.configName !== current.configName)
    yield { kind: "changed-parsing", message: `the config file named ${old.configName} is no longer looked for.` };
  if (old.dotenv && !current.dotenv) yield { kind: "removed-env", message: ".env is no longer read." };
  for (const [input, successor] of successors) {
    if (input.fromConstructor && !successor.fromConstructor)
      yield { kind: "changed-parsing", message: `--${input.name} can no longer stand before the command's words.` };
  }
  const hasSchema = (spec: CommandSpec): boolean => listAllArguments(spec).some(({ kind }) => kind === "schema");
  if ((current.call.validates && !old.call.validates) || (hasSchema(current) && !hasSchema(old)))
    yield { kind: "doubt", message: "it has a new validator or schema, which may refuse values that it took." };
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
