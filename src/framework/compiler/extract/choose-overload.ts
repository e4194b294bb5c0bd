// Chooses among the overloads of an unannotated function, each of which has been read as a command.
import { chooseQuestion, findInput, listTypes, membersOf } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { joinTypes } from "./read-type.js";

/**
 * The most general overload: the one that can stand in for the most others, and then the one that takes the most.
 * Where another differs from it only in the type of its one required value, as `ms(number)` and `ms(string)` do, it
 * takes both types.
 */
export function chooseOverload(overloads: readonly CommandSpec[]): CommandSpec | undefined {
  const ranked = overloads
    .map((spec) => ({ spec, covered: overloads.filter((other) => covers(spec, other)).length, size: measure(spec) }))
    .sort((a, b) => b.covered - a.covered || b.size - a.size);
  const best = ranked[0]?.spec;
  const only = best && findOnlyRequired(best);
  if (best === undefined || only === undefined) return best;
  const types = overloads.flatMap((other) =>
    covers(best, other) && other !== best ? [] : (findOnlyRequired(other)?.type ?? []),
  );
  const type = joinTypes(types);
  return {
    ...best,
    inputs: best.inputs.map((input) => (input === only ? { ...input, type, question: chooseQuestion(type) } : input)),
  };
}

/** The input of each argument that is one. */
function listParameters(spec: CommandSpec): (InputSpec | undefined)[] {
  return spec.call.arguments.map((argument) =>
    argument.kind === "input" ? findInput(spec, argument.name) : undefined,
  );
}

function findOnlyRequired(spec: CommandSpec): InputSpec | undefined {
  const [first] = listParameters(spec);
  const isOneWord =
    first && listTypes(first.type).every(({ kind }) => !["list", "map", "tuple", "stream", "json"].includes(kind));
  return isOneWord && spec.inputs.every((input) => input.required === (input === first)) ? first : undefined;
}

/** Whether every call of the narrower overload is a call of the wider one. */
function covers(wider: CommandSpec, narrower: CommandSpec): boolean {
  const [own, others] = [listParameters(wider), listParameters(narrower)];
  return (
    own.length >= others.length &&
    own.every((input, index) => {
      const other = others[index];
      if (other === undefined) return !input?.required;
      return input !== undefined && (other.required || !input.required) && accepts(input.type, other.type);
    })
  );
}

function accepts(wider: ValueType, narrower: ValueType): boolean {
  return membersOf(narrower).every((one) =>
    membersOf(wider).some((other) => {
      if (other.kind === "list" && one.kind === "list") return accepts(other.item, one.item);
      const isText = other.kind === "string" && !other.template && (one.kind === "string" || one.kind === "choice");
      return other.kind === "json" || isText || JSON.stringify(other) === JSON.stringify(one);
    }),
  );
}

/** A value of no particular type that must be given is more often a guard, as in lodash, than something to offer. */
function measure({ inputs }: CommandSpec): number {
  return inputs.reduce((sum, { type, required }) => sum + (required ? (type.kind === "json" ? -0.5 : 1) : 1.1), 0);
}
