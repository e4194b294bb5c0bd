// Reports a `@param` or an option that names a value which the function does not have, and a missing description.
import { findOwnYes } from "../../spec/global-flags.js";
import { allowsBoolean } from "../../spec/inspect.js";
import { didYouMean } from "../../util/suggest.js";
import type { Declaration } from "./declarations.js";
import type { Diagnostics, SourceLocation } from "./diagnostics.js";
import type { ParamDoc } from "./doc-comment.js";
import type { DeclaredInput } from "./make-input.js";
import type { StaticOptions } from "./read-options.js";
import type { ParameterReader } from "./read-parameters.js";
import type { FoundCommand, Scope } from "./scope.js";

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

export function checkOptionKeys(
  { diagnostics }: Scope,
  options: StaticOptions,
  { knownKeys, inputs, faults }: ParameterReader,
  fallback: SourceLocation,
): void {
  const inputKeys = [...inputs.map(({ input }) => input.key), ...faults.map(({ key }) => key)];
  const check = (
    option: string,
    key: string,
    known: readonly string[],
    location = options.locations.get(option) ?? fallback,
  ): void => {
    if (!known.includes(key)) reportUnknownKey(diagnostics, location, option, key, known);
  };
  for (const key of options.skip ?? []) check("skip", key, [...knownKeys]);
  for (const key of options.positional ?? []) check("positional", key, inputKeys);
  for (const [key, { location }] of options.parameters) check("parameters", key, inputKeys, location);
}

/**
 * What lets a destructive command run unasked must be a boolean, or no script could run it.
 *
 * @returns The name of the input that `unless` means, which may be a shared one.
 */
export function checkConfirmation(
  { diagnostics }: Scope,
  declared: readonly DeclaredInput[],
  { destructive, locations }: StaticOptions,
  fallback: SourceLocation,
): string | undefined {
  if (!destructive) return undefined;
  const location = locations.get("destructive") ?? fallback;
  const inputs = declared.map(({ input }) => input);
  const unless = inputs.find(({ key }) => destructive !== true && key === destructive.unless);
  if (destructive !== true && unless === undefined)
    reportUnknownKey(
      diagnostics,
      location,
      "destructive",
      destructive.unless,
      inputs.map(({ key }) => key),
    );
  for (const input of [findOwnYes(inputs), unless]) {
    if (input === undefined || allowsBoolean(input.type, true)) continue;
    diagnostics.error(
      location,
      `"${input.key}" would let this command run without asking, but is not a boolean.`,
      input === unless ? "Name a boolean." : "Rename it, so that --yes can confirm.",
    );
  }
  return unless?.name;
}

function reportUnknownKey(
  diagnostics: Diagnostics,
  location: SourceLocation,
  option: string,
  key: string,
  known: readonly string[],
): void {
  const fix =
    didYouMean(key, known).trim() || `Name one of: ${known.filter(Boolean).join(", ") || "(there are none)"}.`;
  diagnostics.error(location, `The ${option} option names "${key}", which is not a value of this command.`, fix);
}

export function checkDescriptions(
  { diagnostics }: Scope,
  { name, nameNode }: FoundCommand,
  summary: string,
  inputs: readonly DeclaredInput[],
): void {
  if (summary === "")
    diagnostics.warn(
      nameNode,
      `"${name}" has no description.`,
      "Start its doc comment with a sentence that says what it does.",
    );
  for (const { input, declaration, options, isParameter, whole } of inputs) {
    if (input.description !== "" || declaration.isFromLibrary || options.hidden || whole) continue;
    const key = isParameter ? (declaration.name ?? input.key) : input.key;
    const fix = isParameter ? `Add "@param ${key} - ..." to the doc comment.` : "Put a doc comment on the property.";
    diagnostics.warn(declaration.location, `"${key}" has no description.`, fix);
  }
}
