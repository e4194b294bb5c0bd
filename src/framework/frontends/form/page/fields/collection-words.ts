// How the boxes of a list, a record or a tuple become words, and the reverse.
import type { FieldView } from "../../protocol.js";
import { isSetOutside, type FieldValue, type Words } from "./values.js";

/** The content of each box in a row. A blank box is undefined. */
export type Cells = readonly (string | undefined)[];

/** The words that apply when the field is left alone, where the page knows them. */
export function findFallbackWords(field: FieldView): Words {
  return isSetOutside(field) ? undefined : field.default;
}

/** A collection starts as its default, and is given only while it differs from that, or was given as empty. */
export function unlessDefault(field: FieldView, given: Words, words: readonly string[]): Words {
  const fallback = findFallbackWords(field) ?? [];
  const isSame = words.length === fallback.length && words.every((word, index) => word === fallback[index]);
  return isSame && given?.length !== 0 ? undefined : words;
}

export function splitEntry(word: string): Cells {
  const [, key = word, value] = /^([^=]*)=(.*)$/s.exec(word) ?? [];
  return [key, value];
}

export function joinEntries(rows: readonly Cells[]): { words: string[]; problem: string | undefined } {
  const filled = rows.filter(([key, value]) => (key ?? value) !== undefined);
  return {
    words: filled.map(([key = "", value = ""]) => `${key}=${value}`),
    problem: filled.some(([key]) => key?.includes("=")) ? 'A key cannot hold "=".' : undefined,
  };
}

/** One word may hold a whole tuple, as JSON or between commas. */
export function splitTuple(word: string): string[] {
  try {
    const items: unknown = JSON.parse(word);
    if (Array.isArray(items)) return items.map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
  } catch {
    // It is not JSON, so its commas divide it.
  }
  return word.split(",");
}

/** @param fallback - The default's words. A blank box shows its part of them, so that is what it gives. */
export function joinTuple(boxes: Cells, rest: readonly string[], fallback: Words): FieldValue {
  if (rest.length === 0 && boxes.every((word) => word === undefined)) return { words: undefined };
  const filled = [...boxes.map((word, index) => word ?? fallback?.[index]), ...rest];
  const used = filled.slice(0, filled.findLastIndex((word) => word !== undefined) + 1);
  const words = used.map((word) => word ?? "");
  return {
    // A lone word would be split at its commas.
    words: words.length === 1 && /,|^\s*\[/.test(words[0] ?? "") ? [JSON.stringify(words)] : words,
    problem: used.includes(undefined) ? "Fill the boxes from the left, with no gap." : undefined,
  };
}
