import type { ts } from "ts-morph";
import type { CallSpec, TopicSpec } from "../../spec/types.js";
import type { Constants } from "./constants.js";
import type { Diagnostics } from "./diagnostics.js";
import type { Doc } from "./doc-comment.js";

/** What every step of one extraction shares. */
export interface Scope {
  readonly checker: ts.TypeChecker;
  readonly constants: Constants;
  readonly diagnostics: Diagnostics;
}

/** An annotated function or method, not yet read. */
export interface FoundCommand {
  /** The file that exports it, or its class. */
  readonly file: ts.SourceFile;
  /** The name in the source: where diagnostics point, and the command's default name. */
  readonly nameNode: ts.Node;
  readonly name: string;
  readonly topic: readonly string[];
  readonly signature: ts.Signature;
  readonly doc: Doc;
  /** The argument of `command(...)`. */
  readonly options: ts.Expression | undefined;
  readonly target: Pick<CallSpec, "exportName" | "method">;
}

export interface Found {
  readonly commands: FoundCommand[];
  readonly topics: TopicSpec[];
}
