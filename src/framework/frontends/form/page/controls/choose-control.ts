import { makeCheckboxes, makeEntries, makeList, makeTuple } from "./collections.js";
import { describeFallback, type Control, type Place, type Words } from "./control.js";
import { makeSwitch } from "./switch.js";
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
  // A switch would claim a state where the page does not know what applies.
  const isStateKnown = !field.isInEnvironment && field.defaultText === undefined;
  if (type.kind === "boolean" && isStateKnown && /^(true|false)$/.test(word ?? "true"))
    return { ...makeSwitch(field, id, word), layout: "switch" };
  const control = makeWordControl(type, word, { ...place, id, fallback: describeFallback(field) });
  const read = (): Words => {
    const current = control.read();
    return current === undefined ? undefined : [current];
  };
  return { element: control.element, read, layout: "single" };
}
