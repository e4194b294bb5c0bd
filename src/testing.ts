/**
 * Runs a command inside a test's own process, as a user would run it from a shell.
 *
 * @module mytool/testing
 */
export type { PromptAnswer, RunOptions, RunResult } from "./framework/frontends/testing/options.js";
export { runCommand } from "./framework/frontends/testing/run-command.js";
