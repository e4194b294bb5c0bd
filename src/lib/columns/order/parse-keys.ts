import { UsageError } from "mytool";
import { show, unknownColumn } from "../messages.js";
import { matchName } from "../sniff/name-columns.js";

/** A column to order by. */
export interface SortKey {
  readonly name: string;
  readonly isDescending: boolean;
  /** Whether the digits in a text compare as numbers, so that `img3` comes before `img12`. */
  readonly isNatural?: boolean;
  /** Compares text as a language does, in place of by code point. */
  readonly collator?: Intl.Collator;
}

const MODIFIER = /^(.*):(asc|desc|natural|locale(?:=[^:,]*)?)$/is;

/** The `key` option, which a caller in JavaScript may have left out or given as one word. */
export function listKeys(key: string | readonly string[] | undefined): string[] {
  const words = [key ?? []].flat();
  if (words.length === 0) throw new UsageError("Name a column to order by with --key.");
  return words;
}

/** Reads `city`, `amount:desc`, `file:natural:desc` and `city,amount:desc`. A column whose own name looks like these wins. */
export function parseKeys(words: readonly string[], names: readonly string[], file: string): SortKey[] {
  const split = (word: string): string[] => {
    const [, rest, modifier] = names.includes(word) ? [] : (MODIFIER.exec(word) ?? []);
    return rest === undefined ? [matchName(word, names) ?? word] : [...split(rest), modifier!];
  };
  return words
    .flatMap((word) => (names.includes(split(word)[0]!) ? [word] : word.split(",")))
    .map((word) => {
      const [name = "", ...modifiers] = split(word);
      if (!names.includes(name)) {
        if (!names.includes(name.replace(/:[^:]*$/, ""))) throw unknownColumn("--key", name, file, names);
        throw new UsageError(
          `--key ${show(word)}: after the name may come :asc or :desc, :natural, and :locale or :locale=sv.`,
        );
      }
      const find = (pattern: RegExp): string | undefined => modifiers.find((modifier) => pattern.test(modifier));
      const isNatural = find(/^natural/i) !== undefined;
      const locale = find(/^locale/i)?.slice("locale=".length);
      const collator = locale === undefined ? undefined : createCollator(locale, isNatural);
      return { name, isDescending: find(/^desc/i) !== undefined, isNatural, collator };
    });
}

/** @param given - A tag such as `sv` or `de_DE.UTF-8`, or nothing for the user's own language. */
function createCollator(given: string, numeric: boolean): Intl.Collator {
  const { LC_ALL, LC_COLLATE, LANG } = process.env;
  const tag = (given || LC_ALL || LC_COLLATE || LANG || "").replace(/[.@].*/, "").replaceAll("_", "-");
  let supported: string[] = [];
  try {
    supported = Intl.Collator.supportedLocalesOf(tag);
  } catch {
    // A tag that is not well formed, such as C, names no language.
  }
  if (given !== "" && supported.length === 0)
    throw new UsageError(`--key: ${show(given)} is not a known locale. Some known ones: en, de, sv, es, zh.`);
  return new Intl.Collator(supported, { numeric });
}
