// Reads a flag as glibc's `getopt_long` does.
import { allowsBoolean, takesNoValue } from "../../spec/inspect.js";
import { labelType } from "../../spec/values/kinds.js";
import { FlagTable, type Flag } from "./flag-table.js";
import { refuseToken, refuseUnknownFlag, splitAtEquals, type FlagToken, type FlagUse } from "./flag-use.js";

/** Gives undefined for a token that is no flag. */
export function readGnuFlag(table: FlagTable, argv: readonly string[], index: number): FlagToken | undefined {
  const token = argv[index] ?? "";
  if (!token.startsWith("-") || token === "-") return undefined;
  if (token.startsWith("--")) return readLong(table, argv, index);

  const letters = [...token.slice(1)];
  const uses: FlagUse[] = [];
  for (const [at, letter] of letters.entries()) {
    const flag = table.findShort(letter);
    if (flag === undefined) return refuseUnknownFlag(table, index + 1, `-${letter}`, token.slice(1));
    if (takesNoValue(flag.type)) uses.push({ flag, typed: `-${letter}`, words: [] });
    else {
      const last = readValue(flag, `-${letter}`, letters.slice(at + 1).join("") || undefined, argv, index);
      return { ...last, uses: [...uses, ...last.uses] };
    }
  }
  return { uses, next: index + 1 };
}

function readLong(table: FlagTable, argv: readonly string[], index: number): FlagToken {
  const [name, attached] = splitAtEquals((argv[index] ?? "").slice(2));
  const exact = name.includes("_") ? undefined : table.findLong(name);
  const matches = exact ? new Map([[name, exact]]) : table.listAbbreviated(name);
  const [match] = matches;
  if (match === undefined || name === "") return refuseUnknownFlag(table, index + 1, `--${name}`, name);
  if (matches.size > 1) {
    const choices = [...matches.keys()].map((spelling) => `--${spelling}`).join(", ");
    return refuseToken(index + 1, `--${name} is ambiguous. It could be: ${choices}.`);
  }
  const [spelling, flag] = match;
  const standsAlone = flag.isNegated || takesNoValue(flag.type);
  if (!standsAlone) return readValue(flag, `--${spelling}`, attached, argv, index);
  if (attached !== undefined) return refuseToken(index + 1, `--${spelling} takes no value.`, flag);
  return { uses: [{ flag, typed: `--${spelling}`, words: [] }], next: index + 1 };
}

/** A required value is the next token, whatever that looks like. An optional one must be attached. */
function readValue(
  flag: Flag,
  typed: string,
  attached: string | undefined,
  argv: readonly string[],
  index: number,
): FlagToken {
  if (attached !== undefined || allowsBoolean(flag.type, true))
    return { uses: [{ flag, typed, words: attached === undefined ? [] : [attached] }], next: index + 1 };
  const value = argv[index + 1];
  if (value === undefined) return refuseToken(index + 1, `${typed} needs a value (${labelType(flag.type)}).`, flag);
  return { uses: [{ flag, typed, words: [value] }], next: index + 2 };
}
