// A command may use the process directly, so its folder, variables and streams are swapped for the length of a run.
import { Console } from "node:console";
import { Readable, Writable } from "node:stream";
import type { RunOptions } from "./options.js";

type Write = (data: Uint8Array) => void;

export interface ProcessOverrides extends Pick<RunOptions, "cwd" | "env" | "stdin"> {
  readonly stdout: Write;
  readonly stderr: Write;
  /** Called in place of ending the process. */
  exit(exitCode: number): never;
}

/** Runs the work in the changed process, and then puts everything back. */
export async function withProcessOverrides<Result>(
  overrides: ProcessOverrides,
  work: () => Promise<Result>,
): Promise<Result> {
  const { cwd, env = {}, stdin = "" } = overrides;
  const [folder, variables, { exitCode }] = [process.cwd(), { ...process.env }, process];
  const restores: (() => void)[] = [];
  const replace = (target: object, key: string, value: unknown): void => {
    const before = Object.getOwnPropertyDescriptor(target, key);
    Object.defineProperty(target, key, { value, configurable: true, writable: true });
    restores.push(() => (before ? Object.defineProperty(target, key, before) : Reflect.deleteProperty(target, key)));
  };
  try {
    if (cwd !== undefined) process.chdir(cwd);
    setVariables(env);
    process.exitCode = undefined;
    const [stdout, stderr] = [createStream(overrides.stdout), createStream(overrides.stderr)];
    replace(process, "stdin", Readable.from(stdin.length > 0 ? [Buffer.from(stdin)] : [], { objectMode: false }));
    replace(process, "stdout", stdout);
    replace(process, "stderr", stderr);
    replace(process, "exit", (code?: number) => overrides.exit(Number(code ?? process.exitCode ?? 0)));
    replace(globalThis, "console", new Console({ stdout, stderr, colorMode: false }));
    return await work();
  } finally {
    for (const restore of restores) restore();
    process.exitCode = exitCode;
    setVariables({ ...Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined])), ...variables });
    // A worker thread cannot change folder, and need not unless the run did.
    if (process.cwd() !== folder) process.chdir(folder);
  }
}

function setVariables(variables: Readonly<Record<string, string | undefined>>): void {
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else if (process.env[name] !== value) process.env[name] = value;
  }
}

function createStream(write: Write): Writable {
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      write(chunk);
      done();
    },
  });
}
