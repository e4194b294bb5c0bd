/** How far a command has come. */
export interface Progress {
  /** What is being done. */
  readonly label?: string;
  /** The amount done so far. */
  readonly done?: number;
  /** The whole amount. With it the user sees a bar, without it a spinner. */
  readonly total?: number;
  /** What is counted, in the plural. `"bytes"` is shown as kB, MB and so on. */
  readonly unit?: string;
}

/** A command's tie to whoever runs it. A parameter of this type is injected, and is never a flag. */
export interface Context {
  /** A marker by which the build knows this type. It never exists at run time. @internal */
  readonly __mytool?: "context";
  /** Aborted by Ctrl-C or Cancel. A command that reads it is given time to stop and clean up. */
  readonly signal: AbortSignal;
  /** Standard input. mytool never reads it unless the command does. */
  readonly stdin: AsyncIterable<Uint8Array>;
  /** The words of the command line that follow the command's name, as they were typed. A calling program need give none. */
  readonly argv?: readonly string[];
  /** Tells the user something on stderr. `--quiet` hides it. */
  log(message: string): void;
  /** Warns the user on stderr, under `--quiet` too. */
  warn(message: string): void;
  /** Reports a failure without stopping. The result is still printed, and the exit code is 1. */
  fail(message: string): void;
  /** Shows progress on a terminal or in the form. It is cheap enough to call for each item. */
  progress(progress: Progress): void;
  /**
   * Asks a yes-or-no question. `--yes` answers it.
   *
   * @param question - What to ask.
   * @param options - `unattended` is the answer when nobody can be asked. Without it, that case is a usage error.
   */
  confirm(question: string, options?: { readonly unattended?: boolean }): Promise<boolean>;
}
