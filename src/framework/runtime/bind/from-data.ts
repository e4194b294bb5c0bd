import { membersOf } from "../../spec/inspect.js";
import { normalizeName, toKebabCase } from "../../spec/names.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { quoteForMessage } from "../../util/escape.js";
import { didYouMean } from "../../util/suggest.js";
import { BindError, type Problem, type RawValue, type RawValues } from "./raw-values.js";

/**
 * The values in an object, from a config file or a program. A key is a flag's name in any spelling; dotted flags may be
 * nested. Null leaves a value unset, unless its type allows null.
 *
 * @param source - Where the object came from, for messages.
 * @param isForOthers - Whether another command has a flag of that name, which is then passed over.
 */
export function readData(
  spec: CommandSpec,
  data: Readonly<Record<string, unknown>>,
  source: string,
  isForOthers: (name: string) => boolean = () => false,
): RawValues {
  const inputs = new Map<string, InputSpec>();
  for (const input of spec.inputs)
    for (const name of [input.name, ...input.aliases]) inputs.set(normalizeName(name), input);
  const names = [...inputs.keys()];
  const rawValues = new Map<string, RawValue>();
  const problems: Problem[] = [];

  const visit = (object: Readonly<Record<string, unknown>>, prefix: string): void => {
    for (const [key, value] of Object.entries(object)) {
      const path = prefix + key;
      const name = path.split(".").map(toKebabCase).join(".");
      const input = inputs.get(name);
      const origin = `${quoteForMessage(path)} in ${source}`;
      if (input === undefined) {
        const isObject =
          isPlainObject(value) && (names.some((known) => known.startsWith(`${name}.`)) || isForOthers(`${name}.`));
        if (isObject) visit(value, `${path}.`);
        else if (!isForOthers(name)) {
          // A suggestion is slow to find, and only the first few problems are shown.
          const suggestion = problems.length < 10 ? explainUnknown(name, names) : "";
          problems.push({ kind: "syntax", message: `Unknown key ${origin}.${suggestion}` });
        }
      } else if (rawValues.has(input.name)) {
        problems.push({
          kind: "syntax",
          input: input.name,
          message: `${origin} repeats ${rawValues.get(input.name)?.origin}.`,
        });
      } else if (value !== null || membersOf(input.type).some(({ kind }) => kind === "null")) {
        rawValues.set(input.name, { kind: "data", data: value, origin });
      }
    }
  };
  visit(data, "");
  if (problems.length > 0) throw new BindError(problems);
  return rawValues;
}

function explainUnknown(name: string, known: readonly string[]): string {
  return /[\u200b-\u200d\u2060]/.test(name) ? " It holds an invisible character." : didYouMean(name, known);
}
