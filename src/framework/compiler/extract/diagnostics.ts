// Faults in an author's source, each with its place and its fix.
import { relative } from "node:path";
import { CommandError } from "../../api/errors.js";
import type { ts } from "./typescript.js";

/** A fault in an author's source, as against a user's input. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly cause: string;
  readonly fix: string;
}

/** Ends a build whose source has errors. */
export class SourceError extends CommandError {
  /** @param files - The files in which they may be mended, by absolute path. */
  constructor(
    message: string,
    readonly files: readonly string[],
    cause?: unknown,
  ) {
    super(message, { code: "BUILD_FAILED", cause });
  }
}

/** A node, or an offset in a file for a place inside a comment. */
export type SourceLocation = ts.Node | { readonly file: ts.SourceFile; readonly offset: number };

/** Collects diagnostics, so that one run reports them all. */
export class Diagnostics {
  #all = new Map<string, Diagnostic>();
  #worst: Diagnostic["severity"] = "error";

  /** A view of the same collection, through which an error is only a warning. */
  asWarnings(): Diagnostics {
    const view = new Diagnostics();
    view.#all = this.#all;
    view.#worst = "warning";
    return view;
  }

  get all(): Diagnostic[] {
    return [...this.#all.values()].sort((a, b) =>
      a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1,
    );
  }

  error(location: SourceLocation, cause: string, fix: string): void {
    this.#add(this.#worst, location, cause, fix);
  }

  warn(location: SourceLocation, cause: string, fix: string): void {
    this.#add("warning", location, cause, fix);
  }

  #add(severity: Diagnostic["severity"], location: SourceLocation, cause: string, fix: string): void {
    const diagnostic = { severity, ...locate(location), cause, fix };
    // An interface that several commands share would otherwise be reported for each.
    this.#all.set(JSON.stringify(diagnostic), diagnostic);
  }
}

function locate(location: SourceLocation): Pick<Diagnostic, "file" | "line" | "column"> {
  const { file, offset } =
    "offset" in location ? location : { file: location.getSourceFile(), offset: location.getStart() };
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: relative(process.cwd(), file.fileName), line: line + 1, column: character + 1 };
}

/** `file:line:column`, for a message that points at a second place. */
export function describeLocation(location: SourceLocation): string {
  const { file, line, column } = locate(location);
  return `${file}:${line}:${column}`;
}
