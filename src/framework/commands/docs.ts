import { join } from "node:path";
import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import { CommandError, UsageError } from "../api/errors.js";
import type { FilePath } from "../api/types.js";
import { formatManPages, formatManual, markManPage } from "../reports/reference/man.js";
import { formatMarkdown } from "../reports/reference/markdown.js";
import { applyChanges, findChanges, findLeftovers, refuseHandWrittenPages } from "../reports/reference/update-pages.js";
import { chooseProgram, type ProgramOptions } from "../reports/schema/choose-program.js";
import { readSurface } from "../reports/schema/snapshot.js";
import type { Host } from "../runtime/run/frontend.js";

interface DocsOptions extends ProgramOptions {
  /** What to write. */
  readonly format?: "markdown" | "man";
  /** Where to write in place of stdout: a file for Markdown, a folder for man pages. */
  readonly output?: FilePath;
  /** Writes nothing, and fails if what is at --output is stale. */
  readonly check?: boolean;
}

interface DocsReport {
  /** The files that were written or removed. */
  readonly changed: readonly string[];
}

export class DocsCommand {
  /**
   * Writes the command reference, as Markdown or as man pages.
   *
   * @remarks
   * On stdout, the reference is one page. In a folder, the program and each command get a man page, and the pages of
   * commands that are gone are removed.
   *
   * @returns The page or, with --output, the files that changed.
   * @example
   * `mytool docs --output docs/commands.md`
   * @example
   * `mytool docs --format man --output man`
   */
  @command({
    builtIn: {},
    group: "Writing commands",
    keywords: ["manual", "reference", "markdown"],
    writes: true,
    parameters: { plugins: { short: false } },
    present: (result: string | DocsReport) => (typeof result === "string" ? result : summarize(result)),
  })
  static async docs(
    { format = "markdown", output, check = false, ...options }: DocsOptions,
    context: Context,
    host: Host,
  ): Promise<string | DocsReport> {
    const isToStdout = output === undefined || output === "-";
    if (check && isToStdout) throw new UsageError("--check needs --output, to know what to check.");
    const surface = readSurface(chooseProgram(options, context, host));
    if (isToStdout) return format === "man" ? formatManual(surface) : formatMarkdown(surface);

    const leftovers = format === "man" ? findLeftovers(output, markManPage(surface)) : [];
    const pages = new Map(
      format === "man"
        ? formatManPages(surface).map(({ file, text }) => [join(output, file), text])
        : [[output, formatMarkdown(surface)]],
    );
    const changed = findChanges(pages, leftovers);
    if (check && changed.length > 0) {
      const message = `The reference is stale: ${changed.join(", ")}. Run this command without --check.`;
      throw new CommandError(message, { code: "STALE" });
    }
    if (format === "man") refuseHandWrittenPages(changed);
    await applyChanges(pages, changed);
    return { changed };
  }
}

function summarize({ changed }: DocsReport): string {
  if (changed.length === 0) return "The reference is up to date.";
  return `Updated ${changed.length === 1 ? changed.join("") : `${changed.length} files`}.`;
}
