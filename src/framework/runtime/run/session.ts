import type { Context } from "../../api/context.js";
import { describeError, inspect, INTERRUPTED } from "../../util/describe-error.js";
import { createPaint } from "../../util/style.js";
import type { GlobalOptions } from "../bind/parse-argv.js";
import type { BindError } from "../bind/raw-values.js";
import { maskSecrets } from "../bind/secrets.js";
import type { Page } from "../help/layout.js";
import { Output } from "../render/output.js";
import type { ConfirmOptions, Frontend, Reporter, RunState } from "./frontend.js";

/**
 * How long a run has to stop after Ctrl-C. A command that watches the signal may have files to put in order, an
 * iterator has only its `finally`, and disposal comes after either.
 */
export const GRACE_MS = { command: 15_000, iterator: 1500, disposal: 20_000 };

/** Lines of help much longer than this are hard to read. */
const MAX_PAGE_WIDTH = 110;

/** The state of one run: what it has said, what it must not say, and how it ends. */
export class Session implements RunState {
  /** The innermost session, which knows the secrets and the format in force. */
  static #current: Session | undefined;

  readonly reporter: Reporter;
  readonly secrets: string[] = [];
  argv: readonly string[] = [];
  exitCode = 0;
  /** Whether every confirmation is answered already. */
  answersYes: boolean;
  helpLine: string | undefined;
  /** Whether the command has read `context.signal`, and so stops by itself after Ctrl-C. */
  watchesSignal = false;
  /** Whether the command has run another in its place, which has printed the result. */
  hasHandedOver = false;
  #signal: AbortSignal | undefined;
  #output: Output | undefined;
  #openQuestions = 0;
  #isInterrupted = false;

  constructor(
    readonly frontend: Frontend,
    readonly globals: GlobalOptions,
  ) {
    this.reporter = frontend.createReporter();
    this.answersYes = globals.yes === true;
    Session.#current = this;
  }

  /** Reports an error that no `run` could catch, as the running command's own, and gives the exit code. */
  static failCurrent(fallback: Frontend, error: unknown): Promise<number> {
    return (Session.#current ?? new Session(fallback, {})).#report(error);
  }

  get isJson(): boolean {
    return this.globals.json === true || this.globals["output-format"] === "json";
  }

  get canAsk(): boolean {
    return !this.isJson && this.frontend.io.isAttended;
  }

  /** Standard output. Progress leaves the screen before anything is written to the same terminal. */
  get output(): Output {
    const { stdout } = this.frontend.io;
    const write = (data: string | Uint8Array): Promise<void> => {
      if (stdout.isTerminal) this.reporter.clear();
      return stdout.write(data).catch((cause: unknown) => {
        throw (cause as NodeJS.ErrnoException).code === "EPIPE" ? new ReaderGone() : cause;
      });
    };
    return (this.#output ??= new Output({ isTerminal: stdout.isTerminal, width: stdout.width, write }));
  }

  watchInterrupt(watcher: keyof typeof GRACE_MS): AbortSignal {
    return (this.#signal = this.frontend.io.watchInterrupt(GRACE_MS[watcher]));
  }

  /** The text, without the secrets. Plain JavaScript may pass any value. */
  readonly mask = (text: string): string => maskSecrets(String(text), this.secrets);

  say(level: "log" | "warning" | "error", text: string): void {
    if (level !== "log" || !this.globals.quiet) this.reporter.message(level, this.mask(text));
  }

  /** Prints help, or another text that is laid out for the terminal. */
  printPage(format: (page: Page) => string): Promise<void> {
    const { stdout, env } = this.frontend.io;
    const width = Math.max(40, Math.min(stdout.width ?? (Number(env.COLUMNS) || MAX_PAGE_WIDTH), MAX_PAGE_WIDTH));
    this.output.addStyled(format({ width, paint: createPaint(stdout.isTerminal, env) }));
    return this.output.flush();
  }

  createContext(): Context {
    const { frontend, globals, secrets, reporter } = this;
    let signal: AbortSignal | undefined;
    const watch = (): AbortSignal => {
      this.watchesSignal = true;
      return (signal ??= this.watchInterrupt("command"));
    };
    return {
      get signal() {
        return watch();
      },
      get stdin() {
        return frontend.io.stdin;
      },
      argv: this.argv,
      log: (message) => this.say("log", message),
      warn: (message) => this.say("warning", message),
      fail: (message) => {
        this.exitCode = 1;
        this.say("error", message);
      },
      progress: (progress) => {
        if (globals.quiet || this.#openQuestions > 0) return;
        reporter.progress(
          secrets.length > 0 && progress.label ? { ...progress, label: this.mask(progress.label) } : progress,
        );
      },
      confirm: (question, { unattended } = {}) => this.confirm(this.mask(question), { unattended }),
    };
  }

  /** @param question - With its secrets masked. */
  async confirm(question: string, options: ConfirmOptions): Promise<boolean> {
    if (this.answersYes) return true;
    this.#openQuestions++;
    this.reporter.clear();
    try {
      return await this.frontend.confirm(this, question, options);
    } catch (error) {
      // The command may catch this and carry on, but the run was still interrupted.
      this.#isInterrupted ||= describeError(error).code === INTERRUPTED.code;
      throw error;
    } finally {
      this.#openQuestions--;
    }
  }

  /** Runs the work, reports how it failed if it did, and gives the exit code. */
  async run(work: () => Promise<void>): Promise<number> {
    try {
      await work();
      this.#signal?.throwIfAborted();
      return this.#isInterrupted ? INTERRUPTED.exitCode : this.exitCode;
    } catch (error) {
      return error instanceof ReaderGone ? this.exitCode : await this.#report(error);
    } finally {
      this.reporter.clear();
    }
  }

  async #report(error: unknown): Promise<number> {
    const failure = this.#signal?.aborted || this.#isInterrupted ? INTERRUPTED : describeError(error);
    const { isMasked = false, problems = [] } = (error ?? {}) as Partial<BindError>;
    const message = isMasked || failure === INTERRUPTED ? failure.message : this.mask(failure.message);
    this.reporter.clear();
    await this.frontend.showError(this, { ...failure, message, problems: isMasked ? problems : [] });
    if (this.globals.debug) this.reporter.message("log", this.mask(inspect(error)));
    return failure.exitCode;
  }
}

/** Whoever read stdout has closed it, as `head` does. That is no failure. */
class ReaderGone extends Error {}
