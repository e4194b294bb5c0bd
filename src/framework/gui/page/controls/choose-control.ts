import { h } from "../dom.js";
import { makeCheckboxes, makeEntries, makeList, makeTuple } from "./collections.js";
import { describeFallback, findFallbackWords, type Control, type Place, type Words } from "./control.js";
import { makeWordControl } from "./word.js";

export interface ChosenControl extends Control {
  readonly layout: "switch" | "single" | "group";
}

/** @param id - For the control that the field's label points to, where there is just one. */
export function chooseControl(place: Place, id: string, given: Words): ChosenControl {
  const { field } = place;
  const { type } = field;
  const group = (control: Control): ChosenControl => ({ ...control, layout: "group" });
  if (type.kind === "map") return group(makeEntries(type, given, place));
  if (type.kind === "tuple") return group(makeTuple(type, given, place));
  if (type.kind === "list") {
    const choices = type.item.kind === "choice" ? type.item.choices.map(({ word }) => word) : undefined;
    return group(choices ? makeCheckboxes(choices, given, place) : makeList(type.item, given, place));
  }

  const word = given?.at(-1);
  const fallback = findFallbackWords(field)?.[0];
  // A switch has no place for "not given", so it serves only where that means one of its two states.
  const hasTwoStates = fallback !== undefined || (field.required && !field.isInEnvironment);
  if (type.kind === "boolean" && hasTwoStates && /^(true|false)$/.test(word ?? "true")) {
    const element = h("input", { id, type: "checkbox", role: "switch", checked: (word ?? fallback) === "true" });
    const read = (): Words => (String(element.checked) === fallback ? undefined : [String(element.checked)]);
    return { element, read, layout: "switch" };
  }
  const control = makeWordControl(type, word, { ...place, id, placeholder: describeFallback(field) });
  const read = (): Words => {
    const current = control.read();
    return current === undefined ? undefined : [current];
  };
  return { element: control.element, read, layout: "single" };
}
