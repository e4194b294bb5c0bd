// How the boxes of a list, a record or a tuple become words, and the reverse.
import type { TupleType } from "../../../../spec/types.js";
import { joinTupleItems } from "../../../completion/value-words.js";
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

/** @param keysMayRepeat - Whether each key holds a list. Otherwise only the last of its rows would count. */
export function joinEntries(rows: readonly Cells[], keysMayRepeat = false): FieldValue & { words: string[] } {
  const filled = rows.filter(([key, value]) => (key ?? value) !== undefined);
  const keys = filled.map(([key = ""]) => key);
  const repeated = keysMayRepeat ? undefined : keys.find((key, index) => keys.indexOf(key) < index);
  const repetition = repeated === undefined ? undefined : `The key "${repeated}" is given twice.`;
  return {
    words: filled.map(([key = "", value = ""]) => `${key}=${value}`),
    problem: keys.some((key) => key.includes("=")) ? 'A key cannot hold "=".' : repetition,
  };
}

/** @param fallback - The default's items. A blank box shows its part of them, so that is what it gives. */
export function joinTuple(type: TupleType, boxes: Cells, rest: readonly string[], fallback: Words): FieldValue {
  if (rest.length === 0 && boxes.every((word) => word === undefined)) return { words: undefined };
  const filled = [...boxes.map((word, index) => word ?? fallback?.[index]), ...rest];
  const used = filled.slice(0, filled.findLastIndex((word) => word !== undefined) + 1);
  return {
    words: joinTupleItems(
      type,
      used.map((word) => word ?? ""),
    ),
    problem: used.includes(undefined) ? "Fill the boxes from the left, with no gap." : undefined,
  };
}
