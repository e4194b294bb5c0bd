import type { Sink } from "../render/output.js";
import type { Io } from "./io.js";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** The real process. Its streams are opened on first use, as each costs start-up time. */
export function createProcessIo(): Io {
  let stdout: Sink | undefined;
  let stderr: Sink | undefined;
  return {
    env: process.env,
    get stdin() {
      return process.stdin;
    },
    get stdout() {
      return (stdout ??= createSink(process.stdout));
    },
    get stderr() {
      return (stderr ??= createSink(process.stderr));
    },
    get isAttended() {
      const { isatty } = process.getBuiltinModule("node:tty");
      const isCi = !["", "0", "false"].includes(process.env.CI ?? "");
      return isatty(0) && isatty(2) && !isCi;
    },
    watchInterrupt: createInterruptWatcher(),
    divertConsole() {
      stdout ??= createSink(process.stdout);
      process.stdout.write = ((...args: Parameters<typeof process.stderr.write>) =>
        process.stderr.write(...args)) as typeof process.stdout.write;
    },
  };
}

function createSink(stream: NodeJS.WriteStream): Sink {
  const write = stream.write.bind(stream);
  // The write's callback gets the error too. Without a listener, a closed pipe would crash the process.
  stream.on("error", () => undefined);
  return {
    isTerminal: stream.isTTY === true,
    get width() {
      return stream.columns || undefined;
    },
    write: (data) => new Promise((resolve, reject) => write(data, (error) => (error ? reject(error) : resolve()))),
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
