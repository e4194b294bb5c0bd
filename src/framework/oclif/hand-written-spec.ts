// A hand-written oclif command in the spec's terms, and the values bound to that spec in oclif's.
import { UsageError } from "../api/errors.js";
import { normalizeName, toKebabCase } from "../spec/names.js";
import { SPEC_VERSION, type CommandSpec, type CommandSummary, type InputSpec, type ValueType } from "../spec/types.js";
import type { HandWrittenCommand } from "./request.js";

/** Words beyond the declared arguments, for a command that is not strict. */
const REST = { name: "words", description: "Further words.", multiple: true };

/** oclif's manifest does not tell `Flags.integer` from `Flags.string`. A word stays text, and a config file may hold either. */
const TEXT_OR_INTEGER: ValueType = { kind: "union", members: [{ kind: "string" }, { kind: "integer" }] };

/** What a flag and an argument have in common. */
interface OclifInput {
  readonly summary?: string;
  readonly description?: string;
  readonly required?: boolean;
  readonly hidden?: boolean;
  readonly multiple?: boolean;
  readonly options?: readonly string[];
  readonly default?: unknown;
  /** It has a default that must not be stored or shown. */
  readonly noCacheDefault?: boolean;
}

export function toCommandId(oclifId: string): string {
  return normalizeName(oclifId).replaceAll(":", " ");
}

/** oclif's texts are EJS templates. The two fields that they commonly use are filled in, and nothing is evaluated. */
function fillIn(text: string | undefined, id: string): string {
  return (text ?? "")
    .replace(/<%[=-]\s*config\.(bin|name)\s*%>/g, "mytool")
    .replace(/<%[=-]\s*command\.id\s*%>/g, () => toCommandId(id))
    .trim();
}

export function summarizeHandWritten(command: HandWrittenCommand): CommandSummary {
  return {
    id: toCommandId(command.id),
    aliases: [...command.aliases, ...command.hiddenAliases].map(toCommandId),
    summary: fillIn(command.summary ?? command.description, command.id).split("\n")[0] ?? "",
    hidden: command.hidden || undefined,
  };
}

/** Its one argument is an object of the given values, by key: `--name` for a flag, and `<0>` for the first positional. */
export function toHandWrittenSpec(command: HandWrittenCommand): CommandSpec {
  const makeInput = (name: string, key: string, declared: OclifInput): InputSpec => {
    const choices = declared.options?.map((word) => ({ word, value: word }));
    const item = choices ? ({ kind: "choice", choices } as const) : TEXT_OR_INTEGER;
    const fallback = [declared.default ?? []].flat().map(String);
    return {
      name,
      key,
      type: declared.multiple ? { kind: "list", container: "array", item } : item,
      question: declared.multiple ? (choices ? "checkboxes" : "list") : choices ? "select" : "text",
      required: declared.required === true && fallback.length === 0 && !declared.noCacheDefault,
      description: fillIn(declared.summary ?? declared.description, command.id),
      aliases: [],
      default: fallback.length > 0 ? fallback : undefined,
      hidden: declared.hidden || undefined,
    };
  };
  const flags = Object.entries(command.flags)
    .filter(([name]) => name !== "help" && name !== "json")
    .map(([name, flag]): InputSpec => {
      // A config file's keys are looked up in kebab case. Its values are given to oclif under the flag's own name.
      const kebab = toKebabCase(name);
      const aliases = [
        ...(flag.aliases ?? []),
        ...(kebab === normalizeName(name) || kebab in command.flags ? [] : [kebab]),
      ];
      const input = { ...makeInput(name, `--${name}`, flag), aliases, short: flag.char };
      // oclif reads a switch's variable by rules of its own, and does so again when it runs.
      return flag.type === "boolean"
        ? { ...input, type: { kind: "boolean" }, question: "confirm" }
        : { ...input, env: flag.env };
    });
  const args = Object.values(command.args);
  const takesRest = command.strict === false && !args.some((arg) => arg.multiple);
  const positionals = [...args, ...(takesRest ? [REST] : [])].map((arg, index) =>
    makeInput(Object.hasOwn(command.flags, arg.name) ? `${arg.name}-argument` : arg.name, `<${index}>`, arg),
  );
  const inputs = [...positionals, ...flags];
  const fields = inputs.map(({ key, name, required }) => ({ key, value: { kind: "input", name, required } as const }));
  return {
    version: SPEC_VERSION,
    ...summarizeHandWritten(command),
    remarks: (command.summary && fillIn(command.description, command.id)) || undefined,
    examples: [],
    // Nothing says what it does.
    writes: true,
    inputs,
    positionals: positionals.map(({ name }) => name),
    call: { source: "", exportName: "default", arguments: [{ kind: "object", required: true, fields }] },
  };
}

/** The words that give oclif these values. */
export function toOclifArgv(command: HandWrittenCommand, values: Readonly<Record<string, unknown>>): string[] {
  const flags = Object.entries(command.flags).flatMap(([name, flag]) => {
    const value = values[`--${name}`];
    if (flag.type !== "boolean") return [value ?? []].flat().map((word) => `--${name}=${String(word)}`);
    return value === true ? [`--${name}`] : value === false && flag.allowNo ? [`--no-${name}`] : [];
  });
  const args = Object.values(command.args);
  const given = [...args, REST].map((_arg, index) => values[`<${index}>`]);
  const positionals = given
    .slice(0, given.findLastIndex((value) => value !== undefined) + 1)
    .flatMap((value, index) => {
      const word = value ?? (args[index]?.default as unknown);
      if (word === undefined) throw new UsageError(`Give <${args[index]?.name}> too: a later argument needs it.`);
      return [word].flat().map(String);
    });
  // Positionals go first where they can, since a flag that takes several values would take them too.
  return positionals.some((word) => word.startsWith("-"))
    ? [...flags, "--", ...positionals]
    : [...positionals, ...flags];
}
