// The list of the user's plugins. `@oclif/plugin-plugins` writes it; it is read here so that a run need not load oclif.
import { CommandError } from "../api/errors.js";
import { readPackage } from "../runtime/program/package.js";
import type { CommandEntry } from "../runtime/program/program.js";
import type { TopicSpec } from "../spec/types.js";
import { describeError } from "../util/describe-error.js";

const { join } = process.getBuiltinModule("node:path");

export interface PluginRecord {
  readonly kind: "linked" | "installed";
  readonly name: string;
  readonly root: string;
  /** The package that npm was given, for an installed plugin. */
  readonly url?: string;
}

type Stored = string | { readonly name: unknown; readonly type: string; readonly root?: string; readonly url?: string };

/** In order of precedence: linked plugins first, and then the oldest first. */
export function readRecords(pluginsFolder: string): PluginRecord[] {
  try {
    const stored: readonly Stored[] = readPackage(pluginsFolder).oclif?.plugins ?? [];
    const records = stored.map((entry): PluginRecord => {
      const { name, type, root, url } = typeof entry === "string" ? ({ name: entry, type: "user" } as never) : entry;
      if (typeof name !== "string") throw new Error(`A plugin in ${join(pluginsFolder, "package.json")} has no name`);
      return type === "link" && typeof root === "string"
        ? { kind: "linked", name, root }
        : { kind: "installed", name, root: join(pluginsFolder, "node_modules", name), url };
    });
    return records.sort((a, b) => Number(b.kind === "linked") - Number(a.kind === "linked"));
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new CommandError(
      `The list of plugins cannot be read. ${describeError(cause).message.replace(/\.?$/, ".")} Mend it, or delete it and add the plugins again.`,
      { code: "PLUGINS_DAMAGED", cause },
    );
  }
}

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

/** The running mytool, into which plugins are loaded. */
export interface Installation {
  /** The folder of the running mytool package. */
  readonly home: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Describes hand-written plugins again, whatever the cache holds. */
  readonly ignoresCache?: boolean;
}
