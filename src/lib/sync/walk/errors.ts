import { CommandError, UsageError, type Context } from "mytool";
import { fs, quotePath, toSystem, type RawPath } from "./paths.js";

const findSystemError = (errno: number): [code: string, words: string] | undefined =>
  process.getBuiltinModule("node:util").getSystemErrorMap().get(errno);

/** The error that `node:fs` would throw for a C `errno`. */
export function makeSystemError(errno: number): NodeJS.ErrnoException {
  const { errno: known } = process.getBuiltinModule("node:os").constants;
  const code = findSystemError(-errno)?.[0] ?? Object.entries(known).find(([, value]) => value === errno)?.[0];
  return Object.assign(new Error(code ?? `system error ${errno}`), { errno: -errno, code });
}

/** The reverse of {@link makeSystemError}. */
export function findErrno(error: unknown): number {
  return -((error as NodeJS.ErrnoException).errno ?? 0);
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? "");
}

/** The cause alone, such as "permission denied": Node's message may name a temporary file. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return findSystemError((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? error.message;
}

/** Takes a failure that need not stop the command: what could not be done, and the error. */
type FailureReporter = (message: string, cause: unknown) => void;

/** Failures go to `onError`, or else to the context. With nobody to tell, they are thrown: silence would hide them. */
export function makeReporter(onError?: (error: CommandError) => void, context?: Context): FailureReporter {
  return (message, cause) => {
    const error = new CommandError(`${message}: ${describeError(cause)}.`, { cause });
    if (onError !== undefined) onError(error);
    else if (context !== undefined) context.fail(error.message);
    else throw error;
  };
}

/** Throws unless the path is a folder, or a link to one. `role` names it in the message. */
export function requireFolder(path: RawPath, role: string): void {
  if (path === "") throw new UsageError(`The ${role} is an empty string. The current folder is ".".`);
  let isFolder;
  try {
    isFolder = fs.statSync(toSystem(path)).isDirectory();
  } catch (cause) {
    const isMissing = hasCode(cause, "ENOENT");
    const problem = isMissing ? "does not exist" : `cannot be read: ${describeError(cause)}`;
    throw new CommandError(`The ${role} ${quotePath(path)} ${problem}.`, {
      code: isMissing ? "NOT_FOUND" : "UNREADABLE",
      cause,
    });
  }
  if (!isFolder) throw new CommandError(`${quotePath(path)} is not a folder.`, { code: "NOT_A_FOLDER" });
}
