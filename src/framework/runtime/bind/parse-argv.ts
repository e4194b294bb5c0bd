// Sorts the words of a command line by input. It decides nothing about values: `bind` parses them.
import type { GlobalFlag, OutputFormat } from "../../spec/global-flags.js";
import { allowsBoolean, findInput, gathersWords, isRepeatable, isSwitch, labelType } from "../../spec/inspect.js";
import type { CommandSpec, ValueType } from "../../spec/types.js";
import { isNumberWord, Mismatch, readBoolean } from "../../spec/values/parse-scalar.js";
import { parseWords } from "../../spec/values/parse-value.js";
import { escapeToOneLine, quoteForMessage } from "../../util/escape.js";
import { didYouMean } from "../../util/suggest.js";
import { FlagTable, type Flag } from "./flag-table.js";
import { assignPositionals, countTupleWords } from "./positionals.js";
import type { Problem, RawValue } from "./raw-values.js";

export type GlobalOptions = { readonly [Name in Exclude<GlobalFlag["name"], "output-format" | "config">]?: boolean } & {
  readonly "output-format"?: OutputFormat;
  readonly config?: string;
};

export interface ParsedArgv {
  readonly rawValues: ReadonlyMap<string, RawValue & { readonly kind: "words" }>;
  readonly globals: GlobalOptions;
  /** Faults of syntax. They are collected rather than thrown, so that `--help` and `--json` count wherever they stand. */
  readonly problems: readonly Problem[];
}

export function parseArgv(spec: CommandSpec, argv: readonly string[]): ParsedArgv {
  return new ArgvReader(spec, argv).read();
}

class ArgvReader {
  readonly #flags: FlagTable;
  readonly #rawValues = new Map<string, { kind: "words"; words: string[]; origin: string }>();
  readonly #globals: Record<string, unknown> = {};
  readonly #problems: Problem[] = [];
  #next = 0;

  constructor(
    private readonly spec: CommandSpec,
    private readonly argv: readonly string[],
  ) {
    this.#flags = new FlagTable(spec);
  }

  read(): ParsedArgv {
    const { spec, argv } = this;
    const bare: string[] = [];
    const ownWords = spec.passThrough ? Math.max(1, spec.positionals.length - 1) : Infinity;
    while (this.#next < argv.length && bare.length < ownWords) {
      const word = argv[this.#next++] ?? "";
      if (word === "--") break;
      if (!looksLikeFlag(word) && !this.#hasPhraseAttached(word)) bare.push(word);
      else if (word.startsWith("--")) this.#readLong(word);
      else this.#readShort(word);
    }
    const hasUnknownFlag = this.#problems.length > 0;
    const surplus = assignPositionals(
      spec,
      bare.concat(argv.slice(this.#next)),
      (name) => this.#rawValues.has(name),
      (input, words) => this.#store(input, words, `<${input.name}>`),
    );
    // After a mistyped flag, the surplus word is only its value.
    return { rawValues: this.#rawValues, globals: this.#globals, problems: hasUnknownFlag ? this.#problems : surplus };
  }

  /** `-m"two words"` reaches us as `-mtwo words`. */
  #hasPhraseAttached(word: string): boolean {
    const flag = this.#flags.findShort(/^-([a-z])\S/i.exec(word)?.[1] ?? "");
    return flag !== undefined && !isSwitch(flag.type);
  }

  #readLong(word: string): void {
    const [name, attached] = splitAtEquals(word.slice(2));
    const flag = this.#flags.findLong(name);
    if (flag !== undefined) this.#readValue(flag, `--${name}`, attached);
    else this.#refuseUnknown(`--${name}`, name);
  }

  #readShort(word: string): void {
    const [name, attached] = splitAtEquals(word.slice(1));
    const exact = this.#flags.findShort(name);
    if (exact !== undefined) return this.#readValue(exact, `-${name}`, attached);
    // `-name` is a slip for `--name`, not `-n ame`.
    if (this.#flags.findLong(name) !== undefined) return this.#refuseUnknown(`-${name}`, name);

    const letters = [...word.slice(1)];
    const cluster: Flag[] = [];
    for (const [index, letter] of letters.entries()) {
      const flag = this.#flags.findShort(letter);
      if (flag === undefined) return this.#refuseUnknown(`-${name}`, name);
      const remainder = letters.slice(index + 1).join("");
      if (isSwitch(flag.type) && remainder !== "" && !remainder.startsWith("=")) cluster.push(flag);
      else {
        for (const earlier of cluster) this.#readValue(earlier, word, "true");
        return this.#readValue(flag, `-${letter}`, remainder === "" ? undefined : remainder.replace(/^=/, ""));
      }
    }
  }

  #refuseUnknown(typed: string, name: string): void {
    const suggestion = didYouMean(name, this.#flags.visibleNames, (closest) => `--${closest}`);
    const hint = suggestion || (this.spec.positionals.length > 0 ? " If it is a value, put -- before it." : "");
    this.#problems.push({ kind: "syntax", message: `Unknown flag ${escapeToOneLine(typed)}.${hint}` });
  }

  #readValue(flag: Flag, typed: string, attached: string | undefined): void {
    const refuse = (message: string): void =>
      void this.#problems.push({ kind: "syntax", ...(flag.isGlobal ? {} : { input: flag.name }), message });
    if (flag.isNegated) {
      if (attached !== undefined) return refuse(`${typed} takes no value.`);
      this.#rawValues.delete(flag.name);
      return this.#store(flag, isRepeatable(flag.type) ? [] : ["false"], typed);
    }
    const words = attached === undefined ? this.#takeWords(flag) : [attached];
    if (words.length === 0) {
      const dashed =
        this.#next < this.argv.length ? ` For one that starts with a dash, write --${flag.name}=VALUE.` : "";
      return refuse(`${typed} needs a value (${labelType(flag.type)}).${dashed}`);
    }
    if (!flag.isGlobal)
      return this.#store(
        findInput(this.spec, flag.name),
        words,
        typed.startsWith("--") ? typed : `${typed} (--${flag.name})`,
      );
    try {
      this.#globals[flag.name] = parseWords(flag.type, words, {});
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      refuse(`Invalid value ${quoteForMessage(words.join(" "))} for ${typed}: ${error.message}`);
    }
  }

  #takeWords({ type, isGlobal }: Flag): string[] {
    const ahead: string[] = [];
    const most = type.kind === "tuple" ? this.argv.length : 1;
    for (let index = this.#next; ahead.length < most && this.#isValue(this.argv[index]); index++)
      ahead.push(this.argv[index] ?? "");
    if (allowsBoolean(type, true)) {
      const takesValue = isSwitch(type)
        ? this.spec.style === "argparse" && !isGlobal && readBoolean(ahead[0] ?? "") !== undefined
        : fits(type, ahead);
      if (!takesValue) return ["true"];
    }
    const words = type.kind === "tuple" ? ahead.slice(0, countTupleWords(type, ahead)) : ahead;
    this.#next += words.length;
    return words;
  }

  #isValue(word: string | undefined): boolean {
    return word !== undefined && word !== "--" && !looksLikeFlag(word);
  }

  #store({ name, type }: { name: string; type: ValueType }, words: readonly string[], origin: string): void {
    const earlier = this.#rawValues.get(name);
    if (earlier === undefined || !gathersWords(type))
      this.#rawValues.set(name, { kind: "words", words: [...words], origin });
    else for (const word of words) earlier.words.push(word);
  }
}

/** `-`, a negative number and a phrase that opens with a dash are values. */
export function looksLikeFlag(word: string): boolean {
  return /^--?[^\s=]+(=|$)/.test(word) && !isNumberWord(word) && !/^-\.?\d/.test(word);
}

function splitAtEquals(text: string): [string, string | undefined] {
  const equals = text.indexOf("=");
  return equals < 0 ? [text, undefined] : [text.slice(0, equals), text.slice(equals + 1)];
}

function fits(type: ValueType, words: readonly string[]): boolean {
  try {
    return words.length > 0 && parseWords(type, words, {}) !== undefined;
  } catch {
    return false;
  }
}
