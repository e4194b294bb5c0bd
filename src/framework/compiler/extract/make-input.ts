import { chooseQuestion } from "../../spec/inspect.js";
import { toKebabCase } from "../../spec/names.js";
import type { InputSpec, ValueType } from "../../spec/types.js";
import type { Declaration } from "./declarations.js";
import { Diagnostics } from "./diagnostics.js";
import { findTag, type ParamDoc } from "./doc-comment.js";
import { readConstraints } from "./read-constraints.js";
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
  declaration: Declaration,
  { key, type, required, paramDoc, options }: InputFacts,
): InputSpec {
  const { env, hidden, hooks, group, placeholder } = options;
  return {
    name: key.split(".").map(toKebabCase).join("."),
    key,
    type,
    question: chooseQuestion(type),
    required,
    description: paramDoc?.description || declaration.doc.description,
    aliases: (options.aliases ?? []).map((alias) => alias.replace(/^-+/, "").split(".").map(toKebabCase).join(".")),
    env,
    ...readConstraints(diagnosticsFor(scope, declaration, options), declaration, key, type, options),
    group,
    placeholder,
    ...readDefault(scope, declaration, type, paramDoc?.defaultText ?? findTag(declaration.doc, "defaultValue")?.text),
    deprecated: findTag(declaration.doc, "obsolete")?.text,
    hidden: hidden || undefined,
    hooks: hooks?.length ? hooks : undefined,
  };
}

/** The author cannot mend a library's tags, so a fault in one is passed over. */
export function diagnosticsFor(scope: Scope, { isFromLibrary }: Declaration, options?: ValueOptions): Diagnostics {
  return isFromLibrary && options?.location === undefined ? new Diagnostics() : scope.diagnostics;
}
