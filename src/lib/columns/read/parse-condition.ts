import { UsageError } from "mytool";
import { show, unknownColumn } from "../messages.js";
import { matchName } from "../sniff/name-columns.js";

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=" | "~" | "!~" | "in" | "not in";

/** One `--where`, taken apart. */
export interface Condition {
  readonly column: number;
  readonly operator: Operator;
  /** One value, or those of a list, without their quotes. */
  readonly values: readonly string[];
  /** Whether the value seems to go on with `or` or `and` and another condition. */
  readonly isCompound: boolean;
}

const OPERATOR = /[=!<>]=|<>|!~|[=<>~]|\s(?:not\s+)?in(?=[\s(])/gi;
const SYNONYMS: Readonly<Record<string, Operator>> = { "==": "=", "<>": "!=" };

const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");

function splitAtOperators(text: string): { name: string; operator: Operator; rest: string }[] {
  return [...text.matchAll(OPERATOR)].map(({ 0: match, index }) => {
    const operator = match.trim().toLowerCase().replace(/\s+/, " ");
    const rest = text.slice(index + match.length).trim();
    return { name: unquote(text.slice(0, index)), operator: SYNONYMS[operator] ?? (operator as Operator), rest };
  });
}

/** Splits `a,b`, `(a, b)` or `'a,b',c` at the commas that are not in quotes. */
function splitList(text: string): string[] {
  const list = /^\(.*\)$/s.test(text) ? text.slice(1, -1) : text;
  const items = `${list},`.matchAll(/\s*(?:"([^"]*)"\s*|'([^']*)'\s*|([^,]*)),/gy);
  return [...items].map(([, double, single, bare = ""]) => double ?? single ?? bare.trim());
}

/** Takes `amount>=10`, `name~^A` or `city in Paris,Oslo` apart. The text is only ever split, never run. */
export function parseCondition(text: string, names: readonly string[], file: string): Condition | undefined {
  // A name may itself hold an operator, so each one is tried. Words such as "in" are the likeliest to be part of one.
  const splits = splitAtOperators(text).map((part) => ({ ...part, name: matchName(part.name, names) ?? part.name }));
  const named = splits.filter(({ name }) => names.includes(name));
  const split = named.find(({ operator }) => /[=<>]/.test(operator)) ?? named.at(-1) ?? splits[0];
  const isPattern = split?.operator === "~" || split?.operator === "!~";
  if (split === undefined || (/^[=<>]/.test(split.rest) && !isPattern)) {
    throw new UsageError(
      "--where takes a column, one of = != < <= > >= ~ !~ in, and a value, such as 'amount>=10', 'name~^A' or " +
        `'city in Paris,Oslo'; not ${show(text)}.`,
    );
  }
  const { name, operator, rest } = split;
  if (names.length === 0) return undefined;
  if (!names.includes(name)) throw unknownColumn("--where", name, file, names);
  const isQuoted = /^(?:"[^"]*"|'[^']*')$/.test(rest);
  const [, ...clauses] = isQuoted ? [] : rest.split(/\s(?:or|and)\s|\|\||&&/i);
  return {
    column: names.indexOf(name),
    operator,
    values: operator.endsWith("in") ? splitList(rest) : [unquote(rest)],
    isCompound: clauses.some((clause) => splitAtOperators(clause).some((part) => names.includes(part.name))),
  };
}
