import type { CommandSpec, InputSpec, ValueType } from "./types.js";

export const OUTPUT_FORMATS = ["table", "json", "ndjson", "csv", "tsv"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface GlobalFlag {
  readonly name:
    "help" | "interactive" | "json" | "output-format" | "raw-cells" | "config" | "yes" | "quiet" | "debug" | "version";
  readonly short?: string;
  readonly type: ValueType;
  readonly description: string;
  /** An author cannot take a reserved name. Any other gives way to a parameter of the same name. */
  readonly reserved?: boolean;
}

const SWITCH = { kind: "boolean" } as const;

export const GLOBAL_FLAGS: readonly GlobalFlag[] = [
  { name: "help", short: "h", type: SWITCH, reserved: true, description: "Show help." },
  { name: "interactive", type: SWITCH, description: "Ask for the values." },
  { name: "json", type: SWITCH, description: "Print the result as one JSON document." },
  {
    name: "output-format",
    type: { kind: "choice", choices: OUTPUT_FORMATS.map((word) => ({ word, value: word })) },
    description: "Print the result in this format.",
  },
  { name: "raw-cells", type: SWITCH, description: "In CSV, leave formula-like text as it is." },
  {
    name: "config",
    type: { kind: "file" },
    description: "Read values from a JSON, TOML or YAML file. Of several, the last wins.",
  },
  { name: "yes", type: SWITCH, description: "Answer yes to every confirmation." },
  { name: "quiet", type: SWITCH, description: "Hide logs and progress." },
  { name: "debug", type: SWITCH, description: "Show the stack of an error." },
  { name: "version", type: SWITCH, description: "Show the version." },
];

/** The command's own input that displaces `--yes`. It answers confirmations too, or no script could. */
export function findOwnYes(inputs: readonly InputSpec[]): InputSpec | undefined {
  return inputs.find(({ name, aliases }) => name === "yes" || aliases.includes("yes"));
}

/** The global flags that the command's own do not displace. The GNU style has no letter that is not declared. */
export function globalFlagsOf({ inputs, style }: Pick<CommandSpec, "inputs" | "style">): GlobalFlag[] {
  const taken = new Set(inputs.flatMap((input) => [input.name, ...input.aliases]));
  return GLOBAL_FLAGS.filter((flag) => !taken.has(flag.name)).map((flag) =>
    flag.short && (style === "gnu" || inputs.some(({ short }) => short === flag.short))
      ? { ...flag, short: undefined }
      : flag,
  );
}
