// The wording and the order that help, the prompts, the form, the generated docs and the oclif manifest share.
// The form's page imports this, so it uses nothing of Node.
import { flattenArgument, listInputNames, listMembersWith, listUnions } from "../../spec/arguments.js";
import {
  allowsBoolean,
  findInput,
  isRepeatable,
  labelInput,
  listShapes,
  membersOf,
  takesNoValue,
} from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec, InputSpec, UnionArgument, UnionMember, ValueType } from "../../spec/types.js";
import { formatBound, toWords } from "../../spec/values/convert.js";
import { labelType } from "../../spec/values/kinds.js";
import { countOf } from "../../util/units.js";

/** A longer type goes in the notes, where it can wrap. */
const MAX_LABEL_LENGTH = 40;

type FlagFacts = Pick<InputSpec, "name" | "short" | "type"> & Partial<InputSpec>;

/** Inputs that are listed under one heading. */
export interface InputGroup {
  readonly title: string;
  /** Whether it is the first group, of the positional, required and ungrouped inputs. */
  readonly isCommon: boolean;
  readonly inputs: readonly InputSpec[];
  /** Set where the inputs are the flags of a union of objects. */
  readonly union?: UnionArgument;
}

/**
 * Every visible input, once. The common ones come first, then each union, the author's groups in the order of the
 * source, and last the flags of constructors.
 */
export function groupInputs(spec: CommandSpec): InputGroup[] {
  const unions = listUnions(spec);
  const rank = (input: InputSpec): number =>
    spec.positionals.includes(input.name)
      ? spec.positionals.indexOf(input.name) - spec.positionals.length
      : Number(!input.required) + Number(input.deprecated !== undefined);
  const groups = new Map<UnionArgument | string, InputGroup & { inputs: InputSpec[]; order: number }>();
  for (const input of spec.inputs.filter(({ hidden }) => !hidden)) {
    const union = unions.find((one) => listInputNames(one).includes(input.name));
    const whole = union && findInput(spec, union.whole);
    const isFirst = input.required || spec.positionals.includes(input.name);
    const [order, title] = whole
      ? [1, whole.group ?? input.group ?? capitalize(whole.name.replace(/[-.]/g, " "))]
      : isFirst || (input.group === undefined && !input.fromConstructor) || input.group === "Options"
        ? [0, "Options"]
        : [input.fromConstructor ? 3 : 2, input.group ?? "Shared options"];
    const group = groups.get(union ?? title) ?? { title, isCommon: order === 0, inputs: [], union, order };
    group.inputs.push(input);
    groups.set(union ?? title, group);
  }
  return [...groups.values()]
    .sort((a, b) => a.order - b.order)
    .map(({ order: _order, inputs, ...group }) => ({ ...group, inputs: inputs.sort((a, b) => rank(a) - rank(b)) }));
}

/** What follows the command's name: `<city> [boxes] --key <string> [options]`. */
export function formatUsage(spec: CommandSpec): string {
  return listUsageParts(spec).join(" ");
}

/** The parts of the usage line, between which it may break. */
export function listUsageParts(spec: CommandSpec): string[] {
  const unions = listUnions(spec);
  const positionals = spec.positionals.filter((name) => !unions.some(({ whole }) => whole === name));
  const flags = spec.inputs.filter(({ name, hidden }) => !spec.positionals.includes(name) && !hidden);
  const required = flags.filter((input) => input.required);
  const roots = [...(spec.call.owner?.arguments ?? []), ...spec.call.arguments];
  const alternatives = roots.flatMap(listRequiredUnions).flatMap((union) => formatAlternatives(spec, union, false));
  return [
    ...positionals.map((name) => formatPositional(findInput(spec, name))),
    ...required.map((input) => `--${input.name}${formatPlaceholder(input, spec.style)}`),
    ...alternatives,
    ...(flags.length > required.length ? ["[options]"] : []),
  ];
}

function listRequiredUnions(argument: ArgumentSpec): UnionArgument[] {
  if (!("required" in argument) || !argument.required) return [];
  if (argument.kind === "schema") return listRequiredUnions(argument.value);
  if (argument.kind === "object") return argument.fields.flatMap(({ value }) => listRequiredUnions(value));
  return argument.kind === "union" ? [argument] : [];
}

/** `(--url <url>`, `| --file <file>)`: one part for each member. */
function formatAlternatives(spec: CommandSpec, union: UnionArgument, showsOptional: boolean): string[] {
  const members = union.members.map((member) => listMemberFlags(spec, union, member, showsOptional).join(" "));
  const shown = members.filter(Boolean);
  const [open, close] = union.required && shown.length === members.length ? "()" : "[]";
  return shown.map((flags, index) => `${index === 0 ? open : "| "}${flags}${index === shown.length - 1 ? close : ""}`);
}

/** The flags that make one member of a union, the selector first: `--kind s3`, `--bucket <string>`, `[--acl <string>]`. */
export function listMemberFlags(
  spec: CommandSpec,
  union: UnionArgument,
  member: UnionMember,
  showsOptional = true,
): string[] {
  const list = (argument: ArgumentSpec, isInsideRequired: boolean): string[] => {
    const isRequired = isInsideRequired && "required" in argument && argument.required;
    if (!isRequired && !showsOptional) return [];
    if (argument.kind === "schema") return list(argument.value, isRequired);
    if (argument.kind === "object") return argument.fields.flatMap(({ value }) => list(value, isRequired));
    if (argument.kind === "union") return formatAlternatives(spec, argument, showsOptional);
    if (argument.kind !== "input" || argument.name === union.selector) return [];
    const input = findInput(spec, argument.name);
    const flag = `--${input.name}${formatPlaceholder({ ...input, type: argument.type ?? input.type }, spec.style)}`;
    return input.hidden ? [] : [isRequired && !argument.fallback ? flag : `[${flag}]`];
  };
  return [...(union.selector === undefined ? [] : [labelMember(spec, union, member)]), ...list(member.value, true)];
}

/** A member's short name: `--kind s3` or, in a union with no selector, the flags that tell it from the others. */
export function labelMember(spec: CommandSpec, union: UnionArgument, member: UnionMember): string {
  if (union.selector !== undefined) {
    const { name, type } = findInput(spec, union.selector);
    const words = (member.when ?? []).flatMap((value) => toWords(type, value)).join("|");
    if (takesNoValue(type) && /^(true|false)$/.test(words)) return words === "true" ? `--${name}` : `--no-${name}`;
    return `--${name} ${words}`;
  }
  const parts = flattenArgument(member.value).filter((part) => part.kind === "input");
  const own = parts.filter(({ name }) => listMembersWith(union, name).length < union.members.length);
  const shown = [own.filter(({ required }) => required), own, parts].find(({ length }) => length > 0) ?? [];
  return shown.map(({ name }) => `--${name}`).join(" and ") || "no flag";
}

export function formatPositional({ name, type, required, placeholder }: InputSpec): string {
  const label = placeholder === undefined ? name : stripBrackets(placeholder);
  const dots = isRepeatable(type) ? "..." : "";
  return required ? `<${label}>${dots}` : `[${label}${dots}]`;
}

/** What follows a flag's name, such as ` <integer>`. In the GNU style an optional value must be attached. */
export function formatPlaceholder({ type, placeholder }: FlagFacts, style?: CommandSpec["style"]): string {
  if (takesNoValue(type)) return "";
  const fallback = type.kind === "map" ? "key=value" : "value";
  const label =
    placeholder !== undefined ? stripBrackets(placeholder) : hasShortLabel(type) ? labelType(type) : fallback;
  if (!allowsBoolean(type, true)) return ` <${label}>${isRepeatable(type) ? "..." : ""}`;
  // The flag alone says "true".
  const optional = label.replace(/^true\||\|true$/, "");
  return style === "gnu" ? `[=${optional}]` : ` [${optional}]`;
}

function stripBrackets(placeholder: string): string {
  return placeholder.replace(/^<([^<>]*)>$/, "$1");
}

/** A label that mixes collections with other types does not show which alternative belongs to which. */
function hasShortLabel(type: ValueType): boolean {
  const isMixed = (inner: ValueType): boolean =>
    inner.kind === "union" ? inner.members.some(isRepeatable) : inner.kind === "map" && isMixed(inner.value);
  return !isMixed(type) && labelType(type).length <= MAX_LABEL_LENGTH;
}

/** A type as a phrase, such as `number or boolean, alone or as key=value`. */
export function describeType(type: ValueType): string {
  if (type.kind === "stream") return `${type.item === undefined ? "file" : "file of items"}, or a pipe`;
  if (hasShortLabel(type)) return labelType(type);
  const describeAll = (types: readonly ValueType[]): string =>
    joinAlternatives(
      types.flatMap(membersOf).flatMap((one) => {
        if (one.kind === "choice") return one.choices.map(({ word }) => word || '""');
        return isRepeatable(one) ? `(${describeType(one)})` : labelType(one);
      }),
    );
  const single = describeAll(membersOf(type).filter((member) => !isRepeatable(member)));
  const collections = membersOf(type).flatMap((member) => {
    if (member.kind !== "list" && member.kind !== "map") return [];
    const inner = describeAll([member.kind === "list" ? member.item : member.value]);
    if (member.kind === "list") return inner === single ? "once or repeated" : `one or more of ${inner}`;
    const keys = member.key.kind === "string" ? "" : `, the key being ${describeAll([member.key])}`;
    return (inner === single ? "alone or as key=value" : `key=value, the value being ${inner}`) + keys;
  });
  const phrases = collections.map((phrase, index) =>
    (single !== "" || index > 0) && !/^(once|alone) /.test(phrase) ? `or ${phrase}` : phrase,
  );
  return [single, ...phrases].filter(Boolean).join(", ");
}

function joinAlternatives(words: readonly string[]): string {
  const unique = [...new Set(words)];
  return unique.length < 2 ? unique.join("") : `${unique.slice(0, -1).join(", ")} or ${unique.at(-1)}`;
}

/** `-b, --boxes <integer>`. A switch that is not simply off by default shows its `--no-` form too. */
export function formatFlag(input: FlagFacts, style?: CommandSpec["style"]): string {
  const short = input.short === undefined ? "" : `-${input.short}, `;
  return `${short}--${input.name}${formatPlaceholder(input, style)}${needsNegation(input) ? `, --no-${input.name}` : ""}`;
}

/** Whether a user would ever need the flag's `--no-` form. */
export function needsNegation(input: FlagFacts): boolean {
  const isOffByDefault = (input.default?.[0] ?? input.defaultText ?? "false") === "false";
  return allowsBoolean(input.type, false) && (input.required === true || !isOffByDefault);
}

/** The default as the user would type it. Undefined when there is none worth showing. */
export function formatDefault(input: InputSpec): string | undefined {
  if (input.defaultText !== undefined) return input.defaultText;
  if (input.default === undefined || input.default.length === 0) return undefined;
  if (takesNoValue(input.type) && /^(false|0)$/.test(input.default[0] ?? "")) return undefined;
  return input.default
    .map((word) => (word.trim() === word && word !== "" ? word : JSON.stringify(word)))
    .join(input.type.kind === "tuple" ? "," : ", ");
}

/** Short facts about an input, such as `default: 1` and `env: BOXES`. */
export function listNotes(spec: CommandSpec, input: InputSpec): string[] {
  const { type, env, aliases, short, leadingShort, placeholder } = input;
  const isPositional = spec.positionals.includes(input.name);
  const isTypeElsewhere =
    placeholder === undefined
      ? takesNoValue(type) || (hasShortLabel(type) && type.kind !== "stream")
      : labelType(type) === "string";
  const fallback = formatDefault(input);
  const otherNames = [
    ...(isPositional && short ? [`-${short}`] : []),
    ...aliases.map((alias) => `--${alias}`),
    ...(leadingShort === undefined ? [] : [`-${leadingShort} before the command`]),
  ];
  return [
    ((isPositional && placeholder === undefined) || !isTypeElsewhere) && describeType(type),
    type.kind === "count" && "repeatable",
    !isPositional && input.required && "required",
    ...listLimits(input),
    ...listRelations(spec, input),
    fallback !== undefined && `default: ${fallback}`,
    env !== undefined && `env: ${env}`,
    otherNames.length > 0 && `also: ${otherNames.join(", ")}`,
  ].filter((note) => note !== false);
}

/** What a value must be, beyond its type: `1 to 10`, `must exist`. */
export function listLimits(input: InputSpec): string[] {
  const { type, minLength, maxLength, pattern } = input;
  const [minimum, maximum, above, below] = [
    input.minimum,
    input.maximum,
    input.exclusiveMinimum,
    input.exclusiveMaximum,
  ].map((bound) => (bound === undefined ? undefined : formatBound(type, bound)));
  const describeRange = (least?: string | number, most?: string | number): string =>
    least === undefined ? `at most ${most}` : most === undefined ? `at least ${least}` : `${least} to ${most}`;
  const longest = maxLength ?? minLength;
  const shapes = listShapes(type.kind === "stream" ? (type.item ?? type) : type);
  return [
    shapes.length > 0 && shapes.length <= 4 && shapes.join(" or "),
    above !== undefined && `more than ${above}`,
    (minimum ?? maximum) !== undefined && describeRange(minimum, maximum),
    below !== undefined && `less than ${below}`,
    longest !== undefined &&
      (minLength === maxLength ? String(longest) : describeRange(minLength, maxLength)).replace(
        /\d+$/,
        countOf(longest, "character"),
      ),
    pattern !== undefined && `matches ${pattern}`,
    input.exists === true && "must exist",
  ].filter((note) => note !== false);
}

/** How an input goes with the others: `required with --kind s3`, `needs --cert`, `not with --quiet`. */
function listRelations(spec: CommandSpec, input: InputSpec): string[] {
  const labelVisible = (names: readonly string[] = []): string =>
    names
      .map((name) => findInput(spec, name))
      .flatMap((other) => (other.hidden ? [] : labelInput(spec, other)))
      .join(", ");
  const [needed, excluded] = [labelVisible(input.requires), labelVisible(input.conflicts)];
  const memberships = listUnions(spec).flatMap((union) => {
    const members = listMembersWith(union, input.name);
    if (members.length === 0 || members.length === union.members.length) return [];
    const labels = members.map((member) => labelMember(spec, union, member));
    if (labels.some((label) => label.split(" ").includes(`--${input.name}`))) return [];
    const isRequired = members.every(({ value }) =>
      flattenArgument(value).some((part) => part.kind === "input" && part.name === input.name && part.required),
    );
    return `${isRequired ? "required" : "only"} with ${joinAlternatives(labels)}`;
  });
  return [...memberships, ...(needed ? [`needs ${needed}`] : []), ...(excluded ? [`not with ${excluded}`] : [])];
}

/** The doc comment and the deprecation. */
export function formatDescription({ description, deprecated }: InputSpec): string {
  return [description, deprecated === undefined ? "" : formatDeprecation(deprecated)].filter(Boolean).join(" ");
}

/** Notes as they follow a description, in brackets. */
export function formatNotes(notes: readonly string[]): string {
  return notes.length > 0 ? `(${notes.join("; ")})` : "";
}

/** The doc comment, the deprecation and the notes, as one text. */
export function describeInput(spec: CommandSpec, input: InputSpec): string {
  return [formatDescription(input), formatNotes(listNotes(spec, input))].filter(Boolean).join(" ");
}

export function formatDeprecation(reason: string): string {
  return reason === "" ? "Deprecated." : `Deprecated: ${reason}`;
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
