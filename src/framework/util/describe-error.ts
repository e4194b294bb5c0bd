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
  const text =
    typeof message === "string"
      ? message || (Array.isArray(errors) && errors.map(messageOf).join("; ")) || String(name ?? "")
      : typeof error === "object"
        ? inspect(error)
        : String(error);
  const isOurs = typeof code === "string" && (exitCode === 1 || exitCode === 2 || exitCode === 130);
  // Our own errors state their cause. Others may not: all that `fetch` says is "fetch failed".
  const reason = isOurs || !(cause instanceof Error) ? "" : messageOf(cause);
  return {
    code: typeof code === "string" ? code : "FAILED",
    message: text.includes(reason)
      ? rewordSystemError(text)
      : `${text.replace(/\.$/, "")}: ${rewordSystemError(reason)}`,
    exitCode: isOurs ? exitCode : 1,
  };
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
