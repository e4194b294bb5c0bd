/** Options for one value of a command. The build reads them from source, so all but the functions must be constants. */
export interface ParameterOptions {
  /** The short flag, without its dash, or false for none. By default, the first free letter of the name. */
  readonly short?: string | false;
  /** Other long names for the flag, without their dashes. */
  readonly aliases?: readonly string[];
  /** The environment variable that gives the value when the command line does not. */
  readonly env?: string;
  /** The least value allowed, of a number or of each number in a collection. */
  readonly minimum?: number;
  /** The greatest value allowed, of a number or of each number in a collection. */
  readonly maximum?: number;
  /** Leaves the flag out of help, prompts and the form. It still works. */
  readonly hidden?: boolean;
  /** Turns a word into a value of your own type, and throws to refuse it. For a list, it is called on each word. */
  parse?(text: string): unknown;
  /** Checks a given value. To refuse it, return the reason or false, or throw. */
  validate?(value: never): string | boolean | undefined | void | Promise<string | boolean | undefined | void>;
  /** Offers values to shell completion and prompts, given what is typed so far. */
  complete?(prefix: string): Iterable<string> | Promise<Iterable<string>>;
}

/** What a `present` function draws with. */
export interface Display {
  /** Whether the output goes to a terminal rather than a pipe or a file. */
  readonly isTerminal: boolean;
  /** The terminal's width in columns, or 80. */
  readonly width: number;
  /** Lays rows out as an aligned table under a header. Columns of numbers, with or without a unit, align right. */
  table(rows: readonly object[]): string;
  /** Writes a count of bytes as people read it, such as `1.5 MB`. */
  bytes(count: number): string;
}

/** Options for a command. The build reads them from source, so all but the functions must be constants. */
export interface CommandOptions {
  /** The command's name, in place of the function's. */
  readonly name?: string;
  /** Other names for the command, within the same topic. */
  readonly aliases?: readonly string[];
  /** Leaves the command out of help and lists. It still runs. */
  readonly hidden?: boolean;
  /** The values that are positional, in order, in place of the required parameters. */
  readonly positional?: readonly string[];
  /** Optional parameters and properties that the command line does not offer. */
  readonly skip?: readonly string[];
  /** Options for each value, by its name in the source: `boxes`, or `db.host` in a nested object. */
  readonly parameters?: Readonly<Record<string, ParameterOptions>>;
  /** `"argparse"` gives short flags of up to three letters, and lets a boolean flag be followed by its value. */
  readonly style?: "argparse";
  /** Gives the rest parameter every word after the other positionals as it is, flags and `--help` included. */
  readonly passThrough?: boolean;
  /** Says that the command writes or deletes, so that `mcp` offers it only when it is named. */
  readonly writes?: boolean;
  /** Asks before running, unless `--yes` is given or the boolean named by `unless` is true. Implies `writes`. */
  readonly destructive?: boolean | { readonly unless: string };
  /**
   * Shapes the result for a person. It is not called under `--json` or `--output-format`.
   *
   * @param result - What the command returned.
   * @param display - Layout helpers.
   * @param flags - An optional object whose properties become flags of the command, such as `--plot`.
   * @returns What to print instead, by the usual rules.
   */
  present?(result: never, display: Display, flags: never): unknown;
}

/** Under which `command` keeps a function's options. A registered symbol, so that another copy of mytool finds them. */
export const OPTIONS_KEY = Symbol.for("mytool.options");
