/**
 * Runs a command inside a test's own process, as a user would run it from a shell.
 *
 * @module mytool/testing
 */
import { SERVICES } from "./entry/services.js";
import type { RunOptions, RunResult } from "./framework/frontends/testing/options.js";
import { runInProcess } from "./framework/frontends/testing/run-command.js";

export type { PromptAnswer, RunOptions, RunResult } from "./framework/frontends/testing/options.js";

/**
 * Runs a command line in this process, and gives how it ended.
 *
 * @remarks
 * A command that fails gives its exit code and its message. The promise rejects only for a fault of the test itself,
 * such as a question with no answer. Runs take turns, since each borrows the process's folder, variables and console.
 * The user's history is neither read nor written.
 *
 * @typeParam Value - What the command returns.
 * @param argv - The words after the program's name.
 * @param options - Where the commands are, and what surrounds the run.
 * @example
 * ```ts
 * const { value, exitCode } = await runCommand(["parcel", "quote", "Lyon", "--boxes", "2"]);
 * ```
 */
export function runCommand<Value = unknown>(
  argv: readonly string[],
  options: RunOptions = {},
): Promise<RunResult<Value>> {
  return runInProcess(argv, options, SERVICES);
}
