import { ERROR_MARK } from "../api/errors.js";

/** What the user is told of a thrown value. */
export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly exitCode: number;
}

export const INTERRUPTED: Failure = { code: "INTERRUPTED", message: "Interrupted.", exitCode: 130 };

/** What ends a run at once, with the exit code of Ctrl-C. */
export function interruption(): Error {
  return Object.assign(new Error(INTERRUPTED.message), INTERRUPTED);
}

/** Goes by shape, not class: the error may come from another copy of mytool. */
export function describeError(error: unknown): Failure {
  const { code, message, exitCode, name, cause, errors }: Record<string, unknown> =
    typeof error === "object" && error !== null ? (error as never) : {};
  const isOurs = isCommandError(error);
  const text =
    typeof message === "string"
      ? message || (Array.isArray(errors) && errors.map(messageOf).join("; ")) || (isOurs ? "" : String(name ?? ""))
      : typeof error === "object"
        ? inspect(error)
        : String(error);
  // Our own errors state their cause. Others may not: all that `fetch` says is "fetch failed".
  const reason = isOurs || !(cause instanceof Error) ? "" : messageOf(cause);
  return {
    code: typeof code === "string" ? code : "FAILED",
    message: text.includes(reason)
      ? rewordSystemError(text)
      : `${text.replace(/\.$/, "")}: ${rewordSystemError(reason)}`,
    exitCode: isOurs && isFailureCode(exitCode) ? exitCode : 1,
  };
}

/** The errors of release 0.1, which a built plugin may carry, have no mark and only these exit codes. */
function isCommandError(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  const { code, exitCode, name } = error as Record<string, unknown>;
  return (
    ERROR_MARK in error ||
    (typeof code === "string" && (name === "CommandError" || exitCode === 1 || exitCode === 2 || exitCode === 130))
  );
}

/** The system keeps only the low eight bits of an exit code, so 256 would pass for success. */
function isFailureCode(exitCode: unknown): exitCode is number {
  return typeof exitCode === "number" && Number.isInteger(exitCode) && exitCode >= 1 && exitCode <= 255;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || String((error as { code?: unknown }).code ?? "") : String(error);
}

/** The stack, with the causes behind it. */
export function inspect(error: unknown): string {
  return process.getBuiltinModule("node:util").inspect(error);
}

/** `ENOENT: no such file or directory, open 'a'` becomes `a: no such file or directory`. */
function rewordSystemError(message: string): string {
  const [, reason, path] = /^E[A-Z]+: ([^,]+), \w+(?: '(.*)')?$/s.exec(message) ?? [];
  if (reason === undefined) return message;
  return path === undefined ? reason : `${path.replace("' -> '", " -> ")}: ${reason}`;
}
