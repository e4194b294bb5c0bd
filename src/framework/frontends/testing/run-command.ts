import { devNull } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { loadProgram } from "../../runtime/program/load-program.js";
import { findFolderHolding, findHome } from "../../runtime/program/package.js";
import type { Sink } from "../../runtime/render/output.js";
import { dispatch } from "../../runtime/run/dispatch.js";
import type { Frontend, Io, Services } from "../../runtime/run/frontend.js";
import { createTerminalFrontend, printResult } from "../../runtime/run/terminal-frontend.js";
import { createPrompts } from "../prompts/prompt-mode.js";
import { withProcessOverrides, type ProcessOverrides } from "./override-process.js";
import type { RunOptions, RunResult } from "./options.js";
import { isOneShot, recordItems } from "./record-items.js";
import { ScriptedAsker } from "./scripted-asker.js";

let queue: Promise<unknown> = Promise.resolve();

/** What `runCommand` of `mytool/testing` does. */
export async function runInProcess<Value>(
  argv: readonly string[],
  options: RunOptions,
  services: Services,
): Promise<RunResult<Value>> {
  if (!Array.isArray(argv) || argv.some((word) => typeof word !== "string"))
    throw new TypeError('runCommand takes the words as an array of strings, such as ["greet", "--times", "2"].');
  const result = queue.then(() => runNow(argv, options, services));
  queue = result.catch(() => undefined);
  return result as Promise<RunResult<Value>>;
}

async function runNow(argv: readonly string[], options: RunOptions, services: Services): Promise<RunResult> {
  const { root, words } = locate(options);
  const asker = new ScriptedAsker(options);
  const signal = options.signal ?? new AbortController().signal;
  const [stdout, stderr] = [new Capture(), new Capture()];
  let [printed, value]: [Capture, unknown] = [stdout, undefined];
  const io: Io = {
    env: process.env,
    get stdin() {
      return process.stdin;
    },
    stdout,
    stderr,
    isAttended: options.answers !== undefined || options.confirm !== undefined,
    hasPipedInput: options.stdin !== undefined || (options.answers ?? options.confirm) === undefined,
    watchInterrupt: () => signal,
    divertConsole: () => void (printed = stderr),
  };
  const frontend: Frontend = {
    ...createTerminalFrontend(io, services),
    fakes: options.shared ?? {},
    loadPrompts: async () => createPrompts(asker),
    showResult: (run, { value: result, present }) =>
      printResult(run, { value: isOneShot(result) ? recordItems(result, (value = [])) : (value = result), present }),
  };

  let onExit: (exitCode: number) => void;
  const exited = new Promise<number>((resolve) => (onExit = resolve));
  const overrides: ProcessOverrides = {
    ...options,
    stdout: (data) => void printed.write(data),
    stderr: (data) => void stderr.write(data),
    exit(exitCode) {
      onExit(exitCode);
      for (const capture of [stdout, stderr]) capture.close();
      throw new Error(`The command called process.exit(${exitCode}).`);
    },
  };
  const exitCode = await withProcessOverrides(overrides, async () => {
    // With no folder of plugins, whatever the user has installed cannot change a test's outcome.
    const running = dispatch(() => loadProgram(root, { MYTOOL_DATA_DIR: devNull }), [...words, ...argv], frontend);
    return Promise.race([exited, running.then((code) => code || Number(process.exitCode ?? 0))]);
  });
  if (asker.fault) throw asker.fault;
  if (exitCode === 0 && asker.unused.length > 0) {
    const advice = "An optional value is asked for only under --interactive.";
    throw new Error(`No question took the answer for ${asker.unused.join(", ")}. ${advice}`);
  }
  return { value, stdout: stdout.text, stderr: stderr.text, exitCode };
}

function locate({ root, file }: RunOptions): { root: string; words: string[] } {
  const toPath = (place: string | URL): string => (typeof place === "string" ? resolve(place) : fileURLToPath(place));
  if (file !== undefined && root !== undefined) throw new TypeError('Give runCommand "root" or "file", not both.');
  if (file !== undefined) return { root: findHome(), words: ["run", toPath(file)] };
  const start = toPath(root ?? ".");
  const found = findFolderHolding("package.json", start);
  if (found === undefined || (root !== undefined && found !== start))
    throw new Error(`There is no package.json in ${start}. Give runCommand the package as "root", or a "file".`);
  return { root: found, words: [] };
}

class Capture implements Sink {
  readonly isTerminal = false;
  readonly width = undefined;
  readonly #chunks: Buffer[] = [];
  #isOpen = true;

  get text(): string {
    return Buffer.concat(this.#chunks).toString();
  }

  async write(data: string | Uint8Array): Promise<void> {
    if (this.#isOpen) this.#chunks.push(Buffer.from(data));
  }

  close(): void {
    this.#isOpen = false;
  }
}
