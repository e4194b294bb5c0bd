import { homedir } from "node:os";
import { toArgv, type Answers } from "../../runtime/bind/to-argv.js";
import type { CommandSpec } from "../../spec/types.js";
import type { CompleteRequest } from "../child/messages.js";
import type { ChildRun, Runner } from "../child/runner.js";
import { COMPLETER_LIMIT_MS } from "../completion/completer.js";
import { completePath, findPathKind } from "../completion/paths.js";

const MAX_PATHS = 200;
/** What a child is allowed for starting and loading the command, on top of the completer's own time. */
const START_UP_MS = 3000;

/** Offers values for a field: those of the author's completer, or else paths. */
export class Suggester {
  #latest: ChildRun | undefined;

  constructor(private readonly runner: Runner) {}

  async suggest(spec: CommandSpec, name: string, prefix: string, answers: Answers): Promise<readonly string[]> {
    const input = spec.inputs.find((candidate) => candidate.name === name);
    if (input === undefined) return [];
    if (input.hooks?.includes("complete")) {
      const argv = toArgv(spec, new Map([...answers].filter(([other]) => other !== name)), true);
      const words = await this.#askCompleter({ kind: "complete", command: spec.id, input: name, prefix, argv });
      if (words.length > 0) return words;
    }
    const kind = findPathKind(input.type);
    return kind === undefined ? [] : completePath(prefix, kind, homedir()).slice(0, MAX_PATHS);
  }

  async #askCompleter(request: CompleteRequest): Promise<readonly string[]> {
    // The answer to an earlier prefix is no longer wanted.
    this.#latest?.cancel();
    let words: readonly string[] = [];
    const run = (this.#latest = this.runner.start(request, (event) => {
      if (event.kind === "suggestions") words = event.words;
    }));
    const timer = setTimeout(() => run.cancel(), COMPLETER_LIMIT_MS + START_UP_MS);
    await run.ended;
    clearTimeout(timer);
    return words;
  }
}
