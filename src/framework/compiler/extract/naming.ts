import { normalizeName, toKebabCase } from "../../spec/names.js";
import type { SourceLocation } from "./diagnostics.js";
import type { Scope } from "./scope.js";

/** What a word of a command's name, or a flag, may be. It becomes a file name too. */
const NAME = /^[\p{L}\d][\p{L}\d-]*$/u;

export function isFlagName(name: string): boolean {
  return name.split(".").every((part) => NAME.test(part));
}

/** The words of a command or topic name that an author wrote, such as `columns sort`. */
export function toCommandWords({ diagnostics }: Scope, text: string, location: SourceLocation): string[] {
  const written = text.trim().split(/[\s:]+/);
  const words = written.map((word) => (/^\p{Ll}/u.test(word) ? toKebabCase(word) : normalizeName(word)));
  if (words.every((word) => NAME.test(word) && word === word.toLowerCase())) return words;
  diagnostics.error(
    location,
    `"${text}" cannot be a name.`,
    "Use lower-case letters, digits and hyphens. A description goes above the tag.",
  );
  return [];
}

/** The first paragraph on one line, and the rest. */
export function splitSummary(description: string): { summary: string; rest: string } {
  const [, summary = "", rest = ""] = /^(.*)\n*([^]*)$/.exec(description) ?? [];
  return { summary, rest };
}
