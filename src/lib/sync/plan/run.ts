import type { Context } from "mytool";
import type { Selection } from "../select/selection.js";
import type { History } from "../status/history.js";
import type { SyncOptions } from "../sync-options.js";
import type { Comparer } from "./compare.js";
import type { Drive } from "./drive.js";
import type { Pair } from "./pair.js";
import type { SourceTree } from "./source.js";

/** What every stage of one sync knows, once the source has been scanned. */
export interface Run {
  readonly pair: Pair;
  readonly options: SyncOptions;
  readonly selection: Selection;
  readonly tree: SourceTree;
  readonly sourceDrive: Drive;
  /** The destination's drive. */
  readonly drive: Drive;
  /** What the status file says. It is empty without one. */
  readonly history: History;
  readonly comparer: Comparer;
  readonly context: Context | undefined;
  /** Whether the source's path still leads to the folder that was scanned. */
  isSourceInPlace(): boolean;
}
