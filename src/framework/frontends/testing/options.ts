/** What a person would answer to one question: one value, the items of a list or a tuple, or the entries of a record. */
export type PromptAnswer = string | number | bigint | boolean | null | object;

/** The surroundings of a run. */
export interface RunOptions {
  /** The folder of the built package whose commands run. By default, the nearest package at or above the current folder. */
  readonly root?: string | URL;
  /** One annotated file, in place of a package. It needs no build. */
  readonly file?: string | URL;
  /** The current folder during the run. */
  readonly cwd?: string;
  /** Standard input. By default it is empty. */
  readonly stdin?: string | Uint8Array;
  /** Variables that are set during the run, on top of the process's own. `undefined` unsets one. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /**
   * Answers to prompts, by the value's name. With this or `confirm`, the command runs as if a person were at a terminal;
   * with neither, as in a script.
   */
  readonly answers?: Readonly<Record<string, PromptAnswer>>;
  /** The answer to every confirmation, or to each in turn. */
  readonly confirm?: boolean | readonly boolean[];
  /**
   * Objects to use in place of shared classes, by the class's name: `{ Cluster: fake }`. The real class is not
   * constructed, and its required flags are not asked for. A fake's `@around` and dispose methods run if it has them.
   */
  readonly shared?: Readonly<Record<string, object>>;
  /** Stands for Ctrl-C. */
  readonly signal?: AbortSignal;
}

/** How a run ended. */
export interface RunResult<Value = unknown> {
  /** What the function returned; for an iterator, an array of what it yielded. Undefined if it threw or never ran. */
  readonly value: Value | undefined;
  /** Standard output, as in a pipe. It includes what the command printed itself. */
  readonly stdout: string;
  /** Standard error: logs, warnings and errors. */
  readonly stderr: string;
  /** 0 done, 1 failed, 2 wrong usage, 130 interrupted. */
  readonly exitCode: number;
}
