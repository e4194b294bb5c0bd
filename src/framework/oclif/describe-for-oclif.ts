// A spec in oclif's terms. The manifest and the generated classes are both made from this, so they cannot disagree.
import { describeInput, formatDeprecation } from "../runtime/help/describe-input.js";
import { globalFlagsOf } from "../spec/global-flags.js";
import { findInput, isRepeatable, isSwitch } from "../spec/inspect.js";
import type { CommandSpec, ValueType } from "../spec/types.js";
import { labelType } from "../spec/values/kinds.js";

/** The word with which a completion script asks the program. oclif must know it as a command's name. */
export const COMPLETION_ALIAS = "__complete";

type FlagFields = {
  aliases?: string[];
  char?: string;
  env?: string;
  helpGroup?: string;
  hidden?: boolean;
  name: string;
  required?: boolean;
  summary: string;
};

export type OclifFlag = FlagFields &
  (
    | { allowNo: boolean; type: "boolean" }
    | { hasDynamicHelp: false; helpValue: string; multiple: boolean; options?: string[]; type: "option" }
  );

export interface OclifDescription {
  readonly aliases: string[];
  readonly args: Record<string, { description: string; name: string; required: boolean }>;
  readonly description: string | undefined;
  readonly examples: (string | { command: string; description: string })[];
  readonly flags: Record<string, OclifFlag>;
  readonly hidden: boolean;
  readonly hiddenAliases: string[];
  readonly strict: boolean;
  readonly summary: string;
}

/**
 * oclif runs help text through EJS, some of it more than once, so EJS's own escape does not last. An invisible word
 * joiner inside the tag does.
 */
function defuse(text: string): string {
  return text.replaceAll("<%", "<\u2060%").replaceAll("%>", "%\u2060>");
}

/** An example starts with `mytool`, but in oclif the host CLI has another name, and may join words with colons. */
function nameHost(line: string, id: string): string {
  return line.replace(/(?<=^(?:\$ )?|[|&;(] ?)mytool (.*?)(?=[|&;(] ?mytool |$)/g, (_all, rest: string) =>
    `${rest} `.startsWith(`${id} `)
      ? `<%= config.bin %> <%= command.id %>${rest.slice(id.length)}`
      : `<%= config.bin %> ${rest}`,
  );
}

export function describeForOclif(spec: CommandSpec): OclifDescription {
  const positionals = spec.positionals.map((name) => findInput(spec, name));
  const own = spec.inputs.map((input) => {
    const isPositional = positionals.includes(input);
    return describeFlag(input.type, input.type.kind === "boolean", {
      aliases: input.aliases.length > 0 ? [...input.aliases] : undefined,
      char: input.short?.length === 1 ? input.short : undefined,
      env: input.env,
      hidden: isPositional || input.hidden,
      name: input.name,
      required: input.required && !isPositional,
      summary: defuse(describeInput(spec, input)),
    });
  });
  const globals = globalFlagsOf(spec).filter(({ name }) => name !== "help");
  const flags = [
    ...own,
    ...globals.map(({ name, type, description }) =>
      describeFlag(type, false, { helpGroup: "GLOBAL", name, summary: description }),
    ),
  ];
  const paragraphs = [
    spec.deprecated === undefined ? "" : formatDeprecation(spec.deprecated),
    spec.remarks,
    spec.returns && `Returns: ${spec.returns}`,
  ];

  return {
    aliases: spec.aliases.map((alias) => alias.replaceAll(" ", ":")),
    args: Object.fromEntries(
      positionals.map((input) => [
        input.name,
        { description: defuse(describeInput(spec, input)), name: input.name, required: input.required },
      ]),
    ),
    description: defuse(paragraphs.filter(Boolean).join("\n\n")) || undefined,
    examples: spec.examples.flatMap(({ caption, lines }) => {
      const command = lines.map((line) => nameHost(defuse(line), spec.id)).join("\n");
      return command === "" ? [] : [caption === "" ? command : { command, description: defuse(caption) }];
    }),
    flags: Object.fromEntries(flags.map((flag) => [flag.name, flag])),
    hidden: spec.hidden === true,
    hiddenAliases: spec.builtIn !== undefined && spec.id === "completion" ? [COMPLETION_ALIAS] : [],
    strict: !positionals.some(({ type }) => isRepeatable(type) || type.kind === "tuple"),
    summary: defuse(spec.summary),
  };
}

function describeFlag(type: ValueType, allowNo: boolean, fields: FlagFields): OclifFlag {
  if (isSwitch(type)) return { ...fields, allowNo, type: "boolean" };
  const options = type.kind === "choice" ? type.choices.map(({ word }) => defuse(word)) : undefined;
  return {
    ...fields,
    hasDynamicHelp: false,
    helpValue: defuse(`<${labelType(type)}>`),
    multiple: isRepeatable(type),
    options,
    type: "option",
  };
}
