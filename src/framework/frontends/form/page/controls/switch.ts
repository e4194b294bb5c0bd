import type { FieldView } from "../../protocol.js";
import { button, h } from "../dom.js";
import { announceChange, type Control } from "./control.js";

/** Where there is no default, off means "not given", and a small button beside the switch gives false itself. */
export function makeSwitch(field: FieldView, id: string, word: string | undefined): Control {
  const fallback = field.default?.[0];
  const canBeUnset = fallback === undefined && !field.required;
  const box = h("input", { id, type: "checkbox", role: "switch", checked: (word ?? fallback) === "true" });
  let isFalse = word === "false";
  const show = (): void => {
    toggle.setAttribute("aria-pressed", String(isFalse));
    toggle.hidden = box.checked;
  };
  const toggleFalse = (): void => {
    isFalse = !isFalse;
    show();
    announceChange(element);
  };
  const hint = "Give false, rather than nothing";
  const toggle = button("false", toggleFalse, { class: "explicit", title: hint, "aria-label": hint });
  const element = h("div", { class: "row" }, box, canBeUnset && toggle);
  box.addEventListener("input", () => {
    isFalse = false;
    show();
  });
  show();
  const isGiven = (): boolean => (canBeUnset ? box.checked || isFalse : String(box.checked) !== fallback);
  return { element, read: () => (isGiven() ? [String(box.checked)] : undefined) };
}
