import { opendir, stat } from "node:fs/promises";
import type { ChildRun, Runner } from "../child/runner.js";
import { containsKind } from "../spec/inspect.js";
import type { CommandSpec } from "../spec/types.js";

const MAX_PATHS = 200;
const COMPLETER_TIMEOUT_MS = 3000;

/** Offers values for a field: those of the author's completer, or else paths. */
export class Suggester {
  #latest: ChildRun | undefined;

  constructor(private readonly runner: Runner) {}

  async suggest(spec: CommandSpec, name: string, prefix: string): Promise<readonly string[]> {
    const input = spec.inputs.find((candidate) => candidate.name === name);
    if (input === undefined) return [];
    if (input.hooks?.includes("complete")) return this.#askCompleter(spec.id, name, prefix);
    const takesFiles = containsKind(input.type, "file");
    return takesFiles || containsKind(input.type, "folder") ? listPaths(prefix, takesFiles).catch(() => []) : [];
  }

  async #askCompleter(command: string, input: string, prefix: string): Promise<readonly string[]> {
    // The user has typed on.
    this.#latest?.cancel();
    let words: readonly string[] = [];
    const run = (this.#latest = this.runner.start({ kind: "complete", command, input, prefix }, (event) => {
      if (event.kind === "suggestions") words = event.words;
    }));
    const timer = setTimeout(() => run.cancel(), COMPLETER_TIMEOUT_MS);
    await run.ended;
    clearTimeout(timer);
    return words;
  }
}

async function listPaths(prefix: string, takesFiles: boolean): Promise<string[]> {
  const folder = prefix.slice(0, prefix.lastIndexOf("/") + 1);
  const start = prefix.slice(folder.length);
  const paths: string[] = [];
  for await (const entry of await opendir(folder || ".")) {
    if (!entry.name.startsWith(start) || (start === "" && entry.name.startsWith("."))) continue;
    const path = folder + entry.name;
    const isFolder = (entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry).isDirectory();
    if ((isFolder || takesFiles) && paths.push(isFolder ? `${path}/` : path) === MAX_PATHS) break;
  }
  return paths.sort();
}
