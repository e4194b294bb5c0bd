import { resolve } from "node:path";
import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FolderPath } from "../api/types.js";
import { createProject } from "../plugins/init/create-project.js";
import { listFirstSteps, planCli, planPlugin } from "../plugins/init/plan.js";
import { createToolContext } from "../plugins/run-tool.js";
import type { Host } from "../runtime/run/frontend.js";

import { quoteForShell } from "../util/shell.js";

interface InitReport {
  readonly name: string;
  readonly kind: "plugin" | "cli";
  readonly files: readonly string[];
  readonly nextSteps: readonly string[];
}

export class InitCommand {
  /**
   * Starts a plugin, or a program of your own, with one command and its tests.
   *
   * @remarks
   * It installs nothing. The new package holds a packed copy of this mytool, which builds it.
   *
   * @param folder - A new or empty folder. A plugin is named after it.
   * @param cli - Makes a standalone program of this name, in place of a plugin.
   * @returns The package's name and files, and what to run next.
   * @example
   * `mytool init my-plugin`
   * @example
   * `mytool init shop --cli shop`
   */
  @command({
    builtIn: {},
    writes: true,
    present: ({ name, kind, nextSteps }: InitReport) =>
      [`Created the ${kind === "cli" ? "program" : "plugin"} ${name}. Next:`, ...nextSteps].join("\n  "),
  })
  static async init(context: Context, host: Host, folder: FolderPath, cli?: string): Promise<InitReport> {
    const own = host.program.commands.filter(({ owner }) => owner === "mytool");
    const usedWords = own.map(({ id }) => id.replace(/ .*/, ""));
    const plan = cli === undefined ? planPlugin(resolve(folder), usedWords) : planCli(cli);
    const files = await createProject(createToolContext(context, host), folder, plan);
    const move = resolve(folder) === process.cwd() ? [] : [`cd ${quoteForShell(folder.replace(/^-/, "./-"))}`];
    return { name: plan.name, kind: plan.kind, files, nextSteps: [...move, ...listFirstSteps(plan)] };
  }
}
