// Controls for one word: a whole value, or one item of a collection.
import { containsKind, membersOf } from "../../../../spec/inspect.js";
import type { ValueType } from "../../../../spec/types.js";
import { listChoices } from "../../../completion/offer.js";
import { ask } from "../ask.js";
import { button, fill, h, makeId } from "../dom.js";
import { announceChange, type Place, type WordControl } from "./control.js";

const SUGGEST_DELAY_MS = 120;
const EXAMPLES: Partial<Record<ValueType["kind"], string>> = {
  date: "YYYY-MM-DD",
  url: "https://",
  bytes: "such as 64kB or 1.5GiB",
  list: "[ JSON ]",
  map: "{ JSON }",
};

export function makeWordControl(type: ValueType, word: string | undefined, place: Place): WordControl {
  const members = membersOf(type);
  const isClosed = members.every(({ kind }) => kind === "choice" || kind === "boolean" || kind === "null");
  const known = listChoices(type);
  return isClosed ? makeSelect(known, word, place) : makeTextBox(type, known, word, place);
}

function makeSelect(known: readonly string[], word: string | undefined, place: Place): WordControl {
  // Another spelling, from a command line or an earlier run, is kept for the binding to judge.
  const words = word === undefined || known.includes(word) ? known : [...known, word];
  const unset = place.fallback ? `Default (${place.fallback})` : place.field.required ? "Choose…" : "Not set";
  const element = h(
    "select",
    { id: place.id, "aria-label": place.label },
    h("option", { value: "" }, unset),
    ...words.map((each) => h("option", { selected: each === word }, each || '""')),
  );
  return { element, read: () => words[element.selectedIndex - 1] };
}

/** A number is typed as text too: a browser's number box reads `1,5` as 15, and rounds a long integer. */
function makeTextBox(type: ValueType, known: readonly string[], word: string | undefined, place: Place): WordControl {
  const kinds = membersOf(type).map(({ kind }) => kind);
  const isSecret = containsKind(type, "secret");
  const isNumber = kinds.every((kind) => kind === "number" || kind === "integer" || kind === "bigint");
  const canSuggest = kinds.includes("file") || kinds.includes("folder") || place.field.hooks?.includes("complete");
  const hasList = !isSecret && (canSuggest || known.length > 0);
  const isProse = !isSecret && !hasList && kinds.some((kind) => ["string", "unknown", "object"].includes(kind));
  const placeholder = place.fallback ?? place.example ?? exemplify(type);
  const attributes = { id: place.id, "aria-label": place.label, placeholder, autocomplete: "off", spellcheck: "false" };
  const box: HTMLInputElement | HTMLTextAreaElement = isProse
    ? makeTextArea(h("textarea", { ...attributes, rows: "1" }))
    : h("input", { ...attributes, type: isSecret ? "password" : "text", inputmode: isNumber && "decimal" });
  box.value = word ?? "";
  // A box changes the line ends in what it is given, so the word is kept apart until the user edits it.
  let current = word;
  const element = h("div", { class: "box" }, box);

  const showEmptiness = (): void => {
    box.placeholder = current === "" ? "empty text" : (placeholder ?? "");
    emptyToggle.setAttribute("aria-pressed", String(current === ""));
    emptyToggle.hidden = Boolean(current);
  };
  const toggleEmpty = (): void => {
    current = current === "" ? undefined : "";
    showEmptiness();
    announceChange(element);
  };
  const hint = "Give the empty text";
  const emptyToggle = button('""', toggleEmpty, { class: "addon explicit", title: hint, "aria-label": hint });
  if (kinds.includes("string")) element.append(emptyToggle);
  box.addEventListener("input", () => {
    current = box.value || undefined;
    showEmptiness();
  });
  showEmptiness();

  if (box instanceof HTMLInputElement) {
    if (hasList) element.append(makeSuggestions(box, known, canSuggest ? place : undefined));
    if (kinds.includes("date")) element.append(makeCalendar(box));
    if (isNumber) box.addEventListener("keydown", (event) => step(box, event, place));
  }
  return { element, read: () => current };
}

function exemplify(type: ValueType): string | undefined {
  if (type.kind !== "object") return EXAMPLES[type.kind];
  return `{${type.fields.map(({ key }) => `${JSON.stringify(key)}: …`).join(", ")}}`;
}

/** Enter runs, as in any other box, and Shift+Enter starts a line. */
function makeTextArea(area: HTMLTextAreaElement): HTMLTextAreaElement {
  area.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    event.preventDefault();
    area.form?.requestSubmit();
  });
  return area;
}

function makeSuggestions(box: HTMLInputElement, known: readonly string[], source: Place | undefined): HTMLElement {
  const list = h("datalist", { id: makeId() });
  const offer = (words: readonly string[]): void => fill(list, ...words.map((value) => h("option", { value })));
  box.setAttribute("list", list.id);
  offer(known);
  if (source === undefined) return list;
  let timer: number | undefined;
  const refresh = async (): Promise<void> => {
    const prefix = box.value;
    const words = await ask("suggest", { command: source.command, input: source.field.name, prefix });
    if (box.value === prefix) offer([...known, ...words]);
  };
  for (const name of ["focus", "input"])
    box.addEventListener(name, () => {
      clearTimeout(timer);
      timer = setTimeout(() => void refresh(), SUGGEST_DELAY_MS);
    });
  return list;
}

/** The text stays the value, since it may also hold a time and a zone. */
function makeCalendar(box: HTMLInputElement): HTMLElement {
  const calendar = h("input", { type: "date", class: "addon", "aria-label": "Pick a day", tabindex: "-1" });
  calendar.addEventListener("input", () => {
    box.value = calendar.value && calendar.value + (/^\d{4}-\d\d-\d\d(.*)/.exec(box.value)?.[1] ?? "");
    announceChange(box);
  });
  return calendar;
}

function step(box: HTMLInputElement, event: KeyboardEvent, { field, fallback }: Place): void {
  const change = event.key === "ArrowUp" ? 1 : event.key === "ArrowDown" ? -1 : 0;
  const text = box.value || fallback || "0";
  if (change === 0 || !/^-?\d{1,15}$/.test(text)) return;
  event.preventDefault();
  box.value = String(Math.min(field.maximum ?? Infinity, Math.max(field.minimum ?? -Infinity, Number(text) + change)));
  announceChange(box);
}
