// One run that the page started: all that it has said and returned so far.
import type { Progress } from "../../api/context.js";
import { describeError } from "../../util/describe-error.js";
import { escapeControls } from "../../util/escape.js";
import type { ChildRun, Outcome, RunEvent, Runner } from "../child/runner.js";
import type { DownloadFormat, LogLine, RunView } from "./protocol.js";
import { RowStore } from "./row-store.js";
import { Spool } from "./spool.js";

const MAX_RESULT_BYTES = 1e9;
const MAX_LOG_LINES = 1000;
const MAX_LINE_LENGTH = 10_000;
const MAX_SHOWN_BYTES = 100_000;
/** Colours, cursor moves and links. Node's `stripVTControlCharacters` also drops the text between a colour and a bell. */
const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(\x07|\x1b\\)/g;

export class FormRun {
  readonly rows = new RowStore();
  readonly #text = new Spool();
  readonly #json = new Spool();
  readonly #child: ChildRun;
  readonly #started = Date.now();
  readonly #log: LogLine[] = [];
  readonly #questions: string[] = [];
  #logCount = 0;
  #answerCount = 0;
  #partialLine = "";
  #hasRows = false;
  #isCancelled = false;
  #progress: Progress | undefined;
  /** Why the server itself stopped the run. */
  #refusal: string | undefined;
  #end: { readonly outcome: Outcome; readonly time: number } | undefined;

  /** @param record - Adds the run to the history. It is not called when a value was refused. */
  constructor(
    runner: Runner,
    argv: readonly string[],
    readonly command: string,
    private readonly commandLine: string,
    record: () => Promise<void>,
  ) {
    this.#child = runner.start({ kind: "show", command, argv }, (event) => this.#receive(event));
    void this.#child.ended.then(async (outcome) => {
      const time = Date.now();
      if (this.#partialLine !== "") this.#addStderr("\n");
      if (outcome.kind !== "failed" || !outcome.failure?.problems.length) await record();
      this.#end = { outcome, time };
    });
  }

  get isRunning(): boolean {
    return this.#end === undefined;
  }

  /** @param logCount - How many lines of the log the page has seen. */
  view(logCount: number): RunView {
    const outcome = this.#end?.outcome;
    const failed = outcome?.kind === "failed" ? outcome : undefined;
    const isCancelled = failed?.failure?.code === "DECLINED";
    const endStatus = this.#refusal === undefined ? (isCancelled ? "cancelled" : outcome?.kind) : outcome && "failed";
    const question = this.isRunning && !this.#isCancelled ? this.#questions[0] : undefined;
    const unseen = Math.min(MAX_LOG_LINES, this.#logCount - logCount);
    return {
      status: endStatus ?? (this.#isCancelled ? "cancelling" : "running"),
      commandLine: this.commandLine,
      seconds: ((this.#end?.time ?? Date.now()) - this.#started) / 1000,
      exitCode: failed?.exitCode,
      error: this.#refusal ?? (failed?.failure && clean(failed.failure.message)),
      problems: (failed?.failure?.problems ?? []).map((problem) => ({ ...problem, message: clean(problem.message) })),
      progress: this.isRunning ? this.#progress : undefined,
      question: question === undefined ? undefined : { number: this.#answerCount, text: question },
      log: unseen > 0 ? this.#log.slice(-unseen) : [],
      logCount: this.#logCount,
      rowCount: this.#hasRows ? this.rows.count : undefined,
      textBytes: this.#text.size,
      hasJson: this.#json.size > 0,
    };
  }

  /** The number ties an answer to its question, so that a double click cannot answer the next one too. */
  answer(number: number, isYes: boolean): void {
    if (number !== this.#answerCount || this.#questions.shift() === undefined) return;
    this.#answerCount++;
    this.#child.answer(isYes);
  }

  /** Asks the run to stop. Asked again, it does not wait. */
  cancel(): void {
    if (this.#isCancelled) this.#child.kill();
    else this.#child.cancel();
    this.#isCancelled = true;
  }

  showText(): { text: string | null; isWhole: boolean } {
    const bytes = this.#text.read(0, MAX_SHOWN_BYTES);
    const text = bytes.includes(0) ? null : clean(new TextDecoder().decode(bytes, { stream: true }));
    return { text, isWhole: bytes.length === this.#text.size };
  }

  download(format: DownloadFormat): Iterable<string | Buffer> {
    if (format === "text") return this.#text.readAll();
    if (format === "csv") return this.rows.writeCsv();
    // With both, the rows are only what `present` made of the data.
    return this.#hasRows && this.#json.size === 0 ? this.rows.writeJson() : this.#json.readAll();
  }

  close(): void {
    for (const store of [this.rows, this.#text, this.#json]) store.close();
  }

  #receive(event: RunEvent): void {
    switch (event.kind) {
      case "message":
        return this.#addLog(event.level, event.text);
      case "progress":
        return void (this.#progress = cleanProgress(event.progress));
      case "question":
        return void this.#questions.push(escapeControls(event.text));
      case "printed":
        if (event.stream === "stderr") return this.#addStderr(event.text);
        return this.#keep(() => this.#text.append(Buffer.from(event.text)));
      case "rows":
        this.#hasRows = true;
        return this.#keep(() => this.rows.add(event.lines, event.columns));
      case "json":
      case "text":
        return this.#keep(() =>
          (event.kind === "json" ? this.#json : this.#text).append(Buffer.from(event.base64, "base64")),
        );
    }
  }

  #keep(store: () => void): void {
    if (this.#refusal !== undefined) return;
    try {
      store();
      if (this.rows.size + this.#text.size + this.#json.size <= MAX_RESULT_BYTES) return;
      this.#refusal = "Stopped: the form keeps 1 GB of a result at most. For more, run the command line in a terminal.";
    } catch (error) {
      this.#refusal = `Stopped: the result cannot be kept in the temporary folder (${describeError(error).message}).`;
    }
    if (!this.#isCancelled) this.cancel();
  }

  #addStderr(text: string): void {
    const lines = (this.#partialLine + text).split(/\r\n|[\r\n]/);
    this.#partialLine = (lines.pop() ?? "").slice(0, MAX_LINE_LENGTH);
    for (const line of lines) this.#addLog("log", line.slice(0, MAX_LINE_LENGTH));
  }

  #addLog(level: LogLine["level"], text: string): void {
    this.#logCount++;
    if (this.#log.push({ level, text: clean(text) }) > 2 * MAX_LOG_LINES) this.#log.splice(0, MAX_LOG_LINES);
  }
}

function cleanProgress(progress: Progress): Progress {
  return typeof progress.label === "string" ? { ...progress, label: clean(progress.label) } : progress;
}

/** Colours are dropped, and other control characters spelled out, as they are for a terminal. */
function clean(text: string): string {
  return escapeControls(text.replace(TERMINAL_CODES, ""));
}
