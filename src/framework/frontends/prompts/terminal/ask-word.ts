// Asks for a value that is one word: a whole scalar, or a part of a collection.
import { containsKind, membersOf } from "../../../spec/inspect.js";
import type { ValueType } from "../../../spec/types.js";
import { readBoolean } from "../../../spec/values/parse-scalar.js";
import { listChoices } from "../../completion/value-words.js";
import { completePath, expandHome, findPathKind } from "../../completion/paths.js";
import { askLine, askYesNo } from "./line-prompt.js";
import { select } from "./list-prompt.js";
import type { Terminal } from "./terminal.js";

/** An empty line means no answer, so empty text is typed as help shows it. */
const EMPTY = '""';

export interface WordQuestion {
  readonly label: string;
  readonly hint: string;
  readonly type: ValueType;
  /** For a word that may be left out: what that means, in a word or two. */
  readonly skip?: string | undefined;
  readonly offered?: string | undefined;
  readonly recent?: readonly string[];
  complete?(prefix: string): Promise<string[]>;
  check(word: string): Promise<string | undefined>;
}

export function askWord(terminal: Terminal, question: WordQuestion): Promise<string | undefined> {
  const hasOnlyChoices = membersOf(question.type).every(({ kind }) => ["choice", "boolean", "null"].includes(kind));
  return hasOnlyChoices ? askChoice(terminal, question) : askText(terminal, question);
}

async function askChoice(terminal: Terminal, question: WordQuestion): Promise<string | undefined> {
  const { label, hint, type, skip, offered, recent = [] } = question;
  // A default is as good as no answer, but an earlier run's answer is not.
  const canSkip = skip !== undefined && (offered === undefined || offered === recent[0]);
  // A yes-or-no question has no way to give no answer.
  if (type.kind === "boolean" && !canSkip) {
    const initial = readBoolean(offered ?? "") ?? false;
    const check = (answer: boolean): Promise<string | undefined> => question.check(String(answer));
    return String(await askYesNo(terminal, { label: `${label}?`, hint, initial, check }));
  }
  const items = listChoices(type).map((word) => ({
    value: word,
    name: word || EMPTY,
    detail: word === recent[0] ? "recent" : "",
    hint,
    isChosen: word === offered,
  }));
  const none = canSkip ? [{ value: undefined, name: `(${skip})`, hint }] : [];
  return select<string | undefined>(terminal, {
    label: `${label}:`,
    items: [...none, ...items],
    check: async ([word]) => (word === undefined ? undefined : question.check(word)),
  });
}

async function askText(terminal: Terminal, question: WordQuestion): Promise<string | undefined> {
  const { label, hint, type, skip, offered, recent = [] } = question;
  const { HOME } = terminal.env;
  const kinds = membersOf(type).map(({ kind }) => kind);
  const path = findPathKind(type);
  const isSecret = containsKind(type, "secret");
  const isNumber = kinds.every((kind) =>
    ["number", "integer", "bigint", "bytes", "count", "duration", "null"].includes(kind),
  );
  const read = (text: string): string => {
    if (text === offered) return text;
    if (text === EMPTY) return "";
    return path ? expandHome(text, HOME) : isNumber ? text.trim() : text;
  };
  const text = await askLine(terminal, {
    label,
    hint,
    isSecret,
    skip,
    offered: offered === "" ? EMPTY : offered,
    recent,
    async complete(typed) {
      if (isSecret) return [];
      const choices = listChoices(type).filter((word) => word.startsWith(typed));
      return [
        ...((await question.complete?.(typed)) ?? []),
        ...choices,
        ...(path ? completePath(typed, path, HOME) : []),
      ];
    },
    async check(answer) {
      if (answer !== undefined) return question.check(read(answer));
      const advice = kinds.includes("string") ? ` For empty text, type ${EMPTY}.` : "";
      return skip === undefined ? `A value is needed.${advice}` : undefined;
    },
  });
  return text === undefined ? undefined : read(text);
}
