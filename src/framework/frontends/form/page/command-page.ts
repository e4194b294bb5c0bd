import type { CommandView, FieldProblem, FormAnswers, RunView } from "../protocol.js";
import { ask } from "./ask.js";
import { CommandLine } from "./command-line.js";
import { makeDocumentation } from "./documentation.js";
import { button, fill, h, inlineDoc, makeId } from "./dom.js";
import { listEarlierRuns } from "./earlier-runs.js";
import { Fields } from "./fields.js";
import { RunPanel } from "./run-panel.js";
import { Tabs } from "./tabs.js";

/** An error waits for a pause in typing, since half a date is not yet wrong. */
const ERROR_DELAY_MS = 500;
const EFFECTS = { writes: "writes files", destructive: "cannot be undone" } as const;

/** One command: its form, command line, documentation, output and earlier runs. */
export class CommandPage {
  readonly element: HTMLElement;
  readonly #fields: Fields;
  readonly #form: HTMLFormElement;
  readonly #run: HTMLButtonElement;
  readonly #cancel = button("Cancel", () => this.#panel?.cancel(), { disabled: true });
  readonly #commandLine = new CommandLine();
  readonly #output = h("div", { class: "output" }, h("p", { class: "nothing" }, "Run the command to see its output."));
  readonly #earlier = h("div", { class: "earlier" });
  readonly #tabs: Tabs<"Documentation" | "Output" | "Earlier runs">;
  #panel: RunPanel | undefined;
  #isRunning = false;
  /** Missing values are pointed out only after a first try. */
  #hasTried = false;
  /** Goes up with each change, so that a late reply to an earlier one is dropped. */
  #revision = 0;

  constructor(
    private readonly command: CommandView,
    answers: FormAnswers,
    private readonly onRunning: (isRunning: boolean) => void,
  ) {
    const { id, summary, effect, deprecated, latestRun } = command;
    this.#fields = new Fields(command);
    const submit = (event: Event): void => {
      event.preventDefault();
      void this.#start();
    };
    this.#form = h(
      "form",
      { id: makeId(), "aria-label": id, submit, input: () => this.#check() },
      this.#fields.element,
    );
    this.#run = h("button", { class: "button primary", form: this.#form.id, title: "Ctrl+Enter" }, "Run");
    this.#tabs = new Tabs([
      ["Documentation", makeDocumentation(command)],
      ["Output", this.#output],
      ["Earlier runs", this.#earlier],
    ]);
    const reset = button("Reset", () => this.#refill([]), { class: "link" });
    this.element = h(
      "div",
      { class: "command" },
      h(
        "header",
        {},
        h("h1", {}, id),
        effect && h("span", { class: `badge ${effect === "writes" ? "warning" : "danger"}` }, EFFECTS[effect]),
        h("p", { class: "summary" }, ...inlineDoc(summary)),
        deprecated !== undefined && h("p", { class: "notice warning" }, ...inlineDoc(`Deprecated. ${deprecated}`)),
      ),
      this.#form,
      h(
        "div",
        { class: "launch" },
        this.#commandLine.element,
        h("div", { class: "row" }, this.#run, this.#cancel, reset),
      ),
      this.#tabs.element,
    );
    this.#tabs.select("Documentation");
    this.#refill(answers);
    void this.#loadEarlierRuns();
    if (latestRun !== undefined) void this.#follow(latestRun);
  }

  focus(): void {
    if (this.command.fields.length > 0) this.#fields.focus();
    else this.#run.focus();
  }

  submit(): void {
    this.#form.requestSubmit();
  }

  #refill(answers: FormAnswers): void {
    this.#fields.refill(answers);
    this.#hasTried = false;
    void this.#check();
  }

  async #check(): Promise<void> {
    const revision = ++this.#revision;
    const checked = await ask("check", { command: this.command.id, answers: this.#fields.read() });
    if (revision !== this.#revision) return;
    this.#commandLine.show(checked);
    this.#panel?.compare(checked.commandLine);
    const problems = [...this.#fields.findProblems(), ...checked.problems].filter(
      ({ kind }) => kind !== "missing" || this.#hasTried,
    );
    setTimeout(
      () => revision === this.#revision && this.#fields.showProblems(problems),
      problems.length > 0 ? ERROR_DELAY_MS : 0,
    );
  }

  async #start(): Promise<void> {
    if (this.#isRunning) return;
    this.#hasTried = true;
    const unspoken = this.#fields.findProblems();
    if (unspoken.length > 0) return this.#pointOut(unspoken);
    const revision = ++this.#revision;
    this.#isRunning = true;
    try {
      const { run, ...checked } = await ask("start", { command: this.command.id, answers: this.#fields.read() });
      if (revision === this.#revision) this.#commandLine.show(checked);
      this.#pointOut(checked.problems);
      if (run === undefined) return;
      const { problems } = await this.#follow(run);
      if (revision === this.#revision) this.#pointOut(problems);
    } finally {
      this.#isRunning = false;
    }
  }

  #pointOut(problems: readonly FieldProblem[]): void {
    this.#fields.showProblems(problems);
    this.#fields.focus(problems);
  }

  async #follow(run: number): Promise<RunView> {
    const panel = (this.#panel = new RunPanel(run));
    fill(this.#output, panel.element);
    this.#tabs.select("Output");
    this.#showRunning(true);
    this.#tabs.element.scrollIntoView({ block: "nearest" });
    try {
      const end = await panel.follow(({ status, question }) => {
        this.#cancel.textContent = status === "cancelling" ? "Force stop" : "Cancel";
        panel.compare(this.#commandLine.text);
        if (question !== undefined) this.#tabs.select("Output");
      });
      void this.#loadEarlierRuns();
      return end;
    } finally {
      this.#showRunning(false);
    }
  }

  #showRunning(isRunning: boolean): void {
    const hadFocus = document.activeElement === this.#cancel;
    this.#isRunning = isRunning;
    // Not `disabled`, which would drop the keyboard's focus.
    this.#run.setAttribute("aria-disabled", String(isRunning));
    this.#cancel.disabled = !isRunning;
    if (hadFocus) this.#run.focus();
    this.onRunning(isRunning);
  }

  async #loadEarlierRuns(): Promise<void> {
    const refill = (answers: FormAnswers): void => {
      this.#refill(answers);
      this.focus();
    };
    fill(this.#earlier, ...listEarlierRuns(await ask("history", { command: this.command.id }), refill));
  }
}
