import { join, resolve } from "node:path";
import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FolderPath } from "../api/types.js";
import { planCli, planPlugin, type InitReport } from "../plugins/init/plan.js";
import { createToolContext } from "../plugins/run-tool.js";
import type { Host } from "../runtime/run/frontend.js";
import { fs } from "../util/files.js";
import { formatShellCommand } from "../util/shell.js";

export class InitCommand {
  /**
   * Starts a plugin or your own CLI, or adds mytool to a package.
   *
   * @remarks
   * A new package gets one command and its tests. A package that exists, an oclif CLI included, gets only what it
   * lacks, and its own scripts and files stay as they are. Nothing is installed: the package holds a packed copy of
   * this mytool, which builds it.
   *
   * @param folder - A new or empty folder, after which a plugin is named, or the folder of a package.
   * @param cli - Makes a standalone program of this name, in place of a plugin.
   * @returns The package's name and files, and what to run next.
   * @example
   * `mytool init my-plugin`
   * @example
   * `mytool init shop --cli shop`
   * @example
   * `mytool init --cli shop`
   */
  @command({
    builtIn: {},
    group: "Writing commands",
    keywords: ["new", "create", "scaffold", "adopt", "project"],
    positional: ["folder"],
    writes: true,
    present: summarize,
  })
  static async init(context: Context, host: Host, folder: FolderPath = ".", cli?: string): Promise<InitReport> {
    const own = host.program.commands.filter(({ owner }) => owner === "mytool");
    const usedWords = own.map(({ id }) => id.replace(/ .*/, ""));
    const plan = cli === undefined ? planPlugin(resolve(folder), usedWords) : planCli(cli);
    const setUp = fs.existsSync(join(folder, "package.json"))
      ? (await import("../plugins/init/adopt-project.js")).adoptProject
      : (await import("../plugins/init/create-project.js")).createProject;
    const report = await setUp(createToolContext(context, host), folder, plan);
    const move = resolve(folder) === process.cwd() ? [] : [formatShellCommand(["cd", folder.replace(/^-/, "./-")])];
    return { ...report, nextSteps: [...move, ...report.nextSteps] };
  }
}

function summarize({ name, kind, changes, nextSteps }: InitReport): string {
  const next = ["Next:", ...nextSteps].join("\n  ");
  if (changes === undefined) return `Created the ${kind === "cli" ? "program" : "plugin"} ${name}. ${next}`;
  if (changes.length === 0) return `${name} has all that mytool needs. ${next}`;
  return `${[`Added mytool to ${name}:`, ...changes].join("\n  ")}\n${next}`;
}
