import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FilePath } from "../api/types.js";
import { writePage } from "../reports/reference/update-pages.js";
import { chooseProgram, type ProgramOptions } from "../reports/schema/choose-program.js";
import { takeSnapshot, type Snapshot } from "../reports/schema/snapshot.js";
import type { Host } from "../runtime/run/frontend.js";

interface SchemaOptions extends ProgramOptions {
  /** The file to write, in place of stdout. */
  readonly output?: FilePath;
}

export class SchemaCommand {
  /**
   * Prints every command's spec and input schema as JSON.
   *
   * @remarks
   * Keep the output of each release: `compat` compares the commands with it.
   *
   * @returns The snapshot, unless it is written to a file.
   * @example
   * `mytool schema --output schema.json`
   */
  @command({
    builtIn: {},
    group: "Writing commands",
    keywords: ["snapshot", "json schema"],
    writes: true,
    parameters: { plugins: { short: false } },
    present: (snapshot: Snapshot | undefined) => snapshot && formatSnapshot(snapshot),
  })
  static async schema(
    { output, ...options }: SchemaOptions,
    context: Context,
    host: Host,
  ): Promise<Snapshot | undefined> {
    const snapshot = takeSnapshot(chooseProgram(options, context, host));
    if (output === undefined || output === "-") return snapshot;
    await writePage(output, formatSnapshot(snapshot));
    return undefined;
  }
}

function formatSnapshot(snapshot: Snapshot): string {
  return `${JSON.stringify(snapshot, null, 2)}\n`;
}
