// Finds the tags of a doc comment, and tells them from prose that mentions a tag and from mistyped tags.
import { findClosest } from "../../util/suggest.js";
import type { Diagnostics } from "./diagnostics.js";
import type { Doc } from "./doc-comment.js";
import { OPTION_TAGS, splitWords } from "./option-table.js";

/** Tags whose text runs on to the next tag. `dropped` stands for any other tool's tag. */
export const TEXT_TAGS = ["arg", "note", "result", "example", "defaultValue", "obsolete", "dropped"];
/** Tags that take only their own line. What follows on later lines is description. */
export const LINE_TAGS = [...OPTION_TAGS.keys(), "internal", "ignored"];

// TSDoc gives its standard tags special, stricter parsing, and keeps only one of each. Under other names all are alike.
const RENAMED = new Map(
  Object.entries({
    arg: ["param", "argument"],
    note: ["remarks", "description", "summary"],
    result: ["returns", "return", "yields"],
    obsolete: ["deprecated"],
    defaultValue: ["default", "defaultvalue"],
    readonly: ["readOnly"],
    ignored: ["public", "beta", "alpha", "async", "module", "packageDocumentation"],
  }).flatMap(([name, spellings]) => spellings.map((spelling) => [spelling, name] as const)),
);

/** Other tools' tags that are spelled nearly as one of mytool's is. */
const OTHER_TOOLS_TAGS =
  /^(required?|comments?|mixin|min|mail|sort|end|enum|share|sealed|exits?|ground|state|store|stable|writer|readme)$/;
/** After one of these words a tag is being talked about. */
const LEADS_TO_MENTION = /\b(the|an?|as|like|or|and|with|without|e\.g\.|i\.e\.)[\s*]+$/i;
const PROSE_WORD = /^(the|an?|and|or|in|is|are|of|to|for|on|that|when|if|tags?)$/;

/** By a tag's usage, a value that shows it to be a tag whatever stands before it, as in "Weight of A @minimum 0". */
const EVIDENT_VALUES = new Map([
  ["<number>", /^-?[\d.e]*\d$/],
  ["<letter>", /^(\w|false)$/],
  ["<VARIABLE>", /^[A-Z][A-Z\d_]+$/],
]);

export interface WrittenTag {
  readonly name: string;
  /** Its position in the comment. */
  readonly offset: number;
  /** The text after it, up to the next tag or the end of its line. */
  readonly line: string;
}

export interface ScannedComment {
  /** The comment as TSDoc can parse it: tags are renamed, and mentions of tags are escaped. */
  readonly comment: string;
  readonly tags: readonly WrittenTag[];
  /** What stands where a tag would, under a name that mytool does not know. */
  readonly unknownTags: readonly WrittenTag[];
}

export function scanTags(original: string): ScannedComment {
  const [tags, unknownTags]: [WrittenTag[], WrittenTag[]] = [[], []];
  const finder = /```[^]*?```|`[^`\n]*`|(?<=[\s*])@([a-zA-Z]+):?(?=\s|\*\/|\{)/g;
  let [comment, copied] = ["", 0];
  for (let match = finder.exec(original); match; match = finder.exec(original)) {
    const { 0: all, 1: written, index: offset } = match;
    if (written === undefined) continue;
    const before = original.slice(0, offset);
    const opensLine = /^(\/\*\*)?[\s*]*$/.test(before.slice(before.lastIndexOf("\n") + 1));
    const known = RENAMED.get(written) ?? [...LINE_TAGS, ...TEXT_TAGS].find((name) => name === written);
    const isRaw = OPTION_TAGS.get(written)?.isRaw === true;
    const rest = /^.*?(?=(?:\s\*+)?\*\/$|\r?\n)/.exec(original.slice(finder.lastIndex))?.[0] ?? "";
    const line = (isRaw ? rest : rest.replace(/\s@[a-zA-Z]+:?(\s.*|$)/, "")).trim();
    const previous = tags.at(-1);
    const followsOption =
      previous !== undefined && LINE_TAGS.includes(previous.name) && !before.includes("\n", previous.offset);
    const isMention = !followsOption && isMentioned(known ?? findIntendedTag(written), before, line, opensLine);
    if (known === undefined && !isMention) unknownTags.push({ name: written, offset, line });
    const name = isMention ? undefined : (known ?? (opensLine ? "dropped" : undefined));

    comment += original.slice(copied, offset) + (name === undefined ? `\\${all}` : `${opensLine ? " " : ""}@${name} `);
    if (name !== undefined) tags.push({ name, offset, line });
    if (name !== undefined && isRaw) finder.lastIndex += rest.length;
    copied = finder.lastIndex;
  }
  return { comment: comment + original.slice(copied), tags, unknownTags };
}

/** Whether a tag is part of a sentence, as in "Pings a user such as @alias or @hidden in chat". */
function isMentioned(name: string | undefined, before: string, line: string, opensLine: boolean): boolean {
  const isLedTo = LEADS_TO_MENTION.test(before.slice(-40));
  const usage = OPTION_TAGS.get(name ?? "")?.usage;
  if (usage === undefined)
    return isLedTo && !opensLine && name !== "arg" && (name === undefined || /the $/i.test(before));
  const words = splitWords(line);
  const isFreeText = /heading|expression|NAME/.test(usage);
  const endsSentence = /^\p{Ll}.*\p{L}[.!?]$/u.test(line);
  // One word after `@exists` may name a parameter.
  const readsAsProse =
    endsSentence ||
    (usage === "" && words.length > Number(name === "exists")) ||
    words.slice(0, isFreeText ? 1 : undefined).some((word) => PROSE_WORD.test(word));
  if (EVIDENT_VALUES.get(usage)?.test(words.length <= 2 ? (words.at(-1) ?? "") : "")) return false;
  // A wrapped sentence can put a mention at the start of a line.
  if (opensLine) return isLedTo && readsAsProse;
  // In doubt, a function stays a command, and a command is asked about rather than run.
  const isVital = name === "command" || name === "destructive" || name === "writes";
  if (isLedTo) return !isVital || line !== "" || /\b(the|as|like|or) $/i.test(before);
  if (/[.!?][\s"')]*$/.test(before.slice(-40))) return endsSentence && (!isVital || name === "command");
  return readsAsProse;
}

/** The tag of mytool's that an unknown one is a misspelling of, if any. */
export function findIntendedTag(written: string): string | undefined {
  if (OTHER_TOOLS_TAGS.test(written)) return undefined;
  if (written === "aliases") return "alias";
  const alike = [...OPTION_TAGS.keys()].filter(
    (name) => name[0] === written[0]?.toLowerCase() && Math.abs(name.length - written.length) <= 1,
  );
  return findClosest(written, alike);
}

/**
 * A mistyped `@destructive` would otherwise let the command run unasked.
 *
 * @param only - The one tag whose misspellings matter, in a comment that mytool does not otherwise read.
 */
export function reportMistypedTags(diagnostics: Diagnostics, { unknownTags }: Doc, only?: string): void {
  for (const { name, location } of unknownTags) {
    const intended = findIntendedTag(name);
    if (intended !== undefined && intended === (only ?? intended))
      diagnostics.error(location, `There is no tag @${name}.`, `Did you mean @${intended}?`);
  }
}
