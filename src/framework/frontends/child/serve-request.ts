// The child's side of a run: the usual dispatch, with its messages, questions and result sent to the server.
import type { Progress } from "../../api/context.js";
import { UsageError } from "../../api/errors.js";
import { readData } from "../../runtime/bind/from-data.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { loadImplementation } from "../../runtime/program/implementation.js";
import type { Program } from "../../runtime/program/program.js";
import type { Frontend, Host, Io, Reporter } from "../../runtime/run/frontend.js";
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

  const isShown = request.kind === "show";
  const changes: Partial<Io> = { stdin: NO_INPUT, hasPipedInput: false, ...(isShown && { stdout: PAGE }) };
  const reporter = createReporter();
  const frontend: Frontend = {
    ...host.frontend,
    ...(request.kind === "show" ? serveAPerson(readOrder) : serveAProgram(request)),
    io: Object.create(io, Object.getOwnPropertyDescriptors(changes)) as Io,
    createReporter: () => reporter,
    showError: async (_run, { code, message, problems }) =>
      send({ kind: "failure", failure: { code, message: cut(message), problems } }),
  };
  await host.invoke(program, request.command, request.kind === "show" ? request.argv : [], frontend);
  if (request.kind === "call") setTimeout(() => process.exit(), LINGER_MS).unref();
}

function serveAPerson(readOrder: () => Promise<unknown>): Pick<Frontend, "confirm" | "showResult"> {
  return {
    async confirm(_run, text) {
      send({ kind: "question", text });
      return (await readOrder()) === true;
    },
    showResult: async ({ frontend }, { value, present }) => sendShown(await present(value), value, frontend.io),
  };
}

function serveAProgram({
  data,
  answersYes,
}: ChildRequest & { kind: "call" }): Pick<Frontend, "confirm" | "showResult" | "supplyValues"> {
  return {
    supplyValues: (spec) => readData(spec, data, "the arguments"),
    async confirm(_run, question, { unattended, isBeforeRun }) {
      // A destructive command is offered only when the user has named it, and that answers its opening question.
      if (answersYes || isBeforeRun) return true;
      if (unattended !== undefined) return unattended;
      throw new UsageError(`${question} Nobody can be asked: the user must start this server with --yes to confirm.`, {
        code: "CONFIRMATION_NEEDED",
      });
    },
    showResult: ({ frontend }, { value }) => sendData(value, frontend.io),
  };
}

function createReporter(): Reporter {
  let unsent: Progress | undefined;
  let due = 0;
  const flush = (): void => {
    if (unsent !== undefined) send({ kind: "progress", progress: unsent });
    [unsent, due] = [undefined, Date.now() + PROGRESS_MS];
  };
  return {
    message: (level, text) => send({ kind: "message", level, text: cut(text) }),
    progress(progress) {
      const isFirstUnsent = unsent === undefined;
      unsent = progress;
      if (Date.now() >= due) flush();
      else if (isFirstUnsent) setTimeout(flush, PROGRESS_MS).unref();
    },
    clear: flush,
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

function cut(text: string): string {
  return text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
}
