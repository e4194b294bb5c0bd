import type { Progress } from "../../api/context.js";
import type { Asker } from "../../frontends/prompts/asker.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Failure } from "../../util/describe-error.js";
import type { Problem, RawValues } from "../bind/raw-values.js";
import type { Sink } from "../render/output.js";

/** Where a run's messages and progress go. The text that it gets has had its secrets masked. */
export interface Reporter {
  message(level: "log" | "warning" | "error", text: string): void;
  progress(progress: Progress): void;
  /** Takes progress off the screen, until the next update. */
  clear(): void;
  /** Takes the place of the error line, and of the JSON error. */
  fail?(failure: Failure & { readonly problems: readonly Problem[] }): void;
}

export interface ConfirmOptions {
  /** The command's own answer for when nobody can be asked. */
  readonly unattended?: boolean | undefined;
  /** Whether this is the question that a destructive command gets before it starts. */
  readonly isBeforeRun?: boolean;
}

/** All that a run touches outside itself. The launcher passes the real process; tests and the form pass their own. */
export interface Io {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: Sink;
  readonly stderr: Sink;
  /** Whether a person is there to answer: stdin and stderr are terminals, and this is not CI. */
  readonly isAttended: boolean;
  /**
   * The signal for Ctrl-C. Until this is first called, Ctrl-C ends the process at once, even in a busy loop.
   *
   * @param graceMs - How long the command then has to stop. The longest asked for counts.
   */
  watchInterrupt(graceMs: number): AbortSignal;
  /** Sends the command's own `console.log` to stderr, where stdout must hold only the result. */
  divertConsole(): void;
  /** Takes the place of writing messages and progress to stderr. */
  readonly reporter?: Reporter;
  /** Takes the place of the prompts on the terminal. */
  readonly asker?: Asker;
  /** Values from a program, which win over the command line. It may throw a `BindError`. */
  give?(spec: CommandSpec): RawValues;
  /** Answers a confirmation that `--yes` has not, whether or not the run is attended. */
  confirm?(question: string, options: ConfirmOptions): Promise<boolean>;
  /** Takes the place of printing. It gets what `present` returned, where that was called. */
  render?(shown: unknown): Promise<void>;
  /** Gets the result before it is printed, and prints it, or something in its place, by calling `print`. */
  deliver?(result: unknown, print: (result: unknown) => Promise<void>): Promise<void>;
}
