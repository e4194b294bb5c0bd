/** A failure that the user can act on. It prints as one line, and the exit code is 1. */
export declare class CommandError extends Error {
    readonly name: string;
    /** A stable word for programs, printed under `--json`. */
    readonly code: string;
    /** The process's exit code. */
    readonly exitCode: number;
    /**
     * @param message - The cause and, where there is one, the fix.
     * @param options - The `code`, by default `FAILED`, and the underlying `cause`.
     */
    constructor(message: string, options?: {
        readonly code?: string;
        readonly cause?: unknown;
    });
}
/** The command was called wrongly. The exit code is 2. */
export declare class UsageError extends CommandError {
    readonly name: string;
    readonly exitCode: number;
    /**
     * @param message - What is wrong and how to put it right.
     * @param options - The `code`, by default `USAGE`, and the underlying `cause`.
     */
    constructor(message: string, options?: {
        readonly code?: string;
        readonly cause?: unknown;
    });
}
