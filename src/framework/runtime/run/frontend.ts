// The interfaces between a run and all that lies outside it. The front ends and the entry points implement them.
import type { Progress } from "../../api/context.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Failure } from "../../util/describe-error.js";
import type { GlobalOptions, ParsedArgv } from "../bind/parse-argv.js";
import type { Problem, RawValues } from "../bind/raw-values.js";
import type { Hooks } from "../program/implementation.js";
import type { CommandEntry, Program, ProgramSource } from "../program/program.js";
import { Output, type Sink } from "../render/output.js";
import type { TextReader } from "../streams/read-records.js";

/** The process, as a run sees it. */
export interface Io {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: Sink;
  readonly stderr: Sink;
  /** Whether a person is there to answer: stdin and stderr are terminals, and this is not CI. */
  readonly isAttended: boolean;
  /** Whether stdin is a pipe or a file, which a stream that was given no path then reads. */
  readonly hasPipedInput: boolean;
  /**
   * The signal for Ctrl-C. Until this is first called, Ctrl-C ends the process at once, even in a busy loop.
   *
   * @param graceMs - How long the command then has to stop. The longest asked for counts.
   */
  watchInterrupt(graceMs: number): AbortSignal;
  /** Sends the command's own `console.log` to stderr, where stdout must hold only the result. */
  divertConsole(): void;
}

/** Where a run's messages and progress go. The text that it gets has had its secrets masked. */
export interface Reporter {
  message(level: "log" | "warning" | "error", text: string): void;
  progress(progress: Progress): void;
  /** Takes progress off the screen, until the next update. */
  clear(): void;
}

export interface ConfirmOptions {
  /** The command's own answer for when nobody can be asked. */
  readonly unattended?: boolean | undefined;
  /** Whether this is the question that a destructive command gets before it starts. */
  readonly isBeforeRun?: boolean;
}

/** What a command returned. */
export interface CommandResult {
  readonly value: unknown;
  /** Shapes a value for a person by the command's `present` option, unless the user chose an output format. */
  present(value: unknown): Promise<unknown>;
}

/** How a run failed, with its secrets masked. */
export interface RunError extends Failure {
  readonly problems: readonly Problem[];
}

/** Parts of mytool that the runtime needs but lies beneath. An entry point supplies them. */
export interface Services {
  loadPrompts(io: Io): Promise<Prompts>;
  loadTextReader(): Promise<TextReader>;
  /** Answers a shell's request for completions, and gives the exit code. */
  complete(program: ProgramSource, argv: readonly string[], frontend: Frontend): Promise<number>;
}

/** Whoever a run serves: a terminal, the form, an MCP client or a test. The others adapt `createTerminalFrontend`. */
export interface Frontend extends Services {
  readonly io: Io;
  /** Objects to use in place of shared classes, by the class's name. */
  readonly fakes: Readonly<Record<string, object>>;
  createReporter(): Reporter;
  /** Values from a program, which win over the command line. It may throw a `BindError`. */
  supplyValues(spec: CommandSpec): RawValues;
  /** Answers a confirmation that `--yes` has not. */
  confirm(run: RunState, question: string, options: ConfirmOptions): Promise<boolean>;
  showResult(run: RunState, result: CommandResult): Promise<void>;
  showError(run: RunState, error: RunError): Promise<void>;
}

/** What a front end can see and do of a run in progress. `Session` implements it. */
export interface RunState {
  readonly frontend: Frontend;
  readonly globals: GlobalOptions;
  readonly reporter: Reporter;
  readonly output: Output;
  /** Texts that are masked in every message. */
  readonly secrets: string[];
  readonly isJson: boolean;
  readonly canAsk: boolean;
  /** The command line that a usage error points to. */
  readonly helpLine: string | undefined;
  mask(text: string): string;
  say(level: "log" | "warning" | "error", text: string): void;
  watchInterrupt(watcher: "command" | "iterator"): AbortSignal;
}

/** A command whose values are to be asked for. */
export interface PromptRequest {
  readonly program: Program;
  readonly spec: CommandSpec;
  readonly hooks: Hooks;
  readonly parsed: ParsedArgv;
  /** From every source. */
  readonly rawValues: RawValues;
  /** What the command's Standard Schemas find wrong with the values so far. It is empty for a command that has none. */
  checkSchemas(rawValues: RawValues): Promise<readonly Problem[]>;
  /** Why the command's `validate` refuses these values. It is not asked where that would mean constructing a shared class. */
  checkTogether(rawValues: RawValues): Promise<string | undefined>;
}

/** The three moments at which a run may ask: for its command, for its values, and for a confirmation. */
export interface Prompts {
  askForCommand(program: Program, topic: string): Promise<CommandEntry>;
  /** Gives all the values that are then known. */
  askForValues(request: PromptRequest, run: RunState): Promise<RawValues>;
  /** Whether the user left the last command's questions in order to choose another command. */
  wentBack(): boolean;
  confirm(question: string): Promise<boolean>;
}

/** The running program. Only the framework's own commands can ask for it, by a parameter of this type. */
export interface Host {
  /** A marker by which the build knows this type. It never exists at run time. */
  readonly __mytool?: "host";
  readonly program: Program;
  readonly frontend: Frontend;
  readonly io: Io;
  /** Runs a command line against a program, with this command's global flags. Its exit code becomes this command's. */
  dispatch(program: ProgramSource, argv: readonly string[]): Promise<void>;
  /** Runs one command, whatever its words are, for a front end. Its exit code becomes this command's. */
  invoke(program: Program, id: string, argv: readonly string[], frontend: Frontend): Promise<void>;
}
