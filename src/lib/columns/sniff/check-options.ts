import { UsageError } from "mytool";
import { show } from "../messages.js";
import type { TextFileColumnsOptions } from "../options.js";
import { compilePattern, listGroupNames } from "../scan/match-lines.js";

const CHOICES = {
  errors: ["strict", "replace"],
  quote: ["double", "single", "backslash", "none"],
  decimal: ["point", "comma"],
  dateOrder: ["dmy", "mdy"],
} as const;
const LEAST = { skipLines: 0, skipRows: 0, skipFooter: 0, nbLineGuess: 1, mistake: 0, breakAt: -1 } as const;

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new UsageError(`${name} is one of ${choices.join(", ")}, not ${show(String(value))}.`);
}

/** The command line has checked most of this already. A caller of the library has not. */
export function checkOptions(options: TextFileColumnsOptions): void {
  for (const [name, choices] of Object.entries(CHOICES))
    checkChoice(name, options[name as keyof typeof CHOICES], choices);
  for (const type of Object.values(options.types ?? {}))
    checkChoice("A type", type, ["integer", "decimal", "date", "boolean", "text"]);
  for (const [name, least] of Object.entries(LEAST)) {
    const value = options[name as keyof typeof LEAST] ?? least;
    if (!(Math.floor(value) === value && value >= least))
      throw new UsageError(`${name} is a whole number from ${least} up, not ${value}.`);
  }
  if (options.comment !== undefined && !/^[^\r\n]+$/.test(options.comment))
    throw new UsageError("--comment takes the characters that start a comment line, such as #.");
  if (options.forceHeader && options.forceNoheader)
    throw new UsageError("Give --force-header or --force-noheader, not both.");
}

/** The `regex` option, compiled. */
export interface Patterns {
  readonly line: RegExp | undefined;
  readonly columns: ReadonlyMap<string, RegExp>;
}

export function compilePatterns(regex: TextFileColumnsOptions["regex"] = []): Patterns {
  const columns = new Map<string, RegExp>();
  const lines: RegExp[] = [];
  if (regex instanceof RegExp) lines.push(compilePattern(regex));
  else if (typeof regex !== "string" && !Array.isArray(regex)) {
    for (const [name, pattern] of Object.entries(regex)) columns.set(name, compilePattern(pattern));
  } else {
    for (const word of [regex as string | string[]].flat()) {
      const [, name, pattern] = /\(\?P?<[^=!]/.test(word) ? [] : (/^([^=]+)=(.*)$/s.exec(word) ?? []);
      if (name !== undefined && pattern !== undefined) columns.set(name, compilePattern(pattern));
      else lines.push(compilePattern(word));
    }
  }
  if (lines.length > 1 || lines.some((line) => listGroupNames(line).length === 0)) {
    throw new UsageError(
      "--regex takes one pattern for the whole line, with named groups such as (?<id>\\d+), or column=pattern.",
    );
  }
  return { line: lines[0], columns };
}
