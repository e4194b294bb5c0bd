import type { ts } from "ts-morph";
import type { Constants } from "./constants.js";
import type { Diagnostics } from "./diagnostics.js";

/** What every step of one extraction shares. */
export interface Scope {
  readonly checker: ts.TypeChecker;
  readonly constants: Constants;
  readonly diagnostics: Diagnostics;
}
