import { chooseQuestion, listTypes } from "../../spec/inspect.js";
import { toKebabCase } from "../../spec/names.js";
import type { InputSpec, ValueType } from "../../spec/types.js";
import { rulesOf } from "../../spec/values/kinds.js";
import type { Declaration } from "./declarations.js";
import { findTag, type ParamDoc } from "./doc-comment.js";
import { readDefault } from "./read-default.js";
import type { ValueOptions } from "./read-options.js";
import type { Scope } from "./scope.js";

export interface InputFacts {
  readonly key: string;
  readonly type: ValueType;
  readonly required: boolean;
  /** The `@param` that names it. */
  readonly paramDoc: ParamDoc | undefined;
  readonly options: ValueOptions;
}

/** Puts together one input's spec. Its short flag is given later, when all are known. */
export function makeInput(
  scope: Scope,
  slot: Declaration,
  { key, type, required, paramDoc, options }: InputFacts,
): InputSpec {
  const { env, minimum, maximum, hidden, hooks } = options;
  checkRange(scope, slot, key, type, options);
  return {
    name: key.split(".").map(toKebabCase).join("."),
    key,
    type,
    question: chooseQuestion(type),
    required,
    description: paramDoc?.description || slot.doc.description,
    aliases: (options.aliases ?? []).map((alias) => alias.replace(/^-+/, "").split(".").map(toKebabCase).join(".")),
    env,
    minimum,
    maximum,
    ...readDefault(scope, slot, type, paramDoc?.defaultText ?? findTag(slot.doc, "defaultValue")?.text),
    deprecated: findTag(slot.doc, "obsolete")?.text,
    hidden: hidden || undefined,
    hooks: hooks?.length ? hooks : undefined,
  };
}

function checkRange(
  { diagnostics }: Scope,
  slot: Declaration,
  key: string,
  type: ValueType,
  { minimum, maximum, place }: ValueOptions,
): void {
  if (minimum === undefined && maximum === undefined) return;
  if (!listTypes(type).some((inner) => inner.kind === "custom" || rulesOf(inner).holds === "number")) {
    diagnostics.error(
      place ?? slot.place,
      `"${key}" has a minimum or maximum but is not a number.`,
      "Check it with a validate function instead.",
    );
  } else if ((minimum ?? -Infinity) > (maximum ?? Infinity)) {
    diagnostics.error(place ?? slot.place, `The minimum of "${key}" is above its maximum.`, "Swap them.");
  }
}
