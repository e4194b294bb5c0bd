// A list that typing filters, for choosing one item or ticking several.
import {
  createPrompt,
  isEnterKey,
  isTabKey,
  useKeypress,
  usePrefix,
  useRef,
  useState,
  type Status,
} from "@inquirer/core";
import { escapeToOneLine } from "../../../util/escape.js";
import { displayWidth, padText, truncateText } from "../../../util/text-width.js";
import { BACK, setLine, type Frame, type Terminal } from "./terminal.js";

/** A longer name pushes its own detail to the right, rather than those of all the others. */
const MAX_NAME_WIDTH = 30;
/** Less of a detail than this says nothing. */
const MIN_DETAIL_WIDTH = 12;

export interface Item<Value> {
  readonly value: Value;
  readonly name: string;
  /** Shown beside the name, dimmed. */
  readonly detail?: string;
  /** Shown under the list while the cursor is on the item. */
  readonly hint?: string;
  /** Added to the line of keys while the cursor is on the item. */
  readonly keyTip?: string;
  readonly heading?: string;
  /** Whether it starts ticked or, in a list of which one is chosen, under the cursor. */
  readonly isChosen?: boolean;
  /** Lists it only while it is ticked, or while the search starts with this text. */
  readonly revealedBy?: string;
}

export interface List<Value> {
  readonly label: string;
  readonly items: readonly Item<Value>[];
  /** The values that match what is typed, best first. By default the names and the details are searched. */
  search?(text: string): readonly Value[];
  /** Why a choice is refused. */
  check?(values: Value[]): Promise<string | undefined>;
  /** The choice as it stays on the screen. By default, the names. */
  describe?(values: Value[]): string;
}

/** An answer is the indices of the chosen items, which stay right when the question is made anew. */
type Indices = readonly number[];
type Settings = List<unknown> & Frame<Indices> & { readonly isMultiple: boolean };

const prompt = createPrompt<Indices | typeof BACK, Settings>((list, done) => {
  const { terminal, items, isMultiple, canGoBack } = list;
  const { paint, pageSize } = terminal;
  const initial = list.previous ?? items.flatMap(({ isChosen }, index) => (isChosen ? index : []));
  const [status, setStatus] = useState<Status>("idle");
  const [filter, setFilter] = useState({ text: "", matches: listAll(items, initial) });
  const [active, setActive] = useState(isMultiple ? 0 : (initial[0] ?? 0));
  const [ticked, setTicked] = useState<Indices>(isMultiple ? initial : []);
  const [reason, setReason] = useState<string>();
  const scroll = useRef(0);
  const prefix = usePrefix({ status, theme: terminal.theme });
  const { text, matches } = filter;
  const index = matches[active];

  useKeypress(async (key, editor) => {
    if (status !== "idle") return;
    const clearFilter = (): void => {
      const all = listAll(items, [...ticked, index ?? -1]);
      setLine(editor, "");
      setFilter({ text: "", matches: all });
      setActive(Math.max(0, all.indexOf(index ?? -1)));
    };
    const steps: Readonly<Record<string, number>> = { up: -1, down: 1, tab: 1, pageup: -pageSize, pagedown: pageSize };
    const step = steps[key.name];
    setReason(undefined);
    if (key.name === "escape") {
      if (text !== "") clearFilter();
      else if (canGoBack) done(BACK);
    } else if (isMultiple && (key.name === "space" || isTabKey(key))) {
      if (index === undefined) return setLine(editor, text);
      setTicked(ticked.includes(index) ? ticked.filter((other) => other !== index) : [...ticked, index]);
      // The whole list comes back, so that the next name can be typed at once.
      clearFilter();
    } else if (isEnterKey(key)) {
      setLine(editor, text);
      if (index === undefined) return;
      // Whoever types a name and then Enter means that item.
      const chosen = isMultiple && text === "" ? ticked : [...new Set([...ticked, index])];
      const answer = chosen.toSorted((a, b) => a - b);
      setStatus("loading");
      const refusal = await list.check?.(answer.map((at) => items[at]?.value));
      if (refusal === undefined) return done(answer);
      if (isMultiple) setTicked(answer);
      clearFilter();
      setReason(refusal);
      setStatus("idle");
    } else if (step !== undefined) {
      setLine(editor, text);
      const last = Math.max(0, matches.length - 1);
      // One step goes round the ends, and a page stops at them.
      setActive(
        Math.abs(step) === 1 ? (active + step + last + 1) % (last + 1) : Math.max(0, Math.min(last, active + step)),
      );
    } else if (editor.line !== text) {
      setFilter({ text: editor.line, matches: findMatches(list, editor.line, ticked) });
      setActive(0);
    }
  });

  // Matches are in order of rank, in which headings would make no sense.
  const hasHeadings = text === "" && items.some(({ heading }) => heading !== items[0]?.heading);
  const rows = matches.flatMap((at) => {
    const heading = items[at]?.heading ?? "";
    return hasHeadings && heading !== items[at - 1]?.heading ? [heading, at] : [at];
  });
  const row = rows.indexOf(index ?? -1);
  const top = typeof rows[row - 1] === "string" ? row - 1 : row;
  scroll.current = Math.max(0, Math.min(scroll.current, top, rows.length - pageSize), row - pageSize + 1);
  const nameWidth = listAll(items, matches).reduce(
    (most, at) => Math.max(most, Math.min(MAX_NAME_WIDTH, displayWidth(items[at]?.name ?? ""))),
    0,
  );
  const page = rows.slice(scroll.current, scroll.current + pageSize).map((at) => {
    if (typeof at === "string") return paint("bold", truncateText(escapeToOneLine(at), terminal.width));
    const box = !isMultiple ? "" : ticked.includes(at) ? "◉ " : "◯ ";
    return formatRow(terminal, items[at], box, nameWidth, at === index);
  });
  const total = listAll(items, [...ticked, ...matches]).length;
  const isLong = rows.length > pageSize;
  const { hint = "", keyTip } = items[index ?? -1] ?? {};
  const keys = terminal.formatKeys([
    text === "" ? isLong && `${total} in all` : `${matches.length} of ${total}`,
    text === "" && "type to search",
    "↑↓ move",
    isMultiple && "space tick",
    isMultiple ? "⏎ done" : "⏎ select",
    text === "" ? canGoBack && "esc back" : "esc clear",
    keyTip ?? false,
  ]);
  const isHintInRow = page[row - scroll.current]?.includes(hint) === true;
  const below = [
    ...(matches.length > 0 ? page : ["  Nothing matches."]),
    reason === undefined ? terminal.formatHint(isHintInRow ? "" : hint) : terminal.formatRefusal(reason),
    keys,
  ];
  return [
    `${prefix} ${paint("bold", escapeToOneLine(list.label))} ${escapeToOneLine(text)}`,
    below.filter(Boolean).join("\n"),
  ];
});

function formatRow(
  { paint, width }: Terminal,
  { name = "", detail = "" }: Partial<Item<unknown>> = {},
  box: string,
  nameWidth: number,
  isActive: boolean,
): string {
  const start = truncateText(`${isActive ? "❯" : " "} ${box}${escapeToOneLine(name)}`, width);
  const padded = padText(start, 2 + box.length + nameWidth);
  const room = width - displayWidth(padded) - 2;
  const end = room < MIN_DETAIL_WIDTH ? "" : truncateText(escapeToOneLine(detail.replace(/\s*\n\s*/g, " ")), room);
  if (isActive) return paint("cyan", end === "" ? start : `${padded}  ${end}`);
  return end === "" ? start : `${padded}  ${paint("dim", end)}`;
}

/** The indices of the items that are listed without a search. */
function listAll(items: readonly Item<unknown>[], revealed: Indices): number[] {
  return items.flatMap(({ revealedBy }, index) => (revealedBy === undefined || revealed.includes(index) ? index : []));
}

/** The indices of the items that match, best first: by the whole name, its start, any part of it, and the detail. */
function findMatches({ items, search }: List<unknown>, text: string, ticked: Indices): number[] {
  const wanted = text.trim().toLowerCase().replace(/^--/, "");
  if (wanted === "") return listAll(items, ticked);
  if (search !== undefined) {
    const indices = new Map(items.map(({ value }, index) => [value, index]));
    return search(text).flatMap((value) => indices.get(value) ?? []);
  }
  const ranks = items.map((item) => {
    if (!wanted.startsWith(item.revealedBy ?? "")) return -1;
    const [name = "", detail = ""] = [item.name, item.detail].map((part) => part?.toLowerCase());
    return [name === wanted, name.startsWith(wanted), name.includes(wanted), detail.includes(wanted)].indexOf(true);
  });
  return [0, 1, 2, 3].flatMap((wantedRank) => ranks.flatMap((rank, index) => (rank === wantedRank ? index : [])));
}

async function askList<Value>(terminal: Terminal, list: List<Value>, isMultiple: boolean): Promise<Value[]> {
  const pick = (indices: Indices): Item<Value>[] => list.items.filter((_, index) => indices.includes(index));
  const toValues = (indices: Indices): Value[] => pick(indices).map(({ value }) => value);
  const listNames = (indices: Indices): string[] => pick(indices).map(({ name }) => name);
  const answer = await terminal.ask<Indices>({
    label: list.label,
    key: JSON.stringify([list.label, ...list.items.map(({ name }) => name)]),
    show: (frame, context) => prompt({ ...list, ...frame, isMultiple }, context),
    describe: (indices) => (list.describe?.(toValues(indices)) ?? listNames(indices).join(", ")) || "none",
  });
  return toValues(answer);
}

export async function select<Value>(terminal: Terminal, list: List<Value>): Promise<Value> {
  return (await askList(terminal, list, false))[0] as Value;
}

export function checkboxes<Value>(terminal: Terminal, list: List<Value>): Promise<Value[]> {
  return askList(terminal, list, true);
}
