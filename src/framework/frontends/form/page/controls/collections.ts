// Controls for values of several words.
import type { MapType, TupleType, ValueType } from "../../../../spec/types.js";
import { labelType } from "../../../../spec/values/kinds.js";
import { button, h } from "../dom.js";
import {
  announceChange,
  findFallbackWords,
  type Control,
  type Place,
  type WordControl,
  type Words,
} from "./control.js";
import { makeWordControl } from "./word.js";

/** A row for each item, with buttons to add and remove one. A blank row is no item. */
function makeRows(
  words: readonly string[],
  name: string,
  makeRow: (word: string | undefined, label: string) => WordControl,
): { element: HTMLElement; read(): string[] } {
  const rows = new Set<WordControl>();
  let count = 0;
  const add = (word: string | undefined): HTMLElement => {
    const label = `${name} ${++count}`;
    const control = makeRow(word, label);
    const remove = (): void => {
      rows.delete(control);
      row.remove();
      addButton.focus();
      announceChange(element);
    };
    const removeButton = button("×", remove, { class: "icon", title: "Remove", "aria-label": `Remove ${label}` });
    const row = h("div", { class: "row" }, control.element, removeButton);
    rows.add(control);
    addButton.before(row);
    return row;
  };
  const addButton = button(
    "+ Add",
    () => add(undefined).querySelector<HTMLElement>("input, textarea, select")?.focus(),
    {
      class: "link",
      "aria-label": `Add to ${name}`,
    },
  );
  const element = h("div", { class: "rows" }, addButton);
  for (const word of words.length > 0 ? words : [undefined]) add(word);
  return { element, read: () => [...rows].flatMap((row) => row.read() ?? []) };
}

/** A collection starts as its default, and is given only while it differs from that, or was given as empty. */
function unlessDefault({ field }: Place, given: Words, words: readonly string[]): Words {
  const fallback = findFallbackWords(field) ?? [];
  const isSame = words.length === fallback.length && words.every((word, index) => word === fallback[index]);
  return isSame && given?.length !== 0 ? undefined : words;
}

export function makeList(item: ValueType, given: Words, place: Place): Control {
  const { element, read } = makeRows(given ?? findFallbackWords(place.field) ?? [], place.field.name, (word, label) =>
    makeWordControl(item, word, { ...place, label }),
  );
  return { element, read: () => unlessDefault(place, given, read()) };
}

export function makeCheckboxes(choices: readonly string[], given: Words, place: Place): Control {
  // In the order of ticking, since a list's order may matter.
  let chosen = given ?? findFallbackWords(place.field) ?? [];
  const boxes = [...new Set([...choices, ...chosen])].map((word) => {
    const input = (): unknown => (chosen = box.checked ? [...chosen, word] : chosen.filter((other) => other !== word));
    const box: HTMLInputElement = h("input", { type: "checkbox", checked: chosen.includes(word), input });
    return h("label", { class: "chip" }, box, word || '""');
  });
  return { element: h("div", { class: "chips" }, ...boxes), read: () => unlessDefault(place, given, chosen) };
}

export function makeEntries(type: MapType, given: Words, place: Place): Control {
  const keys: WordControl[] = [];
  const { element, read } = makeRows(given ?? findFallbackWords(place.field) ?? [], place.field.name, (word, label) => {
    const [, oldKey = word, oldValue] = /^([^=]*)=(.*)$/s.exec(word ?? "") ?? [];
    const key = makeWordControl(type.key, oldKey, { ...place, label: `${label} key`, example: "key" });
    const valueType = type.value.kind === "list" ? type.value.item : type.value;
    const value = makeWordControl(valueType, oldValue, { ...place, label: `${label} value`, example: "value" });
    keys.push(key);
    return {
      element: h("div", { class: "row" }, key.element, h("span", { class: "muted" }, "="), value.element),
      read: () =>
        (key.read() ?? value.read()) === undefined ? undefined : `${key.read() ?? ""}=${value.read() ?? ""}`,
    };
  });
  const holdsEquals = (key: WordControl): boolean => element.contains(key.element) && /=/.test(key.read() ?? "");
  return {
    element,
    read: () => unlessDefault(place, given, read()),
    findProblem: () => (keys.some(holdsEquals) ? 'A key cannot hold "=".' : undefined),
  };
}

export function makeTuple(type: TupleType, given: Words, place: Place): Control {
  const { name } = place.field;
  const words =
    given?.length === 1 && (type.rest || type.items.length > 1) ? splitTuple(given[0] ?? "") : (given ?? []);
  const fallback = findFallbackWords(place.field);
  const items = type.items.map((item, index) => {
    return makeWordControl(item, words[index], {
      ...place,
      label: `${name} ${index + 1}`,
      fallback: fallback?.[index],
      example: labelType(item),
    });
  });
  // Surplus words get rows too, so that they are refused rather than lost.
  const surplus = words.slice(items.length);
  const rest =
    type.rest || surplus.length > 0
      ? makeRows(surplus, `more ${name}`, (word, label) =>
          makeWordControl(type.rest ?? { kind: "unknown" }, word, { ...place, label }),
        )
      : undefined;
  const readAll = (): (string | undefined)[] | undefined => {
    const typed = [...items.map((item) => item.read()), ...(rest?.read() ?? [])];
    if (typed.every((word) => word === undefined)) return undefined;
    // A blank box shows its part of the default, so that is what it gives.
    const filled = typed.map((word, index) => word ?? (index < items.length ? fallback?.[index] : undefined));
    return filled.slice(0, filled.findLastIndex((word) => word !== undefined) + 1);
  };
  return {
    element: h(
      "div",
      { class: "rows" },
      h("div", { class: "row wraps tuple" }, ...items.map(({ element }) => element)),
      rest?.element,
    ),
    read() {
      const all = readAll()?.map((word) => word ?? "");
      // A lone word would be split at its commas.
      return all?.length === 1 && /,|^\s*\[/.test(all[0] ?? "") ? [JSON.stringify(all)] : all;
    },
    findProblem: () => (readAll()?.includes(undefined) ? "Fill the boxes from the left, with no gap." : undefined),
  };
}

/** One word may hold a whole tuple, as JSON or between commas. */
function splitTuple(word: string): string[] {
  try {
    const items: unknown = JSON.parse(word);
    if (Array.isArray(items)) return items.map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
  } catch {
    // Not JSON.
  }
  return word.split(",");
}
