// Reads a flag in mytool's own style, and in argparse's.
import { allowsBoolean, isSwitch, takesNoValue } from "../../spec/inspect.js";
import type { ValueType } from "../../spec/types.js";
import { parseWords } from "../../spec/values/convert.js";
import { labelType } from "../../spec/values/kinds.js";
import { isNumberWord, readBoolean } from "../../spec/values/parse-scalar.js";
import { quoteForMessage } from "../../util/escape.js";
import { FlagTable, type Flag } from "./flag-table.js";
import { refuseToken, refuseUnknownFlag, splitAtEquals, type FlagToken } from "./flag-use.js";
import { countTupleWords } from "./positionals.js";
import { readGnuFlag } from "./read-gnu-flag.js";

/** Dashes that a word processor or a web page puts in place of two hyphens. */
const LOOKALIKE_DASH = /^-?[\u2010-\u2015\u2212]+-?/;

/**
 * Reads the token at `index`, and gives undefined where it is no flag.
 *
 * @param isBeforeCommand - The command's words are still to come, so an optional value must be attached.
 */
export function readFlag(
  table: FlagTable,
  argv: readonly string[],
  index: number,
  isBeforeCommand = false,
): FlagToken | undefined {
  const token = argv[index] ?? "";
  const read =
    table.syntax.style === "gnu"
      ? readGnuFlag(table, argv, index)
      : new FlagReader(table, argv, index, isBeforeCommand).read();
  const stray = read === undefined || read.problem !== undefined ? explainStrayCharacter(table, token) : undefined;
  return stray === undefined ? read : refuseToken(index + 1, stray);
}

/** `-`, a negative number and a phrase that opens with a dash are values. */
export function looksLikeFlag(token: string): boolean {
  return /^--?[^\s=]+(=|$)/.test(token) && !isNumberWord(token) && !/^-\.?\d/.test(token);
}

class FlagReader {
  constructor(
    private readonly table: FlagTable,
    private readonly argv: readonly string[],
    private readonly index: number,
    private readonly isBeforeCommand: boolean,
  ) {}

  read(): FlagToken | undefined {
    const token = this.argv[this.index] ?? "";
    if (!looksLikeFlag(token) && !isDeclaredCluster(this.table, token)) return undefined;
    const isLong = token.startsWith("--");
    const [name, attached] = splitAtEquals(token.slice(isLong ? 2 : 1));
    const typed = `${isLong ? "--" : "-"}${name}`;
    const exact = isLong ? this.table.findLong(name) : this.table.findShort(name);
    if (exact !== undefined) return this.#readValue(exact, typed, attached);
    // `-name` is a slip for `--name`, not `-n ame`.
    const cluster = isLong || this.table.findLong(name) !== undefined ? undefined : splitCluster(this.table, token);
    if (cluster === undefined) return refuseUnknownFlag(this.table, this.index + 1, typed, name);
    const { switches, last, letter, remainder } = cluster;
    const read = this.#readValue(last, `-${letter}`, remainder === "" ? undefined : remainder.replace(/^=/, ""));
    return { ...read, uses: [...switches.map((flag) => ({ flag, typed: token, words: [] })), ...read.uses] };
  }

  #readValue(flag: Flag, typed: string, attached: string | undefined): FlagToken {
    const next = this.index + 1;
    if (flag.isNegated && attached !== undefined) return refuseToken(next, `${typed} takes no value.`, flag);
    if (flag.isNegated || attached !== undefined)
      return { uses: [{ flag, typed, words: attached === undefined ? [] : [attached] }], next };
    const words = this.#takeWords(flag);
    if (words.length > 0 || flag.type.kind === "count" || allowsBoolean(flag.type, true))
      return { uses: [{ flag, typed, words }], next: next + words.length };
    const advice = next < this.argv.length ? ` For one that starts with a dash, write --${flag.name}=VALUE.` : "";
    return refuseToken(next, `${typed} needs a value (${labelType(flag.type)}).${advice}`, flag);
  }

  #takeWords({ type, isGlobal }: Flag): readonly string[] {
    const isOptional = allowsBoolean(type, true);
    if (type.kind === "count" || (isOptional && this.isBeforeCommand)) return [];
    const ahead: string[] = [];
    const most = type.kind === "tuple" ? this.argv.length : 1;
    for (const token of this.argv.slice(this.index + 1, this.index + 1 + most)) {
      if (!this.#isValue(token, !isOptional && ahead.length === 0)) break;
      ahead.push(token);
    }
    if (isSwitch(type))
      return this.table.syntax.style === "argparse" && !isGlobal && readBoolean(ahead[0] ?? "") !== undefined
        ? ahead
        : [];
    if (isOptional && !fits(type, ahead)) return [];
    return type.kind === "tuple" ? ahead.slice(0, countTupleWords(type, ahead)) : ahead;
  }

  /**
   * A value that is needed may also be a token such as `-foo`, where `-f` is no flag. One with two dashes never is:
   * it may be a mistyped `--dry-run`.
   */
  #isValue(token: string, isNeeded: boolean): boolean {
    if (token === "--" || (namesFlag(this.table, token.trim()) && token.trim() !== token)) return false;
    if (!looksLikeFlag(token)) return isNeeded || !(/^-\d/.test(token) && isDeclaredCluster(this.table, token));
    const [name] = splitAtEquals(token.slice(1));
    const isKnown = [this.table.findShort(name), this.table.findShort(name.charAt(0)), this.table.findLong(name)].some(
      Boolean,
    );
    return isNeeded && !token.startsWith("--") && !isKnown;
  }
}

interface Cluster {
  readonly switches: readonly Flag[];
  readonly last: Flag;
  readonly letter: string;
  /** What follows the last flag's letter. */
  readonly remainder: string;
}

/** `-amtext` is the switch `-a`, and then `-m` with its value. It gives undefined where a letter is no flag. */
function splitCluster(table: FlagTable, token: string): Cluster | undefined {
  const switches: Flag[] = [];
  let remainder = token.slice(1);
  for (const letter of token.slice(1)) {
    const flag = table.findShort(letter);
    if (flag === undefined) return undefined;
    remainder = remainder.slice(letter.length);
    if (!takesNoValue(flag.type) || remainder === "" || remainder.startsWith("="))
      return { switches, last: flag, letter, remainder };
    switches.push(flag);
  }
  return undefined;
}

/** A token that would pass for a value, but is made of declared letters: `-1`, or `-am"two words"` without its quotes. */
function isDeclaredCluster(table: FlagTable, token: string): boolean {
  const cluster = /^-[a-z\d]/i.test(token) ? splitCluster(table, token) : undefined;
  return cluster !== undefined && !/^\s/.test(cluster.remainder);
}

/** Whether a token with no space in it is one of the command's flags, or a cluster of them, with no value attached. */
function namesFlag(table: FlagTable, token: string): boolean {
  const [name] = splitAtEquals(token.replace(/^--?/, ""));
  if (!token.startsWith("-") || /\s/.test(token)) return false;
  if (token.startsWith("--")) return table.findLong(name) !== undefined;
  return table.findShort(name) !== undefined || splitCluster(table, token)?.remainder === "";
}

/**
 * Catches a flag that a script or a paste has spoilt, such as `"--dry-run "` or `–dry-run`. It would otherwise pass
 * for a value, and the command would run without it.
 */
function explainStrayCharacter(table: FlagTable, token: string): string | undefined {
  if (!/^\s*[-\u2010-\u2015\u2212]/.test(token)) return undefined;
  const [first = "", ...others] = token.trim().split(/\s+/);
  const advice = table.syntax.positionals.length > 0 ? " If it is a value, put -- before it." : "";
  const restored = first.replace(LOOKALIKE_DASH, "--");
  if (restored !== first && others.length === 0 && namesFlag(table, restored))
    return `${quoteForMessage(token)} starts with a typographic dash, where ${splitAtEquals(restored)[0]} has two hyphens.${advice}`;
  const [space] = /\s/.exec(token) ?? [];
  // `-v is for verbose` is a phrase.
  const isPhrase = !first.startsWith("--") && others.length > 1 && !others.some((word) => namesFlag(table, word));
  if (space === undefined || isPhrase || !namesFlag(table, first) || looksLikeFlag(token)) return undefined;
  // The rest of the token may be a secret.
  const flag = splitAtEquals(first)[0];
  const where = token.startsWith(space) ? "before" : "after";
  return `There is a stray ${nameSpace(space)} ${where} ${flag}, in the same argument. Give each flag as an argument of its own.${advice}`;
}

function nameSpace(character: string): string {
  const names: Record<string, string> = {
    " ": "space",
    "\t": "tab",
    "\n": "line feed (\\n)",
    "\r": "carriage return (\\r)",
    "\u00a0": "no-break space",
  };
  return (
    names[character] ?? `space character (U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")})`
  );
}

function fits(type: ValueType, words: readonly string[]): boolean {
  try {
    return words.length > 0 && parseWords(type, words, {}) !== undefined;
  } catch {
    return false;
  }
}
