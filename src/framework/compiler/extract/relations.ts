// Turns the source names in `conflicts` and `requires` into the names of inputs.
import type { InputSpec } from "../../spec/types.js";
import { didYouMean } from "../../util/suggest.js";
import { diagnosticsFor } from "./make-input.js";
import type { DeclaredInput } from "./read-parameters.js";
import type { Scope } from "./scope.js";

type Relations = Pick<InputSpec, "conflicts" | "requires">;

/** A conflict is stated on both of its sides. */
export function resolveRelations(scope: Scope, all: readonly DeclaredInput[]): Map<DeclaredInput, Relations> {
  const conflicts = new Map(all.map((declared) => [declared, findRelated(scope, declared, "conflicts", all)]));
  return new Map(
    all.map((declared) => {
      const { input, options, declaration } = declared;
      const excluded = all.filter(
        (other) => conflicts.get(declared)?.includes(other) || conflicts.get(other)?.includes(declared),
      );
      const required = findRelated(scope, declared, "requires", all);
      const impossible = excluded.find(
        (other) => required.includes(other) || (other.input.required && other.input.type.kind !== "boolean"),
      );
      if (impossible)
        diagnosticsFor(scope, declaration, options).error(
          options.location ?? declaration.location,
          `"${input.key}" can never be given: it conflicts with "${impossible.input.key}", which is required.`,
          `Make "${impossible.input.key}" optional, or remove the conflict.`,
        );
      return [declared, { conflicts: listNames(excluded), requires: listNames(required) }];
    }),
  );
}

function listNames(inputs: readonly DeclaredInput[]): string[] | undefined {
  return inputs.length > 0 ? [...new Set(inputs.map(({ input }) => input.name))] : undefined;
}

/** A name is looked up beside the value first, so that `db.url` can say `host` for `db.host`. */
function findRelated(
  scope: Scope,
  declared: DeclaredInput,
  option: keyof Relations,
  all: readonly DeclaredInput[],
): DeclaredInput[] {
  const { input, options, declaration } = declared;
  const others = all.filter((other) => other !== declared);
  const prefix = input.key.slice(0, input.key.lastIndexOf(".") + 1);
  return (options[option] ?? []).flatMap((key) => {
    const found = [prefix + key, key].flatMap((each) => others.filter((other) => other.input.key === each));
    if (found[0]) return found[0];
    // A conflict with an object is one with each of its flags.
    const inside = option === "conflicts" ? others.filter((other) => other.input.key.startsWith(`${key}.`)) : [];
    const keys = others.map((other) => other.input.key);
    if (inside.length === 0)
      diagnosticsFor(scope, declaration, options).error(
        options.location ?? declaration.location,
        `The ${option} option of "${input.key}" names "${key}", which is not another value of this command.`,
        didYouMean(key, keys).trim() || `Name one of: ${keys.join(", ") || "(there are none)"}.`,
      );
    return inside;
  });
}
