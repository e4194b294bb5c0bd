// The child's side of a run: the usual dispatch, with its messages, questions and result sent to the server.
import type { Progress } from "../../api/context.js";
import { UsageError } from "../../api/errors.js";
import { readData } from "../../runtime/bind/from-data.js";
import { gatherRawValues } from "../../runtime/bind/gather.js";
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { loadImplementation } from "../../runtime/program/implementation.js";
import type { Frontend, Host, Io, Reporter } from "../../runtime/run/frontend.js";
import { findInput } from "../../spec/inspect.js";
import { callCompleter } from "../completion/completer.js";
import { parseKnownValues } from "../completion/known-values.js";
import { endWithServer, listenToServer, send } from "./channel.js";
import { CHILD_VARIABLE, type CallRequest, type ChildRequest, type CompleteRequest } from "./messages.js";
import { createPageSink, sendData, sendPresented } from "./send-result.js";

const PROGRESS_MS = 50;
const MAX_MESSAGE_LENGTH = 10_000;
const MAX_SUGGESTIONS = 200;
/** How long a timer or a socket that a command left open may hold up the answer to a program. */
const LINGER_MS = 1000;

/** Standard input where none is given. It warns, or an empty result for the file `-` would pass for a true one. */
function createEmptyInput(advice: string): Io["stdin"] {
  return {
    [Symbol.asyncIterator]() {
      send({ kind: "message", level: "warning", text: `Standard input is empty here. ${advice}` });
      return { next: async () => ({ done: true, value: undefined }) };
    },
  };
}

export async function serveRequest(host: Host): Promise<void> {
  const { io, program } = host;
  if (io.env[CHILD_VARIABLE] !== String(process.ppid))
    throw new UsageError(
      `${CHILD_VARIABLE} is set, but that server did not start this process, or has gone. Unset it.`,
    );
  endWithServer();
  // The command may itself start this program, which must then run as usual.
  delete process.env[CHILD_VARIABLE];
  const receive = listenToServer();
  const request = (await receive()) as ChildRequest;
  if (request.kind === "complete") return suggest(host, request);

  const reporter = createReporter();
  const frontend: Frontend = {
    ...host.frontend,
    ...(request.kind === "show" ? serveAPerson(receive) : serveAProgram(request)),
    io: Object.create(io, Object.getOwnPropertyDescriptors(chooseStreams(request))) as Io,
    createReporter: () => reporter,
    showError: async (_run, { code, message, problems }) =>
      send({ kind: "failure", failure: { code, message: cut(message), problems } }),
  };
  await host.invoke(program, request.command, request.kind === "show" ? request.argv : [], frontend);
  if (request.kind === "call") setTimeout(() => process.exit(), LINGER_MS).unref();
}

function chooseStreams(request: Exclude<ChildRequest, CompleteRequest>): Partial<Io> {
  if (request.kind === "call") return { stdin: createEmptyInput("Give the path of a file."), hasPipedInput: false };
  const stdout = createPageSink(request.width);
  if (request.stdin !== undefined) return { stdout, hasPipedInput: true };
  return { stdout, stdin: createEmptyInput('Give a file, or fill in "Standard input".'), hasPipedInput: false };
}

function serveAPerson(receive: () => Promise<unknown>): Pick<Frontend, "confirm" | "showResult"> {
  return {
    async confirm(_run, text) {
      send({ kind: "question", text });
      return (await receive()) === true;
    },
    showResult: ({ frontend }, result) => sendPresented(result, frontend.io),
  };
}

function serveAProgram({ data, answersYes }: CallRequest): Pick<Frontend, "confirm" | "showResult" | "supplyValues"> {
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

async function suggest({ program, io }: Host, request: CompleteRequest): Promise<void> {
  const entry = program.commands.find(({ id }) => id === request.command);
  if (entry === undefined) return;
  const spec = readSpec(entry);
  const { hooks } = await loadImplementation(entry, spec);
  const input = findInput(spec, request.input);
  const typed = parseArgv(spec, request.argv).rawValues;
  // A fault in a config file is reported by the form's check, and need not stop the suggestions.
  const surroundings = { env: io.env, hasPipedInput: false };
  const rawValues = await gatherRawValues(program, spec, typed, undefined, surroundings).catch(() => typed);
  const known = parseKnownValues(spec, rawValues, hooks, input);
  const words = await callCompleter(hooks[input.key]?.complete, request.prefix, known);
  send({ kind: "suggestions", words: words.slice(0, MAX_SUGGESTIONS) });
  process.exit(0);
}

function cut(text: string): string {
  return text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
}
