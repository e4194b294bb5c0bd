import { loadProgram } from "../program/load-program.js";
import { dispatch } from "./dispatch.js";
import type { Frontend, Services } from "./frontend.js";
import { createProcessIo } from "./process-io.js";
import { Session } from "./session.js";
import { createTerminalFrontend } from "./terminal-frontend.js";

/**
 * Runs the process's command line against a built package, and sets the exit code.
 *
 * @param root - The package's folder.
 */
export async function launchProgram(root: string, services: Services): Promise<void> {
  const frontend = createTerminalFrontend(createProcessIo(), services);
  const unfinished = guardAgainstStrays(frontend);
  const exitCode = await dispatch(() => loadProgram(root), process.argv.slice(2), frontend);
  process.off("beforeExit", unfinished);
  // A command may leave a timer or a server running on purpose, but not after Ctrl-C, nor while a shell waits.
  if (exitCode === 130 || process.argv[2] === "__complete") process.exit(exitCode);
  if (exitCode !== 0) process.exitCode = exitCode;
}

/** A promise that never settles, or an error thrown in a callback, still ends in one clear line and exit code 1. */
function guardAgainstStrays(frontend: Frontend): () => void {
  const fail = (error: unknown): void => {
    void Session.failCurrent(frontend, error).then((exitCode) => process.exit(exitCode));
  };
  const unfinished = (): void =>
    fail(new Error("The command never finished: it waits for something that cannot happen."));
  process.on("uncaughtException", fail).once("beforeExit", unfinished);
  return unfinished;
}
