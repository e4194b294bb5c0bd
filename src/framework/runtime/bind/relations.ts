// The rules between inputs: `conflicts`, `requires`, and the members of a union, which exclude each other.
import { listInputNames, listUnions } from "../../spec/arguments.js";
import { findInput, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, UnionArgument, UnionMember } from "../../spec/types.js";
import { peekValue, type Problem, type RawValues } from "./raw-values.js";

/** Whether a value is given and is not off: `--no-color` conflicts with nothing, and requires nothing. */
export function isSet(input: InputSpec, rawValues: RawValues): boolean {
  const raw = rawValues.get(input.name);
  const value = peekValue(input, raw);
  const isEmpty = raw?.kind === "words" && raw.words.length === 0;
  return raw !== undefined && !isEmpty && value !== false && !(input.type.kind === "count" && value === 0);
}

/** The members of a union that agree with all that is given, in the order of the source. */
export function listCandidates(spec: CommandSpec, union: UnionArgument, rawValues: RawValues): UnionMember[] {
  const given = listInputNames(union).filter((name) => rawValues.has(name));
  const { selector } = union;
  const selected = selector === undefined ? undefined : peekValue(findInput(spec, selector), rawValues.get(selector));
  return union.members.filter(({ when, value }) => {
    const own = listInputNames(value);
    return (
      given.every((name) => own.includes(name)) && (selected === undefined || when?.some((one) => one === selected))
    );
  });
}

/** Each pair of values that cannot go together, and each value that is turned off although another needs it. */
export function findConflicts(spec: CommandSpec, rawValues: RawValues): Problem[] {
  const problems: Problem[] = [];
  const label = (name: string): string => {
    const origin = rawValues.get(name)?.origin ?? "";
    const own = labelInput(spec, findInput(spec, name));
    return /^[-<]/.test(origin) ? own : `${own} (from ${origin})`;
  };
  const refuse = (input: string, message: string): void => void problems.push({ kind: "invalid", input, message });
  const isOn = (name: string): boolean => isSet(findInput(spec, name), rawValues);

  for (const [index, { name, conflicts, requires }] of spec.inputs.entries()) {
    if ((conflicts ?? requires) === undefined || !isOn(name)) continue;
    for (const other of spec.inputs.slice(index + 1))
      if (conflicts?.includes(other.name) && isOn(other.name))
        refuse(other.name, `${label(name)} and ${label(other.name)} cannot be given together.`);
    for (const other of requires ?? [])
      if (rawValues.has(other) && !isOn(other))
        refuse(other, `${label(name)} needs ${label(other)}, which is turned off.`);
  }
  for (const union of listUnions(spec)) {
    const mixed = findMixedFlags(spec, union, rawValues);
    const name = (input: string): string =>
      input === union.selector
        ? `--${input} ${String(peekValue(findInput(spec, input), rawValues.get(input)))}`
        : label(input);
    const last = mixed.at(-1);
    if (last !== undefined)
      refuse(last, `${mixed.slice(0, -1).map(name).join(", ")} and ${name(last)} cannot be given together.`);
  }
  return problems;
}

/** The fewest of a union's given flags that no member has together. There are none where all is well. */
function findMixedFlags(spec: CommandSpec, union: UnionArgument, rawValues: RawValues): string[] {
  const given = listInputNames(union).filter((name) => rawValues.has(name));
  const agree = (names: readonly string[]): boolean =>
    names.includes(union.whole)
      ? names.length === 1
      : listCandidates(spec, union, new Map([...rawValues].filter(([name]) => names.includes(name)))).length > 0;
  if (agree(given)) return [];
  return given.toReversed().reduce((kept, name) => {
    const others = kept.filter((other) => other !== name);
    return agree(others) ? kept : others;
  }, given);
}

/**
 * Lays one source of values over another, such as the command line over a config file. A value of the lower source
 * gives way to one that it cannot go with, or a setting could never be overridden by its alternative.
 */
export function overlayValues(spec: CommandSpec, lower: RawValues, upper: RawValues): RawValues {
  if (lower.size === 0 || upper.size === 0) return lower.size === 0 ? upper : lower;
  const merged = new Map(lower);
  for (const input of spec.inputs)
    if (input.conflicts && isSet(input, upper)) for (const name of input.conflicts) merged.delete(name);
  for (const union of listUnions(spec)) {
    const names = listInputNames(union);
    if (!names.some((name) => upper.has(name))) continue;
    // The selector goes first, since it decides which of the others can stay.
    const accepted = new Map(upper);
    for (const name of names.toSorted((a, b) => Number(b === union.selector) - Number(a === union.selector))) {
      const raw = merged.get(name);
      if (raw === undefined || upper.has(name)) continue;
      if (listCandidates(spec, union, new Map([...accepted, [name, raw]])).length > 0) accepted.set(name, raw);
      else merged.delete(name);
    }
  }
  return new Map([...merged, ...upper]);
}
