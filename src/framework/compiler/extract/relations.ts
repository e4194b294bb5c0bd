// Turns the source names in `conflicts` and `requires` into the names of inputs.
import { allowsBoolean } from "../../spec/inspect.js";
import type { InputSpec } from "../../spec/types.js";
import { didYouMean } from "../../util/suggest.js";
import { diagnosticsFor, type DeclaredInput } from "./make-input.js";
import type { Scope } from "./scope.js";

type Relations = Pick<InputSpec, "conflicts" | "requires">;

/**
 * The relations of each input, by its id. A conflict is stated on both of its sides.
 *
 * @param all - The inputs as they were declared, with those that have since been left out.
 * @param names - The final name of each input, by its id.
 */
export function resolveRelations(
  scope: Scope,
  all: readonly DeclaredInput[],
  names: ReadonlyMap<string, string>,
): Map<string, Relations> {
  const withMembers = (declared: DeclaredInput): DeclaredInput[] =>
    all.filter((each) => each === declared || each.whole?.id === declared.id);
  const excluded = new Map(all.map((declared) => [declared, new Set<DeclaredInput>()]));
  for (const declared of all)
    for (const other of findRelated(scope, declared, "conflicts", all).flatMap(withMembers))
      for (const one of withMembers(declared)) {
        excluded.get(one)?.add(other);
        excluded.get(other)?.add(one);
      }
  const listNames = (inputs: readonly DeclaredInput[]): string[] | undefined =>
    inputs.some(({ id }) => names.has(id)) ? [...new Set(inputs.flatMap(({ id }) => names.get(id) ?? []))] : undefined;

  return new Map(
    [...excluded].map(([declared, conflicts]) => {
      const { input, id } = declared;
      const required = findRelated(scope, declared, "requires", all);
      const impossible = [...conflicts].find(
        (other) => required.includes(other) || (other.input.required && !allowsBoolean(other.input.type, false)),
      );
      if (impossible)
        report(
          scope,
          declared,
          `"${input.key}" can never be given: it conflicts with "${impossible.input.key}", which is required.`,
          `Make "${impossible.input.key}" optional, or remove the conflict.`,
        );
      const union = required.find((other) => withMembers(other).length > 1);
      if (union)
        report(
          scope,
          declared,
          `"${input.key}" requires "${union.input.key}", which is a union of several flags.`,
          "Name one of its flags, or check it with the command's validate option.",
        );
      return [id, { conflicts: listNames([...conflicts]), requires: listNames(required) }];
    }),
  );
}

function report(scope: Scope, { declaration, options }: DeclaredInput, cause: string, fix: string): void {
  diagnosticsFor(scope, declaration, options).error(options.location ?? declaration.location, cause, fix);
}

/** A name is looked up beside the value first, so that `db.url` can say `host` for `db.host`, and in its own class first. */
function findRelated(
  scope: Scope,
  declared: DeclaredInput,
  option: keyof Relations,
  all: readonly DeclaredInput[],
): DeclaredInput[] {
  const { input, options, className } = declared;
  const prefix = input.key.slice(0, input.key.lastIndexOf(".") + 1);
  return (options[option] ?? []).flatMap((key) => {
    const isNear = (other: DeclaredInput): number => Number(other.className === className);
    const others = all.filter((other) => other !== declared).sort((a, b) => isNear(b) - isNear(a));
    const [found] = [prefix + key, key].flatMap((each) => others.filter((other) => other.input.key === each));
    if (found) return found;
    // A conflict with an object is one with each of its flags.
    const inside = option === "conflicts" ? others.filter((other) => other.input.key.startsWith(`${key}.`)) : [];
    const keys = others.map((other) => other.input.key);
    if (inside.length === 0)
      report(
        scope,
        declared,
        `The ${option} option of "${input.key}" names "${key}", which is not another value of this command.`,
        didYouMean(key, keys).trim() || `Name one of: ${keys.join(", ") || "(there are none)"}.`,
      );
    return inside;
  });
}
