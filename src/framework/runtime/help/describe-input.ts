// The wording that help, the generated docs and the oclif manifest share.
import { allowsBoolean, containsKind, findInput, isRepeatable, isSwitch, listShapes } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { labelType } from "../../spec/values/kinds.js";
import { formatExactBytes } from "../../util/units.js";

/** What follows the command's name: `<city> [boxes] --key <string> [options]`. */
export function formatUsage(spec: CommandSpec): string {
  const positionals = spec.positionals.map((name) => formatPositional(findInput(spec, name)));
  const flags = spec.inputs.filter(({ name, hidden }) => !spec.positionals.includes(name) && !hidden);
  const required = flags.filter((input) => input.required).map((input) => `--${input.name}${formatPlaceholder(input)}`);
  return [...positionals, ...required, ...(flags.length > required.length ? ["[options]"] : [])].join(" ");
}

export function formatPositional({ name, type, required }: InputSpec): string {
  const dots = isRepeatable(type) ? "..." : "";
  return required ? `<${name}>${dots}` : `[${name}${dots}]`;
}

function formatPlaceholder({ type }: Pick<InputSpec, "type">): string {
  if (isSwitch(type)) return "";
  const label = hasLongLabel(type) ? "value" : labelType(type);
  return allowsBoolean(type, true) ? ` [${label}]` : ` <${label}>${isRepeatable(type) ? "..." : ""}`;
}

/** A long list of choices goes in the notes, where it can wrap. */
function hasLongLabel(type: ValueType): boolean {
  return labelType(type).length > 40;
}

/** `-b, --boxes <integer>`. A switch that is not simply off by default shows its `--no-` form too. */
export function formatFlag(input: Pick<InputSpec, "name" | "short" | "type"> & Partial<InputSpec>): string {
  const showsNegation =
    allowsBoolean(input.type, false) &&
    (input.required || (input.default?.[0] ?? input.defaultText ?? "false") !== "false");
  const short = input.short === undefined ? "" : `-${input.short}, `;
  return `${short}--${input.name}${formatPlaceholder(input)}${showsNegation ? `, --no-${input.name}` : ""}`;
}

/** The default as the user would type it. Undefined when there is none worth showing. */
export function formatDefault(input: InputSpec): string | undefined {
  if (input.defaultText !== undefined) return input.defaultText;
  if (input.default === undefined || input.default.length === 0) return undefined;
  if (isSwitch(input.type) && input.default[0] === "false") return undefined;
  return input.default
    .map((word) => (word.trim() === word && word !== "" ? word : JSON.stringify(word)))
    .join(input.type.kind === "tuple" ? "," : ", ");
}

/** Short facts about an input, such as `default: 1` and `env: BOXES`. */
export function listNotes(spec: CommandSpec, input: InputSpec): string[] {
  const { env, aliases, short } = input;
  const [minimum, maximum] = [input.minimum, input.maximum].map((bound) =>
    bound !== undefined && containsKind(input.type, "bytes") ? formatExactBytes(bound) : bound,
  );
  const isPositional = spec.positionals.includes(input.name);
  const fallback = formatDefault(input);
  const shapes = listShapes(input.type);
  const otherNames = [...(isPositional && short ? [`-${short}`] : []), ...aliases.map((alias) => `--${alias}`)];
  const range =
    minimum === undefined
      ? `at most ${maximum}`
      : maximum === undefined
        ? `at least ${minimum}`
        : `${minimum} to ${maximum}`;
  return [
    hasLongLabel(input.type) ? labelType(input.type).replaceAll("|", " | ") : isPositional && labelType(input.type),
    shapes.length > 0 && shapes.length <= 4 && shapes.join(" or "),
    !isPositional && input.required && "required",
    (minimum ?? maximum) !== undefined && range,
    fallback !== undefined && `default: ${fallback}`,
    env !== undefined && `env: ${env}`,
    otherNames.length > 0 && `also: ${otherNames.join(", ")}`,
  ].filter((note) => note !== false);
}

/** The doc comment, the deprecation and the notes, as one text. */
export function describeInput(spec: CommandSpec, input: InputSpec): string {
  const notes = listNotes(spec, input);
  const deprecation = input.deprecated === undefined ? "" : formatDeprecation(input.deprecated);
  return [input.description, deprecation, notes.length > 0 ? `(${notes.join("; ")})` : ""].filter(Boolean).join(" ");
}

export function formatDeprecation(reason: string): string {
  return reason === "" ? "Deprecated." : `Deprecated: ${reason}`;
}
