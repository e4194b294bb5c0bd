import { ts } from "ts-morph";
import { toKebabCase } from "../../spec/names.js";
import { SPEC_VERSION, type ArgumentSpec, type CommandSpec } from "../../spec/types.js";
import { findLowestVersion } from "../../spec/version.js";
import { assignShortFlags, checkFlagNames, choosePositionals } from "./assign-flags.js";
import { checkConfirmation, checkOptionKeys, checkParamDocs } from "./check-references.js";
import { hasValueNamed, listParameterDeclarations } from "./declarations.js";
import type { SourceLocation } from "./diagnostics.js";
import { dropType, filterTags, findTag, readParamDocs, toPlainText } from "./doc-comment.js";
import { splitSummary, toCommandWords } from "./naming.js";
import { COMMAND_OPTIONS } from "./option-table.js";
import { readExamples, type DeclaredExample } from "./read-examples.js";
import { readOptions, type StaticOptions } from "./read-options.js";
import { ParameterReader } from "./read-parameters.js";
import { resolveRelations } from "./relations.js";
import type { FoundCommand, Scope } from "./scope.js";

export interface DeclaredCommand {
  readonly spec: CommandSpec;
  readonly location: SourceLocation;
  readonly examples: readonly DeclaredExample[];
}

/**
 * Makes the spec of one command.
 *
 * @param source - Its file, from the project's folder.
 * @param bin - The program's name, by which an example's command line is known.
 */
export function readCommand(scope: Scope, found: FoundCommand, source: string, bin: string): DeclaredCommand {
  const { doc, nameNode } = found;
  const declarations = listParameterDeclarations(scope, found.signature, nameNode);
  const isValueName = (word: string): boolean => hasValueNamed(scope.checker, declarations, word);
  const options = readOptions(scope, COMMAND_OPTIONS, { argument: found.options, doc, isValueName });
  const paramDocs = readParamDocs(doc);
  const reader = new ParameterReader(scope, options, paramDocs);
  const parameters = reader.read(declarations);
  const present = readPresent(scope, reader, options);
  const { declaredInputs, knownKeys } = reader;

  checkParamDocs(scope, paramDocs, declarations, knownKeys);
  checkOptionKeys(
    scope,
    options,
    knownKeys,
    declaredInputs.map(({ input }) => input.key),
    nameNode,
  );
  checkFlagNames(scope, declaredInputs);
  checkConfirmation(scope, declaredInputs, options, nameNode);
  const positionals = choosePositionals(scope, declaredInputs, options, nameNode);
  const relations = resolveRelations(scope, declaredInputs);
  const shorts = assignShortFlags(scope, declaredInputs, positionals, options.style);

  const { summary, rest } = splitSummary(
    [doc.description, ...filterTags(doc, "note").map(({ text }) => text)].filter(Boolean).join("\n\n"),
  );
  if (summary === "")
    scope.diagnostics.warn(
      nameNode,
      `"${found.name}" has no description.`,
      "Start its doc comment with a sentence that says what it does.",
    );
  const examples = filterTags(doc, "example").flatMap((tag) => readExamples(tag, bin));
  const returns = findTag(doc, "result");
  const { destructive } = options;
  const unless =
    typeof destructive === "object"
      ? declaredInputs.find(({ input }) => input.key === destructive.unless)?.input.name
      : undefined;

  const spec: CommandSpec = {
    version: SPEC_VERSION,
    ...nameCommand(scope, found, options),
    summary,
    remarks: rest || undefined,
    returns: (returns && toPlainText(dropType(returns.raw).replace(/^-\s+/, ""))) || undefined,
    deprecated: findTag(doc, "obsolete")?.text,
    examples: examples.map(({ caption, lines }) => ({ caption, lines })),
    hidden: options.hidden || undefined,
    group: options.group,
    keywords: options.keywords,
    readOnly: options.readOnly || undefined,
    builtIn: options.builtIn,
    style: options.style,
    passThrough: options.passThrough || undefined,
    writes: options.writes || Boolean(destructive) || undefined,
    destructive: destructive ? { unless } : undefined,
    inputs: declaredInputs.map((declared) => ({
      ...declared.input,
      ...relations.get(declared),
      short: shorts.get(declared),
    })),
    positionals: positionals.map(({ input }) => input.name),
    call: { source, ...found.target, arguments: parameters, validates: options.validate && true, present },
  };
  return { spec: { ...spec, version: findLowestVersion(spec) }, location: nameNode, examples };
}

function nameCommand(
  scope: Scope,
  { name, topic, nameNode }: FoundCommand,
  options: StaticOptions,
): Pick<CommandSpec, "id" | "aliases" | "main"> {
  const words = [
    ...topic,
    ...toCommandWords(
      scope,
      options.name || toKebabCase(name),
      (options.name && options.locations.get("name")) || nameNode,
    ),
  ];
  const toAlias = (alias: string): string =>
    [...words.slice(0, -1), ...toCommandWords(scope, alias, options.locations.get("aliases") ?? nameNode)].join(" ");
  // A main command in a topic has no word of its own. At the top it keeps one, by which a host program calls it.
  const id = (options.main && words.length > 1 ? words.slice(0, -1) : words).join(" ");
  return {
    id,
    aliases: [...new Set(options.aliases?.map(toAlias))].filter((alias) => alias !== id),
    main: (options.main && words.length === 1) || undefined,
  };
}

/** The flags in the third parameter of the `present` function. */
function readPresent(scope: Scope, reader: ParameterReader, { present }: StaticOptions): ArgumentSpec | undefined {
  if (present === undefined) return undefined;
  const [signature] = scope.checker
    .getTypeAtLocation(ts.isShorthandPropertyAssignment(present) ? present.name : present)
    .getCallSignatures();
  const flags = signature ? listParameterDeclarations(scope, signature, present).slice(2, 3) : [];
  return reader.read(flags)[0] ?? { kind: "omitted" };
}
