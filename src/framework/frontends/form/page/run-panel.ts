import { formatBytes, formatDuration } from "../../../util/units.js";
import type { DownloadFormat, RunView } from "../protocol.js";
import { ask } from "./ask.js";
import { button, formatCount, h, makeId, setText } from "./dom.js";
import { ResultTable } from "./result-table.js";

const POLL_MS = 100;
const MAX_LOG_LINES = 1000;
const STATUSES = { running: "Running", cancelling: "Stopping", done: "Done", failed: "Failed", cancelled: "Cancelled" };
const PREFIXES = { log: "", warning: "Warning: ", error: "Error: " };

/** The output of one run, as it comes. */
export class RunPanel {
  readonly element: HTMLElement;
  readonly #status = h("strong", { role: "status" });
  readonly #facts = h("span", { class: "muted" });
  readonly #origin = h("code", { class: "origin muted", hidden: true });
  readonly #bar = h("progress", { "aria-label": "Progress" });
  readonly #progressText = h("p", { class: "muted" });
  readonly #progress = h("div", { class: "progress" }, this.#bar, this.#progressText);
  readonly #error = h("p", { class: "notice danger", role: "alert", hidden: true });
  readonly #text = h("pre", { class: "text", tabindex: "0", role: "region", "aria-label": "Result", hidden: true });
  readonly #textNote = h("p", { class: "muted", hidden: true });
  readonly #log = h("div", { class: "log", role: "log", tabindex: "0", "aria-label": "Log", hidden: true });
  readonly #logNote = h("p", { class: "muted", hidden: true });
  readonly #downloads: Record<DownloadFormat, HTMLElement>;
  readonly #table: ResultTable;
  #question: { readonly number: number; readonly element: HTMLElement } | undefined;
  #logCount = 0;
  /** How much of the text has been fetched. Infinity once no more would be shown. */
  #textBytes = 0;

  constructor(private readonly run: number) {
    const link = (format: DownloadFormat, label: string): HTMLElement =>
      h(
        "a",
        {
          class: "button small",
          href: `download/${run}/${format}`,
          download: true,
          hidden: true,
          "aria-label": `Download ${label}`,
        },
        `↓ ${label}`,
      );
    this.#downloads = { csv: link("csv", "CSV"), json: link("json", "JSON"), text: link("text", "Text") };
    this.#table = new ResultTable(run);
    const head = h("div", { class: "row wraps status" }, this.#status, this.#facts, ...Object.values(this.#downloads));
    this.element = h(
      "div",
      { class: "run" },
      head,
      this.#origin,
      this.#progress,
      this.#error,
      this.#text,
      this.#textNote,
    );
    this.element.append(this.#table.element, this.#log, this.#logNote);
  }

  /** Keeps the panel up to date until the run ends. It asks in turns, so no command can send more than the page draws. */
  async follow(onChange: (view: RunView) => void): Promise<RunView> {
    for (;;) {
      const view = await ask("watch", { run: this.run, logCount: this.#logCount }).catch((error: unknown) => {
        this.element.dataset.status = "lost";
        setText(this.#status, "Disconnected");
        this.#progress.hidden = true;
        throw error;
      });
      const isRunning = view.status === "running" || view.status === "cancelling";
      await Promise.all([this.#table.grow(view.rowCount), this.#showText(view)]);
      this.#origin.textContent ||= view.commandLine;
      onChange(view);
      this.#showStatus(view, isRunning);
      this.#showProgress(view, isRunning);
      this.#showQuestion(view);
      this.#showLog(view);
      if (!isRunning) return view;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }

  /** Names the run's own command line, once the form no longer shows it. */
  compare(commandLine: string): void {
    this.#origin.hidden = commandLine === this.#origin.textContent || this.#origin.textContent === "";
  }

  async cancel(): Promise<void> {
    await ask("cancel", { run: this.run });
  }

  #showStatus(
    { status, question, seconds, exitCode, rowCount, error, textBytes, hasJson }: RunView,
    isRunning: boolean,
  ): void {
    this.element.dataset.status = status;
    setText(this.#status, question ? "Waiting for your answer" : STATUSES[status]);
    const facts = [
      seconds < 60 ? `${seconds.toFixed(1)}s` : formatDuration(seconds),
      rowCount !== undefined && `${formatCount(rowCount)} ${rowCount === 1 ? "row" : "rows"}`,
      status === "failed" && exitCode !== undefined && `exit code ${exitCode}`,
    ];
    setText(this.#facts, facts.filter(Boolean).join(" · "));
    setText(this.#error, error ?? "");
    this.#downloads.csv.hidden = isRunning || rowCount === undefined;
    this.#downloads.json.hidden = isRunning || (rowCount === undefined && !hasJson);
    this.#downloads.text.hidden = isRunning || textBytes === 0;
  }

  #showProgress({ progress = {}, question }: RunView, isRunning: boolean): void {
    const { label, done, total, unit = "" } = progress;
    const amount = (value: number): string => (unit === "bytes" ? formatBytes(value) : formatCount(Math.round(value)));
    const share = typeof done === "number" && total ? Math.min(1, Math.max(0, done / total)) : undefined;
    const count = typeof done === "number" && `${amount(done)}${total ? ` of ${amount(total)}` : ""}`;
    const parts = [
      label,
      count && `${count} ${unit === "bytes" ? "" : unit}`.trim(),
      share && `${Math.floor(share * 100)}%`,
    ];
    this.#progress.hidden = !isRunning || question !== undefined;
    if (share === undefined) this.#bar.removeAttribute("value");
    else this.#bar.value = share;
    setText(this.#progressText, parts.filter(Boolean).join(" · "));
  }

  #showQuestion({ question }: RunView): void {
    if (question?.number === this.#question?.number) return;
    this.#question?.element.remove();
    this.#question = undefined;
    if (question === undefined) return;
    const { number, text } = question;
    const answer = (isYes: boolean) => () => ask("answer", { run: this.run, question: number, isYes });
    const [id, no] = [makeId(), button("No", answer(false))];
    const element = h(
      "div",
      { class: "notice warning question", role: "alertdialog", "aria-labelledby": id },
      h("p", { id }, text),
      h("div", { class: "row" }, button("Yes", answer(true), { class: "button primary" }), no),
    );
    this.#question = { number, element };
    this.#progress.before(element);
    // A key pressed in haste must not agree.
    no.focus();
  }

  #showLog({ log, logCount }: RunView): void {
    if (logCount === this.#logCount) return;
    const box = this.#log;
    const isAtEnd = box.scrollTop + box.clientHeight >= box.scrollHeight - 8;
    this.#logCount = logCount;
    box.hidden = false;
    box.append(...log.map(({ level, text }) => h("div", { class: `line-${level}` }, PREFIXES[level] + text)));
    for (let surplus = box.childElementCount - MAX_LOG_LINES; surplus > 0; surplus--) box.firstChild?.remove();
    if (isAtEnd) box.scrollTop = box.scrollHeight;
    if (logCount > MAX_LOG_LINES)
      setText(this.#logNote, `The last ${formatCount(MAX_LOG_LINES)} of ${formatCount(logCount)} lines of the log.`);
  }

  async #showText({ textBytes }: RunView): Promise<void> {
    if (textBytes > this.#textBytes) {
      const { text, isWhole } = await ask("text", { run: this.run });
      this.#textBytes = isWhole && text !== null ? textBytes : Infinity;
      setText(this.#text, text ?? "");
    }
    if (this.#textBytes !== Infinity) return;
    const what = this.#text.hidden ? "Binary output" : "Only the start is shown";
    setText(this.#textNote, `${what}. The download has all ${formatBytes(textBytes)}.`);
  }
}
