// Whether each set of values that a command took is still enough, and can still be given together.
import { findMissing } from "../../runtime/bind/bind.js";
import { assumeGiven, type RawValue, type RawValues } from "../../runtime/bind/raw-values.js";
import { findConflicts, listCandidates } from "../../runtime/bind/relations.js";
import { listInputNames, listRequiredInputs, listUnions } from "../../spec/arguments.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { toWords } from "../../spec/values/convert.js";
import type { Pairing } from "./compare-names.js";
import type { Change } from "./findings.js";

/** The most ways to complete one set of values that are tried. Each union of a command multiplies them. */
const MAX_COMPLETIONS = 64;

/** Tries the least that the old version took, alone and with each input. The value names the input that makes it needed. */
export function findNewlyRequired(pairing: Pairing): Map<InputSpec, string | undefined> {
  const { old, current, successors } = pairing;
  const found = new Map<InputSpec, string | undefined>();
  for (const extra of [undefined, ...old.inputs]) {
    for (const given of listCompletions(old, assumeGiven([extra?.name]))) {
      const trigger = extra ? `--${extra.name}` : describeSelection(old, given);
      for (const input of findMissing(current, renameValues(pairing, given)))
        if (!found.has(input)) found.set(input, trigger);
    }
  }
  for (const [input, successor] of successors)
    if (successor.required && !input.required) found.set(successor, undefined);
  return found;
}

/** Each pair of values that went together and no longer does, whether by `conflicts` or by the members of a union. */
export function* findNewConflicts(pairing: Pairing): Generator<Change> {
  const { old, current, successors } = pairing;
  const inUnions = listUnions(current).flatMap(listInputNames);
  const related = [...successors].filter(
    ([, { name, conflicts }]) => conflicts !== undefined || inUnions.includes(name),
  );
  const samples = related.flatMap(([input]) => listSamples(old, input.name));
  const messages = new Set<string>();
  for (const [index, first] of samples.entries()) {
    for (const second of samples.slice(index + 1)) {
      const both = new Map([first, second]);
      if (both.size < 2 || findConflicts(old, both).length > 0) continue;
      for (const { message } of findConflicts(current, renameValues(pairing, both))) messages.add(message);
    }
  }
  for (const message of messages)
    yield { kind: "newly-conflicting", message: message.replace(/cannot be/, "can no longer be") };
}

/** The values to try for an input: each word of a union's selector, and for any other input one that is not known. */
function listSamples(spec: CommandSpec, name: string): [string, RawValue][] {
  const { type } = findInput(spec, name);
  const selected = listUnions(spec).flatMap(({ selector, members }) =>
    selector === name ? members.flatMap(({ when = [] }) => when) : [],
  );
  if (selected.length === 0) return [...assumeGiven([name])];
  return [...new Set(selected)].map((value) => [
    name,
    { kind: "words", words: toWords(type, value), origin: `--${name}` },
  ]);
}

/** Every least way to add to the values until none is missing: one for each member of each union that is needed. */
function listCompletions(spec: CommandSpec, start: RawValues): RawValues[] {
  const complete: RawValues[] = [];
  const selectors = listUnions(spec).map(({ selector }) => selector);
  const [name] = start.keys();
  const open =
    name !== undefined && selectors.includes(name)
      ? listSamples(spec, name).map((sample) => new Map([sample]))
      : [start];
  for (let values = open.pop(); values !== undefined && complete.length < MAX_COMPLETIONS; values = open.pop()) {
    const given = values;
    const [missing] = findMissing(spec, given);
    const union = listUnions(spec).find(({ whole }) => whole === missing?.name);
    if (findConflicts(spec, given).length > 0) continue;
    if (missing === undefined) complete.push(given);
    else if (union === undefined)
      open.push(...listSamples(spec, missing.name).map((sample) => new Map([...given, sample])));
    else
      open.push(
        ...listCandidates(spec, union, given)
          .map((member) => new Map([...assumeGiven(listRequiredInputs(member.value)), ...given]))
          .filter(({ size }) => size > given.size),
      );
  }
  return complete;
}

function describeSelection(spec: CommandSpec, values: RawValues): string | undefined {
  const selections = listUnions(spec).flatMap(({ selector }) => {
    const raw = values.get(selector ?? "");
    return raw?.kind === "words" ? `${raw.origin} ${raw.words.join(" ")}` : [];
  });
  return selections.join(" ") || undefined;
}

/** The old version's values, under the names that they have now. */
function renameValues({ successors }: Pairing, values: RawValues): RawValues {
  return new Map(
    [...successors].flatMap(([{ name }, successor]) => {
      const raw = values.get(name);
      return raw ? [[successor.name, raw] as const] : [];
    }),
  );
}
