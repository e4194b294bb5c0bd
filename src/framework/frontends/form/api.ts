// What the page can ask of the server.
import { toArgv } from "../../runtime/bind/to-argv.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import type { Host } from "../../runtime/run/frontend.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Runner } from "../child/runner.js";
import type { History } from "../history/history.js";
import { formatCommandLine } from "../prompts/command-line.js";
import { FormRun } from "./form-run.js";
import { Refusal } from "./guard.js";
import type { Api, Opening } from "./protocol.js";
import { readAnswers, readCount, readText, type Body } from "./request-fields.js";
import { Suggester } from "./suggester.js";
import { checkAnswers, viewCommand, viewProgram } from "./views.js";

const MAX_RUNNING = 8;
/** Each may hold a large result on disk. */
const MAX_ENDED = 10;
const MAX_ROWS_AT_ONCE = 500;

type Handlers = {
  readonly [Name in keyof Api]: (body: Body) => ReturnType<Api[Name]> | Promise<ReturnType<Api[Name]>>;
};

export class FormApi {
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
    command: (body) => {
      const spec = this.#findSpec(body);
      return viewCommand(this.host, spec, [...this.#runs].findLast(([, run]) => run.command === spec.id)?.[0]);
    },
    history: (body) => {
      const spec = this.#findSpec(body);
      return this.history.list(spec).map(({ time, answers }) => ({
        time,
        commandLine: formatCommandLine(this.host.program, spec, answers),
        answers: [...answers],
      }));
    },
    check: (body) => {
      const spec = this.#findSpec(body);
      return checkAnswers(this.host, spec, readAnswers(body, spec));
    },
    suggest: (body) => this.#suggester.suggest(this.#findSpec(body), readText(body, "input"), readText(body, "prefix")),
    start: (body) => this.#start(body),
    watch: (body) => this.findRun(readCount(body, "run")).view(readCount(body, "logCount")),
    answer: (body) => {
      this.findRun(readCount(body, "run")).answer(readCount(body, "question"), body.isYes === true);
      return null;
    },
    cancel: (body) => {
      this.findRun(readCount(body, "run")).cancel();
      return null;
    },
    rows: (body) => {
      const count = Math.min(readCount(body, "count"), MAX_ROWS_AT_ONCE);
      return this.findRun(readCount(body, "run")).rows.view(readCount(body, "from"), count);
    },
    text: (body) => this.findRun(readCount(body, "run")).showText(),
  };

  handle(name: string, body: Body): unknown {
    if (!Object.hasOwn(this.#handlers, name)) throw new Refusal(404, "There is no such page.");
    return this.#handlers[name as keyof Api](body);
  }

  findRun(id: number): FormRun {
    const run = this.#runs.get(id);
    if (run === undefined) throw new Refusal(404, "The output of this run is no longer kept. Run it again.");
    return run;
  }

  #findSpec(body: Body): CommandSpec {
    const id = readText(body, "command");
    const entry = this.host.program.commands.find((command) => command.id === id);
    if (entry === undefined) throw new Refusal(404, `There is no command "${id}".`);
    return readSpec(entry);
  }

  async #start(body: Body): Promise<ReturnType<Api["start"]>> {
    const spec = this.#findSpec(body);
    const answers = readAnswers(body, spec);
    const checked = await checkAnswers(this.host, spec, answers);
    if (checked.problems.length > 0) return { ...checked, run: undefined };

    const ended = [...this.#runs].filter(([, run]) => !run.isRunning);
    if (this.#runs.size - ended.length >= MAX_RUNNING)
      throw new Refusal(429, `${MAX_RUNNING} commands are running already. Wait for one, or cancel it.`);
    for (const [id, run] of ended.slice(0, -MAX_ENDED)) {
      run.close();
      this.#runs.delete(id);
    }
    const argv = toArgv(spec, answers, true);
    const record = (): Promise<void> => this.history.record(spec, answers);
    this.#runs.set(++this.#runCount, new FormRun(this.runner, argv, spec.id, checked.commandLine, record));
    return { ...checked, run: this.#runCount };
  }
}
