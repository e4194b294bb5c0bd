/** A failure that the user can act on. It prints as one line, and the exit code is 1. */
export class CommandError extends Error {
  override readonly name: string = "CommandError";
  /** A stable word for programs, printed under `--json`. */
  readonly code: string;
  /** The process's exit code. */
  readonly exitCode: number = 1;

  /**
   * @param message - The cause and, where there is one, the fix.
   * @param options - The `code`, by default `FAILED`, and the underlying `cause`.
   */
  constructor(message: string, options: { readonly code?: string; readonly cause?: unknown } = {}) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.code = options.code ?? "FAILED";
  }
}

/** The command was called wrongly. The exit code is 2. */
export class UsageError extends CommandError {
  override readonly name: string = "UsageError";
  override readonly exitCode: number = 2;

  /**
   * @param message - What is wrong and how to put it right.
   * @param options - The `code`, by default `USAGE`, and the underlying `cause`.
   */
  constructor(message: string, options: { readonly code?: string; readonly cause?: unknown } = {}) {
    super(message, { code: "USAGE", ...options });
  }
}
