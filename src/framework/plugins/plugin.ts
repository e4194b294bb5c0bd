import type { CommandEntry } from "../program/program.js";
import type { TopicSpec } from "../spec/types.js";
import type { PluginRecord } from "./records.js";

export interface Plugin extends PluginRecord {
  readonly version: string;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandEntry[];
  /** Why some or all of its commands are missing. */
  readonly faults: readonly string[];
  readonly hasHooks: boolean;
  /** Whether it is linked, and has a source newer than its build. This looks at every source, so it is asked late. */
  isStale(): boolean;
}

/** The mytool into which plugins are loaded. */
export interface PluginSite {
  /** The folder of the running mytool package. */
  readonly home: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Describes hand-written plugins again, whatever the cache holds. */
  readonly ignoresCache?: boolean;
}
