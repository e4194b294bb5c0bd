import type { CommandSpec } from "../../spec/types.js";
import type { ChildRun, Runner } from "../child/runner.js";
import { COMPLETER_LIMIT_MS } from "../completion/completer.js";
import { completePath, findPathKind } from "../completion/paths.js";

const MAX_PATHS = 200;

/** Offers values for a field: those of the author's completer, or else paths. */
export class Suggester {
  #latest: ChildRun | undefined;

  constructor(private readonly runner: Runner) {}

  async suggest(spec: CommandSpec, name: string, prefix: string): Promise<readonly string[]> {
    const input = spec.inputs.find((candidate) => candidate.name === name);
    if (input === undefined) return [];
    if (input.hooks?.includes("complete")) return this.#askCompleter(spec.id, name, prefix);
    const kind = findPathKind(input.type);
    return kind === undefined ? [] : completePath(prefix, kind).slice(0, MAX_PATHS);
  }

  async #askCompleter(command: string, input: string, prefix: string): Promise<readonly string[]> {
    // The user has typed on.
    this.#latest?.cancel();
    let words: readonly string[] = [];
    const run = (this.#latest = this.runner.start({ kind: "complete", command, input, prefix }, (event) => {
      if (event.kind === "suggestions") words = event.words;
    }));
    const timer = setTimeout(() => run.cancel(), COMPLETER_LIMIT_MS);
    await run.ended;
    clearTimeout(timer);
    return words;
  }
}
