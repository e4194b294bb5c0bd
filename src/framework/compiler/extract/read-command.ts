// Makes the spec of one command.
import { flattenArgument } from "../../spec/arguments.js";
import { toKebabCase } from "../../spec/names.js";
import { SPEC_VERSION, type ArgumentSpec, type CallSpec, type ClassSpec, type CommandSpec } from "../../spec/types.js";
import { findLowestVersion } from "../../spec/version.js";
import { assignShortFlags, choosePositionals, listOptionalPositionals } from "./assign-flags.js";
import { checkConfirmation, checkDescriptions, checkOptionKeys, checkParamDocs } from "./check-references.js";
import { hasValueNamed, listParameterDeclarations } from "./declarations.js";
import type { SourceLocation } from "./diagnostics.js";
import { dropType, filterTags, findTag, NO_DOC, readParamDocs, toPlainText, type Doc } from "./doc-comment.js";
import { nameSource } from "./exports.js";
import type { DeclaredInput } from "./make-input.js";
import { mapInputs } from "./map-inputs.js";
import { nameFlags } from "./name-flags.js";
import { splitSummary, toCommandWords } from "./naming.js";
import { COMMAND_OPTIONS } from "./option-table.js";
import type { ClassReader, CommandClasses, DeclaredClass } from "./read-classes.js";
import { readExamples, type DeclaredExample } from "./read-examples.js";
import { readOptions, type StaticOptions } from "./read-options.js";
import { ParameterReader } from "./read-parameters.js";
import { nameVariable, type Settings } from "./read-settings.js";
import { resolveRelations } from "./relations.js";
import type { FoundCommand, Scope } from "./scope.js";
import type { TypeFault } from "./type-faults.js";
import { ts } from "./typescript.js";

export interface DeclaredCommand {
  readonly spec: CommandSpec;
  readonly location: SourceLocation;
  readonly examples: readonly DeclaredExample[];
  /** The values that cannot be flags. They are not yet reported. */
  readonly faults: readonly TypeFault[];
}

/** What all the commands of a package have in common. */
export interface PackageContext {
  /** The program's name, by which an example's command line is known. */
  readonly bin: string;
  readonly settings: Settings;
  readonly classes: ClassReader;
}

export function readCommand(
  scope: Scope,
  found: FoundCommand,
  { bin, settings, classes }: PackageContext,
): DeclaredCommand {
  const { doc, nameNode } = found;
  // In code that was not written for mytool, a tag such as `@alias` means something else. A warning is still heeded.
  const ownDoc = scope.isLenient ? { ...NO_DOC, tags: filterTags(doc, "destructive") } : doc;
  const parameters = listParameterDeclarations(scope, found.signature, nameNode);
  const isValueName = (word: string): boolean => hasValueNamed(scope.checker, parameters, word);
  const options = readOptions(scope, COMMAND_OPTIONS, { argument: found.options, doc: ownDoc, isValueName });
  const paramDocs = readParamDocs(doc);
  const reader = new ParameterReader(scope, { options, paramDocs, findShared: classes.findShared });
  const args = reader.read(parameters);
  const present = readPresent(scope, reader, options);
  const used = classes.listFor(present ? [...args, present] : args, found.owner);

  const declared = [...reader.inputs, ...listClassInputs(used)];
  const inputs = nameFlags(scope, declared);
  const names = new Map(inputs.map(({ id, input }) => [id, input.name]));
  const relations = resolveRelations(scope, declared, names);
  const style = options.style ?? settings.style;
  const positionals = choosePositionals(scope, inputs, options, nameNode);
  const letters = assignShortFlags(
    scope,
    inputs,
    positionals,
    style,
    used.needed.map(({ name }) => name),
  );
  const unless = checkConfirmation(scope, inputs, options, nameNode);
  const text = describeCommand(doc);
  if (!scope.isLenient) {
    checkParamDocs(scope, paramDocs, parameters, reader.knownKeys);
    checkOptionKeys(scope, options, reader, nameNode);
    checkDescriptions(scope, found, text.summary, inputs);
  }
  const examples = filterTags(ownDoc, "example").flatMap((tag) => readExamples(tag, bin));
  const resolve = (argument: ArgumentSpec): ArgumentSpec =>
    mapInputs(argument, (part) => {
      const name = names.get(part.name);
      return name === undefined ? { kind: "omitted" } : { ...part, name };
    });
  const findVariable = (each: DeclaredInput): string | undefined =>
    each.input.env ??
    (settings.envPrefix && !positionals.includes(each) ? nameVariable(settings.envPrefix, each.input.name) : undefined);

  const spec: CommandSpec = {
    version: SPEC_VERSION,
    ...nameCommand(scope, found, options),
    ...text,
    examples: examples.map(({ caption, lines }) => ({ caption, lines })),
    hidden: options.hidden || undefined,
    group: options.group,
    keywords: options.keywords,
    readOnly: options.readOnly || undefined,
    builtIn: options.builtIn,
    configName: settings.config,
    dotenv: settings.dotenv || undefined,
    style,
    passThrough: options.passThrough || undefined,
    // Nothing is known of the effects of a function that is not annotated.
    writes: options.writes || Boolean(options.destructive) || scope.isLenient || undefined,
    destructive: options.destructive ? { unless } : undefined,
    inputs: inputs.map((each) => ({
      ...each.input,
      env: findVariable(each),
      ...relations.get(each.id),
      ...letters.get(each),
    })),
    positionals: [...positionals, ...(scope.isLenient ? listOptionalPositionals(inputs, positionals) : [])].map(
      ({ input }) => input.name,
    ),
    call: {
      source: nameSource(scope, found.file),
      ...found.target,
      arguments: args.map(resolve),
      ...describeClasses(used, resolve),
      validates: options.validate && true,
      present: present && resolve(present),
    },
  };
  if (spec.readOnly && spec.writes)
    scope.diagnostics.error(
      options.locations.get("readOnly") ?? nameNode,
      `"${spec.id}" is marked as read-only, and also as a command that writes.`,
      "Remove one of the two.",
    );
  return { spec: { ...spec, version: findLowestVersion(spec) }, location: nameNode, examples, faults: reader.faults };
}

/** A command that does not need a global class has its flags, but requires none of them. */
function listClassInputs({ owner, needed, unneeded }: CommandClasses): DeclaredInput[] {
  const optional = unneeded
    .flatMap(({ inputs }) => inputs)
    .map((each) => ({ ...each, input: { ...each.input, required: false } }));
  return [...new Set([...(owner?.inputs ?? []), ...needed.flatMap(({ inputs }) => inputs)]), ...optional];
}

/** A class that takes nothing and wraps nothing is left out, so that an older mytool can run the command. */
function describeClasses(
  { owner, needed, unneeded }: CommandClasses,
  resolve: (argument: ArgumentSpec) => ArgumentSpec,
): Pick<CallSpec, "owner" | "shared"> {
  const describe = ({ arguments: args, around }: DeclaredClass): ClassSpec => ({
    arguments: args.map(resolve),
    around,
  });
  const isNeeded = (part: ArgumentSpec): boolean => (part.kind === "object" ? part.required : part.kind !== "omitted");
  const own = owner && describe(owner);
  const shared = [...needed, ...unneeded].flatMap((each) =>
    each.exported ? { id: each.name, ...each.exported, ...describe(each) } : [],
  );
  return {
    owner: own && (own.around.length > 0 || own.arguments.flatMap(flattenArgument).some(isNeeded)) ? own : undefined,
    shared: shared.length > 0 ? shared : undefined,
  };
}

function describeCommand(doc: Doc): Pick<CommandSpec, "summary" | "remarks" | "returns" | "deprecated"> {
  const paragraphs = [doc.description, ...filterTags(doc, "note").map(({ text }) => text)];
  const { summary, rest } = splitSummary(paragraphs.filter(Boolean).join("\n\n"));
  const returns = findTag(doc, "result");
  return {
    summary,
    remarks: rest || undefined,
    returns: (returns && toPlainText(dropType(returns.raw).replace(/^-\s+/, ""))) || undefined,
    deprecated: findTag(doc, "obsolete")?.text,
  };
}

function nameCommand(
  scope: Scope,
  { name, topic, nameNode }: FoundCommand,
  options: StaticOptions,
): Pick<CommandSpec, "id" | "aliases" | "main"> {
  const location = (options.name && options.locations.get("name")) || nameNode;
  const words = [...topic, ...toCommandWords(scope, options.name || toKebabCase(name), location)];
  const toAlias = (alias: string): string =>
    [...words.slice(0, -1), ...toCommandWords(scope, alias, options.locations.get("aliases") ?? nameNode)].join(" ");
  // A main command in a topic has no word of its own. At the top it keeps one, by which a host program calls it.
  const id = (options.main && words.length > 1 ? words.slice(0, -1) : words).join(" ");
  const aliases = [...new Set(options.aliases?.map(toAlias))].filter((alias) => alias !== id);
  return { id, aliases, main: (options.main && words.length === 1) || undefined };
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
