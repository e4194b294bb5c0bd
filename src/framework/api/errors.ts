/** Marks an error as one of these classes. It is a registered symbol, so that another copy of mytool knows the error. */
export const ERROR_MARK = Symbol.for("mytool.error");

/** A failure that the user can act on. It prints as one line, and the exit code is 1 unless it names another. */
export class CommandError extends Error {
  override readonly name: string = "CommandError";
  /** A stable word for programs, printed under `--json`. */
  readonly code: string;
  /** The process's exit code. */
  readonly exitCode: number;

  /**
   * @param message - The cause and, where there is one, the fix. An empty message prints nothing.
   * @param options - The `code`, by default `FAILED`; the underlying `cause`; and the `exitCode`, from 1 to 255.
   */
  constructor(
    message: string,
    options: { readonly code?: string; readonly cause?: unknown; readonly exitCode?: number } = {},
  ) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.code = options.code ?? "FAILED";
    this.exitCode = options.exitCode ?? 1;
    Object.defineProperty(this, ERROR_MARK, { value: true });
  }
}

/** The command was called wrongly. The exit code is 2 unless it names another. */
export class UsageError extends CommandError {
  override readonly name: string = "UsageError";

  /**
   * @param message - What is wrong and how to put it right.
   * @param options - The `code`, by default `USAGE`; the underlying `cause`; and the `exitCode`, from 1 to 255.
   */
  constructor(
    message: string,
    options: { readonly code?: string; readonly cause?: unknown; readonly exitCode?: number } = {},
  ) {
    super(message, { code: "USAGE", ...options, exitCode: options.exitCode ?? 2 });
  }
}
