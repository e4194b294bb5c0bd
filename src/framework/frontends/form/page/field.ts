import type { FieldView } from "../protocol.js";
import { chooseControl } from "./controls/choose-control.js";
import type { Control, Words } from "./controls/control.js";
import { h, inlineDoc, makeId, setText } from "./dom.js";

const CONTROLS = "input:not(.addon), textarea, select";

/** One value: its label, control, hint and error. */
export class Field {
  readonly element: HTMLElement;
  readonly control: Control;
  readonly #error = h("p", { id: makeId(), class: "error", hidden: true });

  constructor(command: string, field: FieldView, given: Words) {
    const id = makeId();
    const { layout, ...control } = chooseControl({ command, field }, id, given);
    this.control = control;
    const isGroup = layout === "group";
    const label = h("label", { id: makeId(), for: !isGroup && id }, field.name);
    const isNeeded = field.required && !field.isInEnvironment && layout !== "switch";
    const hint = h("p", { id: makeId(), class: "hint" }, ...inlineDoc(describe(field, isGroup)));
    const head = h(
      "div",
      { class: "head" },
      label,
      isNeeded && h("span", { class: "badge" }, "required"),
      field.deprecated !== undefined && h("span", { class: "badge warning" }, "deprecated"),
      layout === "switch" ? control.element : h("span", { class: "type" }, labelKind(field)),
    );
    this.element = h("div", { class: `field ${layout}`, "data-name": field.name }, head, hint);
    this.element.append(...(layout === "switch" ? [] : [control.element]), this.#error);

    const target = isGroup ? this.element : this.element.querySelector(CONTROLS);
    target?.setAttribute("aria-describedby", `${hint.id} ${this.#error.id}`);
    if (isGroup) this.element.setAttribute("role", "group");
    if (isGroup) this.element.setAttribute("aria-labelledby", label.id);
    else if (isNeeded) target?.setAttribute("aria-required", "true");
  }

  showError(message: string | undefined): void {
    setText(this.#error, message ?? "");
    for (const control of this.element.querySelectorAll(CONTROLS))
      control.setAttribute("aria-invalid", String(message !== undefined));
  }

  focus(): void {
    this.element.querySelector<HTMLElement>(CONTROLS)?.focus();
  }
}

/** The type and its range. A list of choices shows its type by itself. */
function labelKind({ question, typeLabel, minimum, maximum }: FieldView): string {
  const range =
    minimum === undefined ? `≤ ${maximum}` : maximum === undefined ? `≥ ${minimum}` : `${minimum} to ${maximum}`;
  if (question === "select" || question === "checkboxes" || question === "confirm") return "";
  const label = typeLabel === "string" ? "text" : typeLabel;
  return `${question === "list" ? "list of " : ""}${label}${(minimum ?? maximum) === undefined ? "" : `, ${range}`}`;
}

function describe(field: FieldView, isGroup: boolean): string {
  const { description, deprecated, env, isInEnvironment, defaultText } = field;
  return [
    description,
    deprecated,
    isGroup && defaultText !== undefined && `Default: ${defaultText}.`,
    env !== undefined && `If left alone, it is read from \`$${env}\`${isInEnvironment ? ", which is set" : ""}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
