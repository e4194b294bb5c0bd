// What reading one token of a command line gives, in any style.
import { escapeToOneLine } from "../../util/escape.js";
import { didYouMean } from "../../util/suggest.js";
import type { Flag, FlagTable } from "./flag-table.js";
import type { Problem } from "./raw-values.js";

/** One occurrence of a flag. */
export interface FlagUse {
  readonly flag: Flag;
  /** The flag as it was typed, for messages. */
  readonly typed: string;
  /** Its value. There are no words where the flag stands alone. */
  readonly words: readonly string[];
}

/** A token that is one flag or a cluster of them, with the tokens that it takes as its value. */
export interface FlagToken {
  readonly uses: readonly FlagUse[];
  /** The index of the first token that it did not take. */
  readonly next: number;
  readonly problem?: Problem;
}

export function refuseToken(next: number, message: string, flag?: Flag): FlagToken {
  return { uses: [], next, problem: { kind: "syntax", ...(flag && !flag.isGlobal && { input: flag.name }), message } };
}

export function refuseUnknownFlag(table: FlagTable, next: number, typed: string, name: string): FlagToken {
  const suggestion = didYouMean(typed === "-h" ? "help" : name, table.visibleNames, (closest) => `--${closest}`);
  const hint = suggestion || (table.syntax.positionals.length > 0 ? " If it is a value, put -- before it." : "");
  return refuseToken(next, `Unknown flag ${escapeToOneLine(typed)}.${hint}`);
}

export function splitAtEquals(text: string): [name: string, value: string | undefined] {
  const equals = text.indexOf("=");
  return equals < 0 ? [text, undefined] : [text.slice(0, equals), text.slice(equals + 1)];
}
