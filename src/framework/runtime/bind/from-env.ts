import { containsKind, membersOf, takesManyWords } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import { parseJson } from "../../spec/values/parse-scalar.js";
import type { RawValue, RawValues } from "./raw-values.js";

/** The values that the command's environment variables give. */
export function readEnvironment(spec: CommandSpec, env: Readonly<Record<string, string | undefined>>): RawValues {
  const rawValues = new Map<string, RawValue>();
  for (const input of spec.inputs) {
    const text = input.env === undefined ? undefined : env[input.env];
    if (text === undefined) continue;
    // `NAME= command` is how a shell user unsets a variable. Only plain text can really be empty.
    if (text === "" && !membersOf(input.type).some(({ kind }) => kind === "string")) continue;
    rawValues.set(input.name, splitVariable(input, text, `the environment variable ${input.env}`));
  }
  return rawValues;
}

/** A collection is JSON, or items between commas. */
function splitVariable({ type }: InputSpec, text: string, origin: string): RawValue {
  if (!takesManyWords(type)) return { kind: "words", words: [text], origin };
  try {
    if (/^\s*[[{]/.test(text)) return { kind: "data", data: parseJson(text), origin };
  } catch {
    // Such as the pattern [a-z]: an item, not JSON.
  }
  return {
    kind: "words",
    words: text.split(",").map((item) => (containsKind(type, "secret") ? item : item.trim())),
    origin,
  };
}
