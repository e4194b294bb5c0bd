// One run that the page started: its state, its log, its questions and its result so far.
import type { Progress } from "../../api/context.js";
import type { Services } from "../../runtime/run/frontend.js";
import type { CommandSpec } from "../../spec/types.js";
import { describeError } from "../../util/describe-error.js";
import { escapeControls } from "../../util/escape.js";
import type { RunFailure, ShowRequest } from "../child/messages.js";
import type { ChildRun, Outcome, RunEvent, Runner } from "../child/runner.js";
import type { FieldProblem, LogLine, RunView } from "./protocol.js";
import { cleanText, RunResult } from "./results/run-result.js";

const MAX_RESULT_BYTES = 1e9;
const MAX_LOG_LINES = 1000;
const MAX_LINE_LENGTH = 10_000;
const USAGE_EXIT_CODE = 2;

interface RunSetup {
  readonly spec: CommandSpec;
  readonly runner: Runner;
  readonly services: Pick<Services, "loadTextReader">;
  readonly request: ShowRequest;
  readonly commandLine: string;
  /** Adds the run to the history. It is not called when the values were refused. */
  record(): Promise<void>;
}

export class FormRun {
  readonly result = new RunResult();
  readonly command: string;
  /** Resolves once the run has ended and is in the history, if it belongs there. */
  readonly recorded: Promise<void>;
  readonly #spec: CommandSpec;
  readonly #commandLine: string;
  readonly #child: ChildRun;
  readonly #started = Date.now();
  readonly #log: LogLine[] = [];
  readonly #questions: string[] = [];
  readonly #cancellation = new AbortController();
  #logCount = 0;
  #answerCount = 0;
  #partialLine = "";
  #progress: Progress | undefined;
  /** Why the server itself stopped the run. */
  #refusal: string | undefined;
  #end: { readonly outcome: Outcome; readonly time: number } | undefined;

  constructor({ spec, runner, services, request, commandLine, record }: RunSetup) {
    this.command = request.command;
    this.#spec = spec;
    this.#commandLine = commandLine;
    this.#child = runner.start(request, (event) => this.#receive(event));
    this.recorded = this.#child.ended.then((outcome) =>
      outcome.kind === "failed" && outcome.failure?.code === "USAGE" ? undefined : record(),
    );
    void this.#child.ended.then(async (outcome) => {
      const time = Date.now();
      if (this.#partialLine !== "") this.#addStderr("\n");
      this.#progress = undefined;
      await this.recorded;
      await this.result.finish(services, this.#cancellation.signal).catch((error: unknown) => {
        this.#addLog("error", `The result cannot be shown in full: ${describeError(error).message}`);
      });
      this.#end = { outcome, time };
    });
  }

  get isRunning(): boolean {
    return this.#end === undefined;
  }

  get #isCancelled(): boolean {
    return this.#cancellation.signal.aborted;
  }

  /** @param logCount - How many lines of the log the page has seen. */
  view(logCount: number): RunView {
    const outcome = this.#end?.outcome;
    const failed = outcome?.kind === "failed" ? outcome : undefined;
    const isDeclined = failed?.failure?.code === "DECLINED";
    const endStatus = this.#refusal === undefined ? (isDeclined ? "cancelled" : outcome?.kind) : outcome && "failed";
    const question = this.isRunning && !this.#isCancelled ? this.#questions[0] : undefined;
    const unseen = Math.min(MAX_LOG_LINES, this.#logCount - logCount);
    return {
      ...this.result.view(),
      status: endStatus ?? (this.#isCancelled ? "cancelling" : "running"),
      commandLine: this.#commandLine,
      seconds: ((this.#end?.time ?? Date.now()) - this.#started) / 1000,
      exitCode: failed?.exitCode,
      error: this.#refusal ?? (failed?.failure && cleanText(failed.failure.message)),
      problems: failed?.failure ? listProblems(this.#spec, failed.failure, failed.exitCode) : [],
      progress: this.#progress,
      question: question === undefined ? undefined : { number: this.#answerCount, text: question },
      log: unseen > 0 ? this.#log.slice(-unseen) : [],
      logCount: this.#logCount,
    };
  }

  /** The number ties an answer to its question, so that a double click cannot answer the next one too. */
  answer(number: number, isYes: boolean): void {
    if (number !== this.#answerCount || this.#questions.shift() === undefined) return;
    this.#answerCount++;
    this.#child.answer(isYes);
  }

  /** Asks the run to stop. A second call kills it. */
  cancel(): void {
    if (this.#isCancelled) this.#child.kill();
    else this.#child.cancel();
    this.#cancellation.abort();
  }

  #receive(event: RunEvent): void {
    const { result } = this;
    switch (event.kind) {
      case "message":
        return this.#addLog(event.level, event.text);
      case "progress":
        return void (this.#progress = cleanProgress(event.progress));
      case "question":
        return void this.#questions.push(escapeControls(event.text));
      case "printed":
        if (event.stream === "stderr") return this.#addStderr(event.text);
        return this.#keep(() => result.text.append(Buffer.from(event.text)));
      case "presented":
        return result.markPresented(event.styled);
      case "rows":
      case "row-piece":
      case "large-row":
        return this.#keep(() => result.addRows(event));
      case "json":
      case "text":
        return this.#keep(() => result[event.kind].append(Buffer.from(event.base64, "base64")));
    }
  }

  /** Stores a part of the result, and stops the run if that fails or passes the limit. */
  #keep(store: () => void): void {
    if (this.#refusal !== undefined) return;
    try {
      store();
      if (this.result.size <= MAX_RESULT_BYTES) return;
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
    if (this.#log.push({ level, text: cleanText(text) }) > 2 * MAX_LOG_LINES) this.#log.splice(0, MAX_LOG_LINES);
  }
}

/**
 * What to show beside the fields. A usage error from `validate`, or from the command itself, belongs to no one input,
 * so it goes beside each that it names as a flag or as `<name>`.
 */
function listProblems({ inputs }: CommandSpec, { message, problems }: RunFailure, exitCode: number): FieldProblem[] {
  if (problems.length > 0 || exitCode !== USAGE_EXIT_CODE)
    return problems.map((problem) => ({ ...problem, message: cleanText(problem.message) }));
  const named = new Set(message.match(/(?<=--)[\p{L}\d]+(?:[-.][\p{L}\d]+)*|(?<=<)[^<>\s]+(?=>)/gu));
  return inputs
    .filter(({ name, hidden }) => named.has(name) && !hidden)
    .map(({ name }) => ({ kind: "invalid", input: name, message: cleanText(message) }));
}

function cleanProgress(progress: Progress): Progress {
  return typeof progress.label === "string" ? { ...progress, label: cleanText(progress.label) } : progress;
}
