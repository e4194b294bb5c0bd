// The prompts that take a typed line: text with a hint and suggestions under it, and yes or no.
import type { Key } from "node:readline";
import {
  createPrompt,
  isBackspaceKey,
  isEnterKey,
  isTabKey,
  useEffect,
  useKeypress,
  usePrefix,
  useRef,
  useState,
  type Status,
} from "@inquirer/core";
import { escapeControls, escapeToOneLine } from "../../../util/escape.js";
import { truncateText } from "../../../util/text-width.js";
import { BACK, setLine, type Editor, type Frame, type Terminal, type Turn } from "./terminal.js";

const MAX_SHOWN = 6;
const PASTE_HINT = "The text has line ends or tabs. Enter takes it all as one value, and Backspace drops it.";

export interface Line {
  readonly label: string;
  readonly hint: string;
  /** The answer that Enter alone gives. */
  readonly offered: string | undefined;
  readonly isSecret: boolean;
  /** What it means to give no answer, where one may. */
  readonly skip: string | undefined;
  /** Earlier answers, newest first. */
  readonly recent: readonly string[];
  /** Whole answers that start with what is typed. */
  complete(typed: string): Promise<readonly string[]>;
  /** Why an answer is refused. It gets undefined for none. */
  check(answer: string | undefined): Promise<string | undefined>;
}

const linePrompt = createPrompt<string | undefined | typeof BACK, Line & Frame<string | undefined>>((line, done) => {
  const { terminal, isSecret, canGoBack } = line;
  const { paint, width } = terminal;
  const [status, setStatus] = useState<Status>("idle");
  const [text, setText] = useState("");
  // An answer that cannot be put in the line editor is offered whole instead.
  const { previous = "" } = line;
  const [offered, setOffered] = useState<string | undefined>(
    canBeTyped(previous) ? line.offered : previous || line.offered,
  );
  const [reason, setReason] = useState<string>();
  const [suggestions, setSuggestions] = useState<readonly string[]>([]);
  const [active, setActive] = useState(-1);
  const latest = useRef("");
  const refused = useRef("");
  const paste = useRef<{ readonly before: string; readonly after: string; text: string } | undefined>(undefined);
  const prefix = usePrefix({ status, theme: terminal.theme });

  const complete = async (typed: string): Promise<string[]> => (await line.complete(typed)).filter(canBeTyped);
  const suggest = async (typed: string): Promise<void> => {
    const recent = line.recent.filter((word) => word.startsWith(typed) && canBeTyped(word));
    const found = [...new Set([...recent, ...(await complete(typed))])];
    if (latest.current === typed) setSuggestions(found);
  };
  const show = (editor: Editor, typed: string): void => {
    setLine(editor, typed);
    setText((latest.current = typed));
  };
  const edit = (typed: string): void => {
    setText((latest.current = typed));
    setActive(-1);
    setReason(undefined);
    void suggest(typed);
  };
  const endPaste = (editor: Editor): void => {
    const { before = "", text: raw = "", after = "" } = paste.current ?? {};
    paste.current = undefined;
    // A terminal sends each line end as a carriage return. The one after a single line is no part of the value.
    const pasted = raw.replace(/\r\n?/g, "\n").replace(/^([^\n]*)\n+$/, "$1");
    const whole = before + pasted + after;
    if (!canBeTyped(raw)) show(editor, canBeTyped(whole) ? whole : "");
    if (whole !== "" && !canBeTyped(whole)) setOffered(whole);
    edit(editor.line);
  };
  useEffect((editor) => {
    // Keys that were pressed before the question appeared are in the editor already, and Enter must not pass them over.
    const start = canBeTyped(previous) ? previous : editor.line;
    if (canBeTyped(start)) show(editor, start);
    void suggest(latest.current);
    return terminal.markPastes();
  }, []);

  useKeypress(async (key, editor) => {
    if (status !== "idle") return;
    if (key.name === "paste-start") {
      const { cursor } = editor as Editor & { cursor?: number };
      paste.current = { before: text.slice(0, cursor), after: text.slice(cursor), text: "" };
    } else if (paste.current !== undefined) {
      if (key.name === "paste-end") endPaste(editor);
      else paste.current.text += (key as Key).sequence ?? "";
    } else if (key.name === "escape") {
      if (canGoBack) done(BACK);
    } else if (isEnterKey(key)) {
      const answer = text || offered;
      setStatus("loading");
      const refusal = await line.check(answer);
      if (refusal === undefined) return done(answer);
      // The line starts afresh, and Up brings back what was refused.
      show(editor, "");
      edit("");
      // An offer that was refused goes, and one that was deleted comes back.
      if (text === "") setOffered(offered === undefined ? line.offered : undefined);
      refused.current = text;
      setReason(isSecret || !answer ? refusal : `"${truncateText(answer, 40)}": ${refusal}`);
      setStatus("idle");
    } else if (key.name === "up" && text === "" && refused.current !== "") {
      show(editor, refused.current);
    } else if (key.name === "up" || key.name === "down") {
      const step = key.name === "up" && active >= 0 ? suggestions.length - 1 : 1;
      const next = suggestions.length === 0 ? -1 : (active + step) % suggestions.length;
      setActive(next);
      show(editor, suggestions[next] ?? text);
    } else if (isTabKey(key)) {
      const isEditing = text === "" && offered !== undefined && !isSecret && canBeTyped(offered);
      show(editor, isEditing ? offered : text);
      const before = latest.current;
      const found = isEditing ? [] : await complete(text);
      if (latest.current !== before) return;
      const matches =
        found.length > 0 ? found : line.recent.filter((word) => word.startsWith(before) && canBeTyped(word));
      if (!isEditing && matches.length > 0) show(editor, findCommonStart(matches));
      edit(latest.current);
    } else if (isBackspaceKey(key) && text === "") setOffered(undefined);
    else if (editor.line !== text) edit(editor.line);
  });

  const mask = (word: string): string => (isSecret ? "*".repeat(word.length) : escapeToOneLine(word));
  const head = `${prefix} ${paint("bold", `${escapeToOneLine(line.label)}:`)}`;
  const isOffering = offered !== undefined && text === "";
  const isPasted = isOffering && offered !== line.offered;
  const offer = !isOffering
    ? ""
    : `(${isSecret ? `as ${isPasted ? "pasted" : "given"}` : truncateText(mask(offered), 40)}) `;
  const first = Math.max(0, active - MAX_SHOWN + 1);
  const rows = suggestions.slice(first, first + MAX_SHOWN).map((word, index) => {
    const row = `${truncateText(word, width - 12)}${line.recent.includes(word) ? paint("dim", "  recent") : ""}`;
    return first + index === active ? paint("cyan", `❯ ${row}`) : `  ${row}`;
  });
  const more = suggestions.length - first - rows.length;
  const keys = rows.length === 0 ? [] : [more > 0 && `${more} more`, "↑↓ choose", "tab complete"];
  const below = [
    reason && terminal.formatRefusal(reason),
    terminal.formatHint(isPasted ? PASTE_HINT : line.hint),
    ...rows,
    terminal.formatKeys([...keys, canGoBack && "esc back"]),
  ];
  return [`${head} ${paint("dim", offer)}${mask(text)}`, below.filter(Boolean).join("\n")];
});

/** A line end or an escape, put into the line editor, would act as a key. */
function canBeTyped(word: string): boolean {
  return word !== "" && escapeToOneLine(word) === word;
}

function findCommonStart([first = "", ...others]: readonly string[]): string {
  const characters = [...first];
  while (!others.every((other) => other.startsWith(characters.join("")))) characters.pop();
  return characters.join("");
}

/** Gives undefined when the line is left empty and nothing is offered. */
export function askLine(terminal: Terminal, line: Line): Promise<string | undefined> {
  return terminal.ask<string | undefined>({
    label: `${line.label}:`,
    // A secret must never be filled in where it would be shown.
    key: `${line.isSecret ? "secret" : "text"} ${line.label}`,
    show: (frame, context) => linePrompt({ ...line, ...frame }, context),
    describe: (answer) => (answer === undefined ? `(${line.skip})` : line.isSecret ? "********" : answer),
  });
}

export interface YesNo {
  readonly label: string;
  readonly hint?: string;
  /** The answer that Enter alone gives. */
  readonly initial: boolean;
  readonly turn?: Turn;
  check?(answer: boolean): Promise<string | undefined>;
}

const yesNoPrompt = createPrompt<boolean | typeof BACK, YesNo & Frame<boolean>>((question, done) => {
  const { terminal, canGoBack, hint = "" } = question;
  const { paint } = terminal;
  const initial = question.previous ?? question.initial;
  const [status, setStatus] = useState<Status>("idle");
  const [text, setText] = useState("");
  const [reason, setReason] = useState<string>();
  const prefix = usePrefix({ status, theme: terminal.theme });

  useKeypress(async (key, editor) => {
    if (status !== "idle") return;
    if (key.name === "escape" && canGoBack) return done(BACK);
    if (!isEnterKey(key)) return setText(editor.line);
    const word = text.trim().toLowerCase();
    const answer =
      word === "" ? initial : /^(y|yes|true)$/.test(word) || (/^(n|no|false)$/.test(word) ? false : undefined);
    setStatus("loading");
    const refusal = answer === undefined ? "Type y or n." : await question.check?.(answer);
    if (answer !== undefined && refusal === undefined) return done(answer);
    setLine(editor, "");
    setText("");
    setReason(refusal);
    setStatus("idle");
  });

  const below = [
    reason && terminal.formatRefusal(reason),
    terminal.formatHint(hint),
    terminal.formatKeys([canGoBack && "esc back"]),
  ];
  const head = `${prefix} ${paint("bold", escapeControls(question.label))} ${paint("dim", initial ? "(Y/n)" : "(y/N)")}`;
  return [`${head} ${escapeToOneLine(text)}`, below.filter(Boolean).join("\n")];
});

export function askYesNo(terminal: Terminal, question: YesNo): Promise<boolean> {
  return terminal.ask<boolean>({
    label: question.label,
    turn: question.turn,
    show: (frame, context) => yesNoPrompt({ ...question, ...frame }, context),
    describe: (answer) => (answer ? "Yes" : "No"),
  });
}
