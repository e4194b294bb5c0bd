import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FilePath } from "../api/types.js";
import { compareSurfaces } from "../reports/compat/compare-surfaces.js";
import type { Break } from "../reports/compat/findings.js";
import { readSnapshot } from "../reports/compat/read-snapshot.js";
import { chooseProgram, type ProgramOptions } from "../reports/schema/choose-program.js";
import { readSurface } from "../reports/schema/snapshot.js";
import type { Host } from "../runtime/run/frontend.js";
import { escapeToOneLine } from "../util/escape.js";

export class CompatCommand {
  /**
   * Lists the changes since a snapshot that would break scripts.
   *
   * @remarks
   * The exit code is 1 if there is any, and 2 if the snapshot cannot be read. Adding a command or an optional flag, or
   * accepting more values, breaks nothing.
   *
   * @param snapshot - What `schema` printed for the earlier version, or - for stdin.
   * @returns The command, the kind and a description of each break.
   * @example
   * `mytool schema --output schema.json && mytool compat schema.json`
   */
  @command({
    builtIn: {},
    group: "Writing commands",
    keywords: ["breaking", "release"],
    readOnly: true,
    parameters: { plugins: { short: false } },
    present: (breaks: Break[]) => (breaks.length === 0 ? "Nothing would break." : breaks.map(formatFinding)),
  })
  static async compat(snapshot: FilePath, options: ProgramOptions, context: Context, host: Host): Promise<Break[]> {
    const current = readSurface(chooseProgram(options, context, host));
    const findings = compareSurfaces(await readSnapshot(snapshot, context), current);
    const breaks = findings.filter((finding): finding is Break => finding.kind !== "doubt");
    for (const finding of findings) if (finding.kind === "doubt") context.warn(formatFinding(finding));
    if (breaks.length > 0)
      context.fail(`${breaks.length === 1 ? "1 change" : `${breaks.length} changes`} would break existing scripts.`);
    return Object.assign(breaks, { columns: ["command", "kind", "message"] });
  }
}

function formatFinding({ command, message }: Pick<Break, "command" | "message">): string {
  return escapeToOneLine(command === "" ? message : `${command}: ${message}`);
}
