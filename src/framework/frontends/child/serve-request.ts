// The child's side of a run: the usual dispatch, with its messages, questions and result sent to the server.
import type { Progress } from "../../api/context.js";
import { UsageError } from "../../api/errors.js";
import { readData } from "../../runtime/bind/from-data.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { loadImplementation } from "../../runtime/program/implementation.js";
import type { Program } from "../../runtime/program/program.js";
import type { Host } from "../../runtime/run/host.js";
import type { Io, Reporter } from "../../runtime/run/io.js";
import { findInput } from "../../spec/inspect.js";
import { callCompleter } from "../completion/completer.js";
import { openOrders, send } from "./channel.js";
import { endWithServer } from "./end-with-server.js";
import { CHILD_VARIABLE, type ChildRequest } from "./messages.js";
import { PAGE, sendData, sendShown } from "./send-result.js";

const PROGRESS_MS = 50;
const MAX_MESSAGE_LENGTH = 10_000;
const MAX_SUGGESTIONS = 200;
/** How long a timer or a socket that a command left open may hold up the answer to a program. */
const LINGER_MS = 1000;

/** An empty result for the file `-` would otherwise pass for a true one. */
const NO_INPUT: Io["stdin"] = {
  [Symbol.asyncIterator]() {
    send({ kind: "message", level: "warning", text: "Standard input is empty here. Give the path of a file." });
    return { next: async () => ({ done: true, value: undefined }) };
  },
};

export async function serveRequest(host: Host): Promise<void> {
  const { io, program } = host;
  if (io.env[CHILD_VARIABLE] !== String(process.ppid))
    throw new UsageError(
      `${CHILD_VARIABLE} is set, but that server did not start this process, or has gone. Unset it.`,
    );
  endWithServer(Number(io.env[CHILD_VARIABLE]));
  // The command may start this program in its turn.
  delete process.env[CHILD_VARIABLE];
  const readOrder = openOrders();
  const request = (await readOrder()) as ChildRequest;
  if (request.kind === "complete") return suggest(program, request);

  // The process's own `Io` is changed, not copied, since the launcher reports an uncaught error through it.
  const hooks = request.kind === "show" ? makePersonHooks(io, readOrder) : makeProgramHooks(io, request);
  const changes = { ...hooks, reporter: createReporter(), stdin: NO_INPUT };
  Object.defineProperties(io, Object.getOwnPropertyDescriptors(changes));
  // A hand-written oclif command is bound like any other. The server gave the program's warnings when it started.
  const commands = program.commands.map(({ runInOclif: _, ...entry }) => entry);
  await host.dispatch({ ...program, commands, warnings: [] }, request.argv);
  if (request.kind === "call") setTimeout(() => process.exit(), LINGER_MS).unref();
}

function makePersonHooks(io: Io, readOrder: () => Promise<unknown>): Partial<Io> {
  let result: unknown;
  return {
    stdout: PAGE,
    async confirm(text) {
      send({ kind: "question", text });
      return (await readOrder()) === true;
    },
    deliver: (value, print) => print((result = value)),
    render: (shown) => sendShown(shown, result, io),
  };
}

function makeProgramHooks(io: Io, { data, answersYes }: ChildRequest & { kind: "call" }): Partial<Io> {
  return {
    give: (spec) => readData(spec, data, "the arguments"),
    async confirm(question, { unattended, isBeforeRun }) {
      // A destructive command is offered only when the user has named it, and that answers its opening question.
      if (answersYes || isBeforeRun) return true;
      if (unattended !== undefined) return unattended;
      throw new UsageError(`${question} Nobody can be asked: the user must start this server with --yes to confirm.`, {
        code: "CONFIRMATION_NEEDED",
      });
    },
    deliver: (result) => sendData(result, io),
  };
}

function createReporter(): Reporter {
  let unsent: Progress | undefined;
  let due = 0;
  const flush = (): void => {
    if (unsent !== undefined) send({ kind: "progress", progress: unsent });
    [unsent, due] = [undefined, Date.now() + PROGRESS_MS];
  };
  const cut = (text: string): string =>
    text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
  return {
    message: (level, text) => send({ kind: "message", level, text: cut(text) }),
    progress(progress) {
      const isFirstUnsent = unsent === undefined;
      unsent = progress;
      if (Date.now() >= due) flush();
      else if (isFirstUnsent) setTimeout(flush, PROGRESS_MS).unref();
    },
    clear: flush,
    fail: ({ code, message, problems }) =>
      send({ kind: "failure", failure: { code, message: cut(message), problems } }),
  };
}

async function suggest(program: Program, request: ChildRequest & { kind: "complete" }): Promise<void> {
  const entry = program.commands.find(({ id }) => id === request.command);
  if (entry === undefined) return;
  const spec = readSpec(entry);
  const { hooks } = await loadImplementation(entry, spec);
  const words = await callCompleter(hooks[findInput(spec, request.input).key]?.complete, request.prefix);
  send({ kind: "suggestions", words: words.slice(0, MAX_SUGGESTIONS) });
  process.exit(0);
}
