/** What the user is told of a thrown value. */
export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly exitCode: number;
}

export const INTERRUPTED: Failure = { code: "INTERRUPTED", message: "Interrupted.", exitCode: 130 };

/** Goes by shape, not class: the error may come from another copy of mytool. */
export function describeError(error: unknown): Failure {
  const { code, message, exitCode, name }: Record<string, unknown> =
    typeof error === "object" && error !== null ? (error as never) : {};
  const text =
    typeof message === "string"
      ? message || String(name ?? "")
      : typeof error === "object"
        ? inspect(error)
        : String(error);
  const isOurs = typeof code === "string" && (exitCode === 1 || exitCode === 2 || exitCode === 130);
  return {
    code: typeof code === "string" ? code : "FAILED",
    message: rewordSystemError(text),
    exitCode: isOurs ? exitCode : 1,
  };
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
