// Reads options, from a decorator's argument and from doc tags, into one shape.
import type { CommandOptions, ParameterOptions, SharedOptions } from "../../api/options.js";
import type { HookName } from "../../spec/types.js";
import { didYouMean } from "../../util/suggest.js";
import type { Diagnostics, SourceLocation } from "./diagnostics.js";
import { findTag, type Doc, type DocTag } from "./doc-comment.js";
import { reportMistypedTags } from "./doc-tags.js";
import { VALUE_OPTIONS, type OptionTable } from "./option-table.js";
import type { Scope } from "./scope.js";
import type { ts } from "./typescript.js";

export interface ValueOptions extends Omit<ParameterOptions, HookName> {
  readonly hooks?: readonly HookName[];
  readonly location?: SourceLocation;
}

/** The options of a command or of a shared class. An option that is a function is given as its node. */
export interface StaticOptions
  extends Omit<CommandOptions, "parameters" | "present" | "validate">, Pick<SharedOptions, "global"> {
  readonly parameters: ReadonlyMap<string, ValueOptions>;
  readonly present?: ts.Node;
  readonly validate?: ts.Node;
  /** Where each option is written. */
  readonly locations: ReadonlyMap<string, SourceLocation>;
}

/** Where the options of a command or a class are written. */
export interface OptionSource {
  /** The decorator's argument, whose options win over the tags. */
  readonly argument: ts.Expression | undefined;
  readonly doc: Doc;
  /** Whether a word names a parameter, or a property of one. */
  isValueName(word: string): boolean;
}

const HOOKS: readonly HookName[] = ["parse", "validate", "complete"];
/** On a class or a constructor, these mean something to TypeDoc, unless they name a parameter. */
const TYPEDOC_TAGS = ["group", "hidden", "alias"];
const WRITE_CONSTANT = "Write its value out, or in a const: the build reads source and never runs it.";

export function readOptions(scope: Scope, table: OptionTable, source: OptionSource): StaticOptions {
  const { diagnostics } = scope;
  reportMistypedTags(diagnostics, source.doc);
  const tagged: Record<string, unknown> = {};
  const parameters = new Map<string, ValueOptions>();
  const locations = new Map<string, SourceLocation>();
  for (const tag of source.doc.tags) {
    const [key = "", ...others] = tag.words;
    const namesValue = source.isValueName(key);
    // A word that is no parameter makes this JSDoc's `@requires module`.
    if (tag.name === "requires" && !namesValue && (others.length === 0 || /[:/]/.test(key))) continue;
    const own = findOption(table, tag);
    if (own !== undefined && !(tag.name === "group" && namesValue && others.length > 0)) {
      applyTag(diagnostics, table, tag, tagged);
      locations.set(own, tag.location);
    } else if (findOption(VALUE_OPTIONS, tag) !== undefined && (namesValue || !TYPEDOC_TAGS.includes(tag.name))) {
      const options = { ...parameters.get(key), location: tag.location };
      const line = tag.line.slice(key.length).replace(/^,?\s*/, "");
      applyTag(diagnostics, VALUE_OPTIONS, { ...tag, line }, options, "<parameter>");
      parameters.set(key, options);
    }
  }

  const entries = readEntries(scope, source.argument);
  for (const [key, value] of entries) locations.set(key, value);
  for (const [key, location] of readEntries(scope, entries.get("parameters"))) {
    const own = readEntries(scope, location);
    const hooks = HOOKS.filter((hook) => own.has(hook));
    parameters.set(key, { ...parameters.get(key), ...readConstants(scope, own, VALUE_OPTIONS), hooks, location });
  }
  const functions = { present: entries.get("present"), validate: entries.get("validate") };
  return { ...tagged, ...readConstants(scope, entries, table), ...functions, parameters, locations };
}

/** The options in the doc comment of a property or a parameter itself. */
export function readValueTags(diagnostics: Diagnostics, doc: Doc): ValueOptions {
  reportMistypedTags(diagnostics, doc);
  const options = findTag(doc, "internal") ? { hidden: true } : {};
  for (const tag of doc.tags) applyTag(diagnostics, VALUE_OPTIONS, tag, options);
  return options;
}

function findOption(table: OptionTable, { name }: DocTag): string | undefined {
  return Object.keys(table).find((key) => table[key]?.tag?.name === name);
}

/** @param subject - What must stand between the tag and its value. */
function applyTag(
  diagnostics: Diagnostics,
  table: OptionTable,
  tag: DocTag,
  options: Record<string, unknown>,
  subject = "",
): void {
  const key = findOption(table, tag) ?? "";
  const { shape, tag: syntax } = table[key] ?? {};
  if (shape === undefined || syntax === undefined) return;
  const value = syntax.read(tag.line);
  const earlier = options[key];
  if (shape.fits(value)) options[key] = Array.isArray(earlier) ? earlier.concat(value) : value;
  else
    diagnostics.error(
      tag.location,
      tag.line === "" ? `@${tag.name} lacks its value.` : `@${tag.name} cannot take "${tag.line}".`,
      `Write ${[`@${tag.name}`, subject, syntax.usage].filter(Boolean).join(" ")}.`,
    );
}

function readEntries({ constants, diagnostics }: Scope, node: ts.Node | undefined): ReadonlyMap<string, ts.Node> {
  const entries = node && constants.entriesOf(node);
  if (node && !entries)
    diagnostics.error(
      node,
      "These options are not an object literal.",
      "Write them out, or in a const: the build reads source and never runs it.",
    );
  return entries ?? new Map();
}

function readConstants(
  { constants, diagnostics }: Scope,
  entries: ReadonlyMap<string, ts.Node>,
  table: OptionTable,
): object {
  const known = Object.keys(table);
  const read: Record<string, unknown> = {};
  for (const [key, node] of entries) {
    if (!known.includes(key)) {
      const fix = didYouMean(key, known).trim() || `The options are ${known.join(", ")}.`;
      diagnostics.error(node, `There is no option "${key}".`, fix);
    }
    const shape = table[key]?.shape;
    if (shape === undefined) continue;
    const value = constants.evaluate(node);
    if (shape.fits(value)) read[key] = value;
    else diagnostics.error(node, `The option "${key}" is not a constant ${shape.name}.`, WRITE_CONSTANT);
  }
  return read;
}
