import type { StyledDisplay } from "./display.js";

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
  /** A bound that each number must lie above. */
  readonly exclusiveMinimum?: number;
  /** A bound that each number must lie below. */
  readonly exclusiveMaximum?: number;
  /** The fewest characters allowed, in a string or in each string of a collection. */
  readonly minLength?: number;
  /** The most characters allowed, in a string or in each string of a collection. */
  readonly maxLength?: number;
  /** A regular expression that each string must match. As in JSON Schema, it matches anywhere unless it has `^` and `$`. */
  readonly pattern?: string;
  /** The path must exist, and be a file or a folder as its type says. */
  readonly exists?: boolean;
  /** The values that cannot be given together with this one, by their names in the source. */
  readonly conflicts?: readonly string[];
  /** The values that must be given whenever this one is, by their names in the source. */
  readonly requires?: readonly string[];
  /** The heading under which help, prompts, the form and the docs list the value. */
  readonly group?: string;
  /** The value's name in help, such as `HOST:PORT`, in place of its type. */
  readonly placeholder?: string;
  /** Leaves the flag out of help, prompts and the form. It still works. */
  readonly hidden?: boolean;
  /** Turns a word into a value of your own type, and throws to refuse it. For a list, it is called on each word. */
  parse?(text: string): unknown;
  /** Checks a given value. To refuse it, return the reason or false, or throw. */
  validate?(value: never): string | boolean | undefined | void | Promise<string | boolean | undefined | void>;
  /**
   * Offers values to shell completion, prompts and the form.
   *
   * @param prefix - What is typed so far.
   * @param values - The command's other values that are known so far, parsed, by their names in the source. mytool
   * always passes this one object. It is declared as a rest parameter so that your own calls can leave it out.
   */
  complete?(
    prefix: string,
    ...values: Readonly<Record<string, unknown>>[]
  ): Iterable<string> | Promise<Iterable<string>>;
}

/** Options for a command. The build reads them from source, so all but the functions must be constants. */
export interface CommandOptions {
  /** The command's name, in place of the function's. */
  readonly name?: string;
  /** Other names for the command, within the same topic. */
  readonly aliases?: readonly string[];
  /** The command has no word of its own, and runs when the words name no other command of its program or topic. */
  readonly main?: boolean;
  /** The heading under which help, prompts, the form and the docs list the command. */
  readonly group?: string;
  /** More words by which a search finds the command. */
  readonly keywords?: readonly string[];
  /** Leaves the command out of help and lists. It still runs. */
  readonly hidden?: boolean;
  /** The values that are positional, in order, in place of the required parameters. */
  readonly positional?: readonly string[];
  /** Optional parameters and properties that the command line does not offer. */
  readonly skip?: readonly string[];
  /** Options for each value, by its name in the source: `boxes`, or `db.host` in a nested object. */
  readonly parameters?: Readonly<Record<string, ParameterOptions>>;
  /**
   * `"gnu"` parses as `getopt_long` does, and gives a short flag only where one is declared. `"argparse"` gives short
   * flags of up to three letters, and lets a boolean flag be followed by its value.
   */
  readonly style?: "argparse" | "gnu";
  /** Gives the rest parameter every word after the other positionals as it is, flags and `--help` included. */
  readonly passThrough?: boolean;
  /** Says that the command writes or deletes, so that `mcp` offers it only when it is named. */
  readonly writes?: boolean;
  /** Says that the command changes nothing, so that an MCP client may run it without asking. */
  readonly readOnly?: boolean;
  /** Asks before running, unless `--yes` is given or the boolean named by `unless` is true. Implies `writes`. */
  readonly destructive?: boolean | { readonly unless: string };
  /** Marks one of the framework's own commands. @internal */
  readonly builtIn?: BuiltInOptions;
  /**
   * Checks the values together, before the command runs. To refuse them, return the reason or false, or throw.
   *
   * @param args - The arguments that the command would get.
   */
  validate?(...args: never[]): string | boolean | undefined | void | Promise<string | boolean | undefined | void>;
  /**
   * Shapes the result for a person. It is not called under `--json` or `--output-format`.
   *
   * @param result - What the command returned.
   * @param display - Layout helpers.
   * @param flags - An optional object whose properties become flags of the command, such as `--plot`.
   * @returns What to print instead, by the usual rules.
   */
  present?(result: never, display: StyledDisplay, flags: never): unknown;
}

/** Options for a shared class. The build reads them from source, so all but the functions must be constants. */
export interface SharedOptions {
  /** Gives the class's flags to every command of the package, and not only to those that ask for the class. */
  readonly global?: boolean;
  /** Optional parameters and properties of the constructor that the command line does not offer. */
  readonly skip?: readonly string[];
  /** Options for each value of the constructor, by its name in the source. */
  readonly parameters?: Readonly<Record<string, ParameterOptions>>;
}

/** What sets one of the framework's own commands apart from an author's. @internal */
export interface BuiltInOptions {
  /** An author's own CLI has the command too. */
  readonly inOwnCli?: boolean;
  /** What the rest parameter holds: a command line of the program in another file, or one of this program. */
  readonly forwardsTo?: "other-program" | "this-program";
}

/** The metadata key of a decorator's options. It is a registered symbol, so that another copy of mytool finds them. */
export const OPTIONS_KEY = Symbol.for("mytool.options");
