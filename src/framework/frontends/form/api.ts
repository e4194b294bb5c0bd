// What the page can ask of the server.
import { homedir } from "node:os";
import { toArgv, type Answers } from "../../runtime/bind/to-argv.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import type { Host } from "../../runtime/run/frontend.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Runner } from "../child/runner.js";
import { expandHome, mapPaths } from "../completion/paths.js";
import type { History } from "../history/history.js";
import { formatCommandLine } from "../prompts/command-line.js";
import { listFolder } from "./browse.js";
import { checkAnswers, readSettings } from "./check.js";
import { FormRun } from "./form-run.js";
import { Refusal } from "./guard.js";
import { expandUnions } from "./layout.js";
import type { Api, FormAnswers, Opening } from "./protocol.js";
import { isRoute, parseRequest, type RequestOf } from "./requests.js";
import { Suggester } from "./suggester.js";
import { Uploads } from "./uploads.js";
import { viewCommand, viewProgram } from "./views.js";

const MAX_RUNNING = 8;
/** Each may hold a large result on disk. */
const MAX_ENDED = 10;
const MAX_ROWS_AT_ONCE = 500;
/** In characters, for a command's `present`. */
const OUTPUT_WIDTH = { usual: 72, least: 40, greatest: 120 };

type Handlers = {
  readonly [Name in keyof Api]: (request: RequestOf<Name>) => ReturnType<Api[Name]> | Promise<ReturnType<Api[Name]>>;
};

export class FormApi {
  readonly uploads = new Uploads();
  readonly #runs = new Map<number, FormRun>();
  readonly #suggester: Suggester;
  #runCount = 0;

  constructor(
    private readonly host: Host,
    private readonly runner: Runner,
    private readonly history: History,
    private readonly opening: Opening,
  ) {
    this.#suggester = new Suggester(runner);
  }

  readonly #handlers: Handlers = {
    program: () => viewProgram(this.host.program, this.opening),
    command: async ({ command }) => {
      const spec = this.#findSpec(command);
      const latestRun = [...this.#runs].findLast(([, run]) => run.command === spec.id)?.[0];
      return viewCommand(this.host.program, spec, await readSettings(this.host, spec), latestRun);
    },
    history: ({ command }) => {
      const spec = this.#findSpec(command);
      return this.history.list(spec).map(({ time, answers }) => ({
        time,
        commandLine: formatCommandLine(this.host.program, spec, answers),
        answers: [...expandUnions(spec, answers)],
      }));
    },
    check: ({ command, answers, stdin }) => {
      const spec = this.#findSpec(command);
      return checkAnswers(this.host, spec, readAnswers(spec, answers), stdin && expandPath(stdin));
    },
    suggest: ({ command, input, prefix, answers = [] }) => {
      const spec = this.#findSpec(command);
      return this.#suggester.suggest(spec, input, prefix, readAnswers(spec, answers));
    },
    browse: (request) => listFolder({ ...request, path: expandPath(request.path) }),
    discard: ({ path }) => {
      this.uploads.discard(path);
      return null;
    },
    start: (request) => this.#start(request),
    watch: ({ run, logCount }) => this.findRun(run).view(logCount),
    answer: ({ run, question, isYes }) => {
      this.findRun(run).answer(question, isYes);
      return null;
    },
    cancel: ({ run }) => {
      this.findRun(run).cancel();
      return null;
    },
    rows: ({ run, ...query }) => {
      const { table } = this.findRun(run).result;
      return table?.view({ ...query, count: Math.min(query.count, MAX_ROWS_AT_ONCE) }) ?? { columns: [], rows: [] };
    },
    chart: ({ run, choice = {}, filter = "" }) => {
      const { chart } = this.findRun(run).result;
      if (chart === undefined) throw new Refusal(404, "This run has no numbers to chart, or has not ended.");
      return chart.view(choice, filter);
    },
    text: ({ run }) => this.findRun(run).result.showText(),
  };

  handle(name: string, body: unknown): unknown {
    if (!isRoute(name)) throw new Refusal(404, "There is no such page.");
    return this.#call(name, body);
  }

  findRun(id: number): FormRun {
    const run = this.#runs.get(id);
    if (run === undefined) throw new Refusal(404, "The output of this run is no longer kept. Run it again.");
    return run;
  }

  /** To call once the runs have been stopped. It waits until they are in the history, and deletes the uploads. */
  async close(): Promise<void> {
    await Promise.all([...this.#runs.values()].map(({ recorded }) => recorded));
    this.uploads.close();
  }

  #call<Name extends keyof Api>(name: Name, body: unknown): unknown {
    return this.#handlers[name](parseRequest(name, body));
  }

  #findSpec(id: string): CommandSpec {
    const entry = this.host.program.commands.find((command) => command.id === id);
    if (entry === undefined) throw new Refusal(404, `There is no command "${id}".`);
    return readSpec(entry);
  }

  async #start({
    command,
    width = OUTPUT_WIDTH.usual,
    ...request
  }: RequestOf<"start">): Promise<ReturnType<Api["start"]>> {
    const spec = this.#findSpec(command);
    const answers = readAnswers(spec, request.answers);
    const stdin = request.stdin && expandPath(request.stdin);
    const checked = await checkAnswers(this.host, spec, answers, stdin);
    if (checked.problems.length > 0) return { ...checked, run: undefined };
    this.#makeRoom();

    // An upload is gone by the next start of the server, so the history leaves its field blank.
    const lasting = new Map([...answers].filter(([, words]) => this.uploads.keepAmong(words) === 0));
    if (stdin !== undefined) this.uploads.keepAmong([stdin]);
    const run = new FormRun({
      spec,
      runner: this.runner,
      services: this.host.frontend,
      request: {
        kind: "show",
        command,
        argv: toArgv(spec, answers, true),
        width: Math.max(OUTPUT_WIDTH.least, Math.min(width, OUTPUT_WIDTH.greatest)),
        stdin,
      },
      commandLine: checked.commandLine,
      record: () => this.history.record(spec, lasting),
    });
    this.#runs.set(++this.#runCount, run);
    return { ...checked, run: this.#runCount };
  }

  /** Drops the oldest finished runs, or refuses where too many are still running. */
  #makeRoom(): void {
    const ended = [...this.#runs].filter(([, run]) => !run.isRunning);
    if (this.#runs.size - ended.length >= MAX_RUNNING)
      throw new Refusal(429, `${MAX_RUNNING} commands are running already. Wait for one, or cancel it.`);
    for (const [id, run] of ended.slice(0, -MAX_ENDED)) {
      run.result.close();
      this.#runs.delete(id);
    }
  }
}

/** Without this, a command would write to a new folder named `~`. */
function expandPath(path: string): string {
  return expandHome(path, homedir());
}

/** Only the command's own inputs are taken, so no request can give a global flag such as `--yes`. */
function readAnswers(spec: CommandSpec, answers: FormAnswers): Answers {
  if (answers.every(([name]) => spec.inputs.some((input) => input.name === name)))
    return mapPaths(spec, new Map(answers), expandPath);
  throw new Refusal(400, `"answers" must pair the inputs of "${spec.id}" with lists of words.`);
}
