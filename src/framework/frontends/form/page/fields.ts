import type { CommandView, FieldProblem, FieldView, FormAnswers } from "../protocol.js";
import { fill, h, setText } from "./dom.js";
import { Field } from "./field.js";

/** All the fields of a command. */
export class Fields {
  readonly element = h("div", { class: "fields" });
  readonly #fields = new Map<string, Field>();
  readonly #error = h("p", { class: "error", role: "alert", hidden: true });

  constructor(private readonly command: CommandView) {}

  /** Replaces every value. A hidden input gets a field only when it has a value or needs one. */
  refill(answers: FormAnswers): void {
    const given = new Map(answers);
    const shown = this.command.fields.filter(({ name, hidden, required }) => !hidden || required || given.has(name));
    const isMain = ({ required, isPositional }: FieldView): boolean => required || isPositional;
    const makeSection = (title: string, views: readonly FieldView[]): HTMLElement | false => {
      const section = h("section", {}, h("h2", {}, title));
      const groups = new Map<string, HTMLElement>([["", section]]);
      for (const view of views) {
        const field = new Field(this.command.id, view, given.get(view.name));
        this.#fields.set(view.name, field);
        const object = view.name.split(".").slice(0, -1).join(".");
        const group = groups.get(object) ?? section.appendChild(h("fieldset", {}, h("legend", {}, object)));
        groups.set(object, group);
        group.append(field.element);
      }
      return views.length > 0 && section;
    };
    this.#fields.clear();
    fill(
      this.element,
      this.#error,
      makeSection("Arguments", shown.filter(isMain)),
      makeSection(
        "Options",
        shown.filter((view) => !isMain(view)),
      ),
      shown.length === 0 && h("p", { class: "muted" }, "This command takes no values."),
    );
  }

  read(): FormAnswers {
    return [...this.#fields].flatMap(([name, { control }]) => {
      const words = control.read();
      return words === undefined ? [] : [[name, words] as const];
    });
  }

  /** Values that cannot be put into words, which the server therefore cannot judge. */
  findProblems(): FieldProblem[] {
    return [...this.#fields].flatMap(([input, { control }]) => {
      const message = control.findProblem?.();
      return message === undefined ? [] : [{ kind: "syntax", input, message } as const];
    });
  }

  showProblems(problems: readonly FieldProblem[]): void {
    for (const [name, field] of this.#fields) field.showError(problems.find(({ input }) => input === name)?.message);
    const placeless = problems.filter(({ input }) => !this.#fields.has(input ?? ""));
    setText(this.#error, placeless.map(({ input, message }) => (input ? `${input}: ${message}` : message)).join("\n"));
  }

  /** Focuses the first field, or the first of those that have a problem. */
  focus(problems?: readonly FieldProblem[]): void {
    const isWanted = (name: string): boolean => problems?.some(({ input }) => input === name) ?? true;
    [...this.#fields].find(([name]) => isWanted(name))?.[1].focus();
  }
}
