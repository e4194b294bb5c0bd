// The server's side of a run in a child process.
import { spawn, type ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import type { Host } from "../../runtime/run/frontend.js";
import { fs } from "../../util/files.js";
import { OWN_GROUP, signalGroup } from "../../util/process-group.js";
import {
  CANCEL_GRACE_MS,
  CHILD_VARIABLE,
  EVENTS_FD,
  REQUEST_FD,
  splitLines,
  type ChildEvent,
  type ChildRequest,
  type RunFailure,
} from "./messages.js";

/** A process that left the group may hold the child's stdout open for ever. */
const DRAIN_MS = 500;

export type RunEvent =
  | Exclude<ChildEvent, { kind: "failure" }>
  /** What the command wrote to a standard stream by itself. */
  | { readonly kind: "printed"; readonly stream: "stdout" | "stderr"; readonly text: string };

export type Outcome =
  | { readonly kind: "done" | "cancelled" }
  /** There is no `failure` where the command said in its own way what went wrong. */
  | { readonly kind: "failed"; readonly exitCode: number; readonly failure: RunFailure | undefined };

export interface ChildRun {
  /** Resolves after the last event. It never rejects. */
  readonly ended: Promise<Outcome>;
  answer(isYes: boolean): void;
  /** Does what Ctrl-C does, and kills the child if it is still there after `CANCEL_GRACE_MS`. */
  cancel(): void;
  /** Ends the child and all that it started, at once. */
  kill(): void;
}

/** Starts each run as this same program again, so that it finds the same commands, plugins and file. */
export class Runner {
  readonly #running = new Set<ChildRun>();
  readonly #program: Host["program"];
  /** A copy, since the form's server loads `.env` into its own for a moment when it checks values. */
  readonly #env: Host["io"]["env"];

  /** @param serverWords - The command, with its flags, that serves a request when it finds itself in a child. */
  constructor(
    { program, io }: Pick<Host, "program" | "io">,
    private readonly serverWords: readonly string[],
  ) {
    this.#program = program;
    this.#env = { ...io.env, [CHILD_VARIABLE]: String(process.pid) };
  }

  start(request: ChildRequest, onEvent: (event: RunEvent) => void): ChildRun {
    const words = [...process.execArgv, process.argv[1] ?? "", ...this.#program.words.slice(1), ...this.serverWords];
    const stdin = request.kind === "show" && request.stdin !== undefined ? fs.openSync(request.stdin, "r") : "ignore";
    const child = spawn(process.execPath, words, {
      env: this.#env,
      stdio: [stdin, "pipe", "pipe", "pipe", "overlapped", "pipe"],
      ...OWN_GROUP,
    });
    if (stdin !== "ignore") fs.closeSync(stdin);
    const run = follow(child, request, onEvent);
    this.#running.add(run);
    void run.ended.then(() => this.#running.delete(run));
    return run;
  }

  /** Cancels every run, and waits for their end. */
  async stop(): Promise<void> {
    const runs = [...this.#running];
    for (const run of runs) run.cancel();
    await Promise.all(runs.map(({ ended }) => ended));
  }
}

function follow(child: ChildProcess, request: ChildRequest, onEvent: (event: RunEvent) => void): ChildRun {
  // There are no streams when the process could not be started.
  const events = child.stdio?.[EVENTS_FD] as Readable | undefined;
  const toChild = child.stdio?.[REQUEST_FD] as Writable | undefined;
  let failure: RunFailure | undefined;
  let killTimer: NodeJS.Timeout | undefined;
  let hasExited = false;

  const receive = (line: string): void => {
    const event = parseEvent(line);
    if (event.kind === "failure") failure = event.failure;
    else onEvent(event);
  };
  events?.setEncoding("utf8").on("data", splitLines(receive));
  for (const stream of ["stdout", "stderr"] as const)
    child[stream]?.setEncoding("utf8").on("data", (text: string) => onEvent({ kind: "printed", stream, text }));
  toChild?.on("error", () => undefined).write(`${JSON.stringify(request)}\n`);

  const ended = new Promise<Outcome>((resolve) => {
    const crash = (message: string): Outcome => ({
      kind: "failed",
      exitCode: 1,
      failure: { code: "CRASHED", message, problems: [] },
    });
    child.on("error", (error) => resolve(crash(`The command could not be started: ${error.message}`)));
    child.on("exit", () => {
      hasExited = true;
      clearTimeout(killTimer);
      signalGroup(child, "SIGKILL");
      // After a turn of the event loop, in which all that the child wrote is read.
      const release = (): void => child.stdio.forEach((stream) => stream?.destroy());
      setTimeout(() => setImmediate(release), DRAIN_MS).unref();
    });
    child.on("close", (exitCode, signal) => {
      if (exitCode === 0) resolve({ kind: "done" });
      else if (killTimer !== undefined) resolve({ kind: "cancelled" });
      else
        resolve(exitCode === null ? crash(`The command crashed (${signal}).`) : { kind: "failed", exitCode, failure });
    });
  });
  return {
    ended,
    answer: (isYes) => void toChild?.write(`${isYes}\n`),
    cancel() {
      if (hasExited || killTimer !== undefined) return;
      killTimer = setTimeout(() => signalGroup(child, "SIGKILL"), CANCEL_GRACE_MS);
      signalGroup(child, "SIGINT");
      toChild?.end();
    },
    kill() {
      if (!hasExited) signalGroup(child, "SIGKILL");
    },
  };
}

/** A command that writes to a descriptor which it never opened must not take the server down. */
function parseEvent(line: string): ChildEvent {
  try {
    const event = JSON.parse(line) as ChildEvent;
    if (typeof event.kind === "string") return event;
  } catch {
    // Reported below.
  }
  const text = `The command wrote to file descriptor ${EVENTS_FD}. A part of its result may be missing.`;
  return { kind: "message", level: "error", text };
}
