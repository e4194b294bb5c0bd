import type { Sink } from "../render/output.js";
import { createStdoutSink, createStreamSink } from "../render/process-sinks.js";
import type { Io } from "./frontend.js";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** The real process. Its streams are opened on first use, as each costs start-up time. */
export function createProcessIo(stdout: Sink = createStdoutSink()): Io {
  let stderr: Sink | undefined;
  return {
    env: process.env,
    get stdin() {
      return process.stdin;
    },
    stdout,
    get stderr() {
      return (stderr ??= createStreamSink(process.stderr));
    },
    get isAttended() {
      const { isatty } = process.getBuiltinModule("node:tty");
      const isCi = !["", "0", "false"].includes(process.env.CI ?? "");
      return isatty(0) && isatty(2) && !isCi;
    },
    get hasPipedInput() {
      return !process.getBuiltinModule("node:tty").isatty(0);
    },
    watchInterrupt: createInterruptWatcher(),
    divertConsole() {
      process.stdout.write = ((...args: Parameters<typeof process.stderr.write>) =>
        process.stderr.write(...args)) as typeof process.stdout.write;
    },
  };
}

/** The first signal asks the command to stop. A second, or the end of the grace, ends the process. */
function createInterruptWatcher(): Io["watchInterrupt"] {
  let controller: AbortController | undefined;
  let grace = 0;
  const interrupt = (signal: keyof typeof EXIT_CODES): void => {
    const exitCode = EXIT_CODES[signal];
    if (controller?.signal.aborted) process.exit(exitCode);
    process.on("exit", () => (process.exitCode = exitCode));
    setTimeout(() => process.exit(exitCode), grace);
    controller?.abort();
  };
  return (graceMs) => {
    grace = Math.max(grace, graceMs);
    if (controller === undefined)
      for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => interrupt(signal));
    return (controller ??= new AbortController()).signal;
  };
}
