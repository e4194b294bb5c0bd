// Sorts the tokens of a command line by input. It decides nothing about values: `bind` parses them.
import type { GlobalFlag, OutputFormat } from "../../spec/global-flags.js";
import { gathersWords, isRepeatable } from "../../spec/inspect.js";
import type { CommandSpec, ValueType } from "../../spec/types.js";
import { parseWords } from "../../spec/values/convert.js";
import { Mismatch } from "../../spec/values/parse-scalar.js";
import { quoteForMessage } from "../../util/escape.js";
import { FlagTable, type Flag } from "./flag-table.js";
import type { FlagUse } from "./flag-use.js";
import { assignPositionals } from "./positionals.js";
import type { Problem, RawValue } from "./raw-values.js";
import { readFlag } from "./read-flag.js";

export type GlobalOptions = { readonly [Name in Exclude<GlobalFlag["name"], "output-format" | "config">]?: boolean } & {
  readonly "output-format"?: OutputFormat;
  /** In the order given: a later file wins. */
  readonly config?: readonly string[];
};

export interface ParsedArgv {
  readonly rawValues: ReadonlyMap<string, RawValue & { readonly kind: "words" }>;
  readonly globals: GlobalOptions;
  /** Faults of syntax. They are collected rather than thrown, so that `--help` and `--json` count wherever they stand. */
  readonly problems: readonly Problem[];
}

export function parseArgv(spec: CommandSpec, argv: readonly string[]): ParsedArgv {
  return new ArgvParser(spec).parse(argv);
}

class ArgvParser {
  readonly #rawValues = new Map<string, { kind: "words"; words: string[]; origin: string }>();
  readonly #globals: Record<string, unknown> & { config?: string[] } = {};
  readonly #problems: Problem[] = [];

  constructor(private readonly spec: CommandSpec) {}

  parse(argv: readonly string[]): ParsedArgv {
    const { spec } = this;
    const table = new FlagTable(spec);
    const operands: string[] = [];
    const ownOperands = spec.passThrough ? Math.max(1, spec.positionals.length - 1) : Infinity;
    let next = 0;
    while (next < argv.length && operands.length < ownOperands && argv[next] !== "--") {
      const token = readFlag(table, argv, next);
      if (token === undefined) operands.push(argv[next] ?? "");
      else if (token.problem) this.#problems.push(token.problem);
      for (const use of token?.uses ?? []) this.#use(use);
      next = token?.next ?? next + 1;
    }
    // Among the words that are passed through, `--` is one of them. The GNU style drops one that only opens them.
    const endsFlags = operands.length < ownOperands || (spec.style === "gnu" && spec.positionals.length > 1);
    if (endsFlags && argv[next] === "--") next++;

    const hasWrongFlag = this.#problems.length > 0;
    const surplus = assignPositionals(
      spec,
      operands.concat(argv.slice(next)),
      (name) => this.#rawValues.has(name),
      (input, words) => this.#store(input, words, `<${input.name}>`),
    );
    // After a mistyped flag, the surplus word is only its value.
    return { rawValues: this.#rawValues, globals: this.#globals, problems: hasWrongFlag ? this.#problems : surplus };
  }

  #use({ flag, typed, words }: FlagUse): void {
    const origin = typed.startsWith("--") ? typed : `${typed} (--${flag.name})`;
    if (flag.isGlobal) this.#useGlobal(flag, typed, words.length > 0 ? words : ["true"]);
    else if (flag.isNegated) {
      this.#rawValues.delete(flag.name);
      this.#store(flag, isRepeatable(flag.type) ? [] : [flag.type.kind === "count" ? "0" : "false"], origin);
    } else if (words.length > 0) this.#store(flag, words, origin);
    else if (flag.type.kind !== "count") this.#store(flag, ["true"], origin);
    else {
      // A word that is no count stays, so that it is refused.
      const [earlier = "0"] = this.#rawValues.get(flag.name)?.words ?? [];
      this.#store(flag, [/^\d+$/.test(earlier) ? String(Number(earlier) + 1) : earlier], origin);
    }
  }

  #useGlobal({ name, type }: Flag, typed: string, words: readonly string[]): void {
    try {
      const value = parseWords(type, words, {});
      if (name === "config") (this.#globals.config ??= []).push(value as string);
      else this.#globals[name] = value;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      const message = `Invalid value ${quoteForMessage(words.join(" "))} for ${typed}: ${error.message}`;
      this.#problems.push({ kind: "syntax", message });
    }
  }

  #store({ name, type }: { name: string; type: ValueType }, words: readonly string[], origin: string): void {
    const earlier = this.#rawValues.get(name);
    if (earlier === undefined || !gathersWords(type))
      this.#rawValues.set(name, { kind: "words", words: [...words], origin });
    else for (const word of words) earlier.words.push(word);
  }
}
