import type { CallSpec, TopicSpec } from "../../spec/types.js";
import type { Constants } from "./constants.js";
import type { Diagnostics } from "./diagnostics.js";
import type { Doc } from "./doc-comment.js";
import type { ts } from "./typescript.js";

/** What every step of one extraction shares. */
export interface Scope {
  readonly checker: ts.TypeChecker;
  readonly constants: Constants;
  readonly diagnostics: Diagnostics;
  /** The project's folder, from which a spec names its sources. */
  readonly root: string;
  /** The code was not written for mytool. Its tags are no options, and whatever is optional may be left out. */
  readonly isLenient: boolean;
}

/** A function or method that is to be a command, not yet read. */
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
  /** The class to make an instance of, for a method that is not static. */
  readonly owner?: ts.ClassDeclaration;
}

export interface Found {
  readonly commands: FoundCommand[];
  readonly topics: TopicSpec[];
}
