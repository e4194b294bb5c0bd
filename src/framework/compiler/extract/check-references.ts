// Reports a `@param` or an option that names a value which the function does not have.
import { findOwnYes } from "../../spec/global-flags.js";
import { allowsBoolean } from "../../spec/inspect.js";
import { didYouMean } from "../../util/suggest.js";
import type { Declaration } from "./declarations.js";
import type { SourceLocation } from "./diagnostics.js";
import type { ParamDoc } from "./doc-comment.js";
import type { StaticOptions } from "./read-options.js";
import type { DeclaredInput } from "./read-parameters.js";
import type { Scope } from "./scope.js";

/** A destructured parameter has no name, so its `@param` uses one like these. */
const USUAL_NAMES =
  /^(\w*options?|opts|params?|parameters|args|config|settings|props|flags|(root|param)\d|__namedParameters|_)$/i;

export function checkParamDocs(
  { diagnostics }: Scope,
  docs: readonly ParamDoc[],
  declarations: readonly Declaration[],
  keys: ReadonlySet<string>,
): void {
  const names = declarations.flatMap(({ name }) => name ?? []);
  const hasUnnamed = names.length < declarations.length;
  const roots = [...new Set(docs.map(({ name }) => name.split(/[.[]/)[0] ?? ""))];
  for (const { name, location } of docs) {
    const [root = "", ...path] = name.split(".");
    const isObjectName =
      hasUnnamed && (USUAL_NAMES.test(root) || docs.some((other) => other.name.startsWith(`${root}.`)));
    const isKnownRoot = names.includes(root) || isObjectName;
    if (
      keys.has(name) ||
      name === "this" ||
      declarations.some(({ restName }) => restName === name) ||
      names.includes(name.split("[")[0] ?? "") ||
      (isKnownRoot && (path.length === 0 || keys.has(path.join("."))))
    )
      continue;
    const suggestion = didYouMean(path.at(-1) ?? root, keys).trim();
    const mayNameObject =
      path.length === 0 &&
      suggestion === "" &&
      roots.indexOf(root) < declarations.length &&
      declarations[roots.indexOf(root)]?.name === undefined;
    const cause = `@param ${name} names no parameter.`;
    if (mayNameObject)
      diagnostics.warn(location, cause, 'Remove it or, if it is for the destructured parameter, call it "options".');
    else
      diagnostics.error(
        location,
        cause,
        suggestion || `Remove it, or name one of: ${[...keys].filter(Boolean).join(", ") || "(there are none)"}.`,
      );
  }
}

/**
 * @param keys - Every parameter and property.
 * @param inputKeys - Those of them that the user can give.
 */
export function checkOptionKeys(
  { diagnostics }: Scope,
  options: StaticOptions,
  keys: ReadonlySet<string>,
  inputKeys: readonly string[],
  fallback: SourceLocation,
): void {
  const check = (
    option: string,
    key: string,
    known: readonly string[],
    location = options.locations.get(option) ?? fallback,
  ): void => {
    if (known.includes(key)) return;
    const fix =
      didYouMean(key, known).trim() || `Name one of: ${known.filter(Boolean).join(", ") || "(there are none)"}.`;
    diagnostics.error(location, `The ${option} option names "${key}", which is not a value of this command.`, fix);
  };
  for (const key of options.skip ?? []) check("skip", key, [...keys]);
  for (const key of options.positional ?? []) check("positional", key, inputKeys);
  for (const [key, { location }] of options.parameters) check("parameters", key, inputKeys, location);
  if (typeof options.destructive === "object") check("destructive", options.destructive.unless, inputKeys);
}

/** What lets a destructive command run unasked must be a boolean, or no script could run it. */
export function checkConfirmation(
  { diagnostics }: Scope,
  declaredInputs: readonly DeclaredInput[],
  { destructive, locations }: StaticOptions,
  fallback: SourceLocation,
): void {
  if (!destructive) return;
  const inputs = declaredInputs.map(({ input }) => input);
  const unless = inputs.find(({ key }) => typeof destructive === "object" && key === destructive.unless);
  for (const input of [findOwnYes(inputs), unless]) {
    if (input === undefined || allowsBoolean(input.type, true)) continue;
    diagnostics.error(
      locations.get("destructive") ?? fallback,
      `"${input.key}" would let this command run without asking, but is not a boolean.`,
      input === unless ? "Name a boolean." : "Rename it, so that --yes can confirm.",
    );
  }
}
