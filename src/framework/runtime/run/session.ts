import type { Context } from "../../api/context.js";
import { UsageError } from "../../api/errors.js";
import { describeError, inspect, INTERRUPTED } from "../../util/describe-error.js";
import { maskSecrets } from "../bind/bind.js";
import type { GlobalOptions } from "../bind/parse-argv.js";
import type { BindError } from "../bind/raw-values.js";
import { Output } from "../render/output.js";
import type { ConfirmOptions, Io, Reporter } from "./io.js";
import { TerminalReporter } from "./terminal-reporter.js";

/** A command that watches the signal may have files to put in order. An iterator has only its `finally`. */
const GRACE_MS = { command: 15_000, iterator: 1500 };

/** The innermost session on each `Io`, which knows the secrets and the format in force. */
const latest = new WeakMap<Io, Session>();

/** The state of one run: what it has said, what it must not say, and how it ends. */
export class Session {
  readonly reporter: Reporter;
  /** Texts that are masked in every message. */
  readonly secrets: string[] = [];
  exitCode = 0;
  /** Whether every confirmation is answered already. */
  answersYes: boolean;
  /** The command line that a usage error points to. */
  helpLine: string | undefined;
  #signal: AbortSignal | undefined;
  #output: Output | undefined;
  #openQuestions = 0;
  #isInterrupted = false;

  constructor(
    readonly io: Io,
    readonly globals: GlobalOptions,
  ) {
    this.reporter = io.reporter ?? new TerminalReporter(io);
    this.answersYes = globals.yes === true;
    latest.set(io, this);
  }

  /** Reports an error that no `run` could catch, as the running command's own, and gives the exit code. */
  static failCurrent(io: Io, error: unknown): Promise<number> {
    return (latest.get(io) ?? new Session(io, {})).#report(error);
  }

  get isJson(): boolean {
    return this.globals.json === true || this.globals["output-format"] === "json";
  }

  get canAsk(): boolean {
    return !this.isJson && this.io.isAttended;
  }

  /** Standard output. Progress leaves the screen before anything is written to the same terminal. */
  get output(): Output {
    const { stdout } = this.io;
    const write = (data: string | Uint8Array): Promise<void> => {
      if (stdout.isTerminal) this.reporter.clear();
      return stdout.write(data).catch((cause: unknown) => {
        throw (cause as NodeJS.ErrnoException).code === "EPIPE" ? new ReaderGone() : cause;
      });
    };
    return (this.#output ??= new Output({ isTerminal: stdout.isTerminal, width: stdout.width, write }));
  }

  watchInterrupt(watcher: keyof typeof GRACE_MS): AbortSignal {
    return (this.#signal = this.io.watchInterrupt(GRACE_MS[watcher]));
  }

  /** The text, without the secrets. Plain JavaScript may pass any value. */
  readonly mask = (text: string): string => maskSecrets(String(text), this.secrets);

  say(level: "log" | "warning" | "error", text: string): void {
    if (level !== "log" || !this.globals.quiet) this.reporter.message(level, this.mask(text));
  }

  createContext(): Context {
    const { io, globals, secrets, reporter } = this;
    let signal: AbortSignal | undefined;
    const watch = (): AbortSignal => (signal ??= this.watchInterrupt("command"));
    return {
      get signal() {
        return watch();
      },
      get stdin() {
        return io.stdin;
      },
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
      confirm: (question, { unattended } = {}) => this.confirm(question, { unattended }),
    };
  }

  async confirm(text: string, options: ConfirmOptions): Promise<boolean> {
    if (this.answersYes) return true;
    const question = this.mask(text);
    if (this.io.confirm) return this.io.confirm(question, options);
    if (!this.canAsk) {
      if (options.unattended !== undefined) return options.unattended;
      const reason = this.isJson ? "Nothing is asked under --json" : "There is no terminal to ask on";
      throw new UsageError(`${question} ${reason}: pass --yes to confirm.`, { code: "CONFIRMATION_NEEDED" });
    }
    const { askToConfirm } = await import("../../frontends/prompts/prompt-mode.js");
    this.#openQuestions++;
    this.reporter.clear();
    try {
      return await askToConfirm(this.io, question);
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
    const { code, message, exitCode } =
      this.#signal?.aborted || this.#isInterrupted ? INTERRUPTED : describeError(error);
    const { mask } = this;
    this.reporter.clear();
    if (this.reporter.fail) {
      const listed = (error as Partial<BindError> | undefined)?.problems;
      const problems = code === "USAGE" && listed ? listed.map((one) => ({ ...one, message: mask(one.message) })) : [];
      this.reporter.fail({ code, message: mask(message), exitCode, problems });
    } else if (this.isJson && !this.output.hasWritten) {
      this.output.add(`${JSON.stringify({ error: { code, message: mask(message) } })}\n`);
      await this.output.flush().catch(() => undefined);
    } else if (exitCode !== INTERRUPTED.exitCode) {
      this.say(
        "error",
        code === "USAGE" && this.helpLine
          ? `${message}${/\n|[^.?]$/.test(message) ? "\n" : " "}See "${this.helpLine}".`
          : message,
      );
    }
    if (this.globals.debug) this.reporter.message("log", mask(inspect(error)));
    return exitCode;
  }
}

/** Whoever read stdout has closed it, as `head` does. That is no failure. */
class ReaderGone extends Error {}
