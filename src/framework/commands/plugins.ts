/**
 * Adds other people's commands, and your own, to mytool.
 *
 * @topic plugins
 */
import type { Context } from "../api/context.js";
import { command } from "../api/decorators.js";
import type { FolderPath } from "../api/types.js";
import { readRecords, type Plugin } from "../oclif/plugin-records.js";
import { loadPlugins, warnIfStale } from "../plugins/add-plugins.js";
import { resolveCollisions } from "../plugins/collisions.js";
import { createToolContext } from "../plugins/run-tool.js";
import { findPluginsFolder } from "../runtime/program/load-program.js";
import type { Host } from "../runtime/run/frontend.js";

interface PluginRow {
  readonly name: string;
  readonly version: string;
  readonly kind: "linked" | "installed";
  readonly state: "ready" | "stale" | "broken";
  readonly commands: readonly string[];
  readonly folder: string;
}

export class PluginsCommands {
  /**
   * Lists the plugins.
   *
   * @remarks
   * Add one with "plugins install" or "plugins link", and remove one with "plugins uninstall".
   *
   * @returns Each plugin with its state: ready, stale (its source is newer than its build) or broken.
   * @example
   * `mytool plugins`
   */
  @command({
    builtIn: {},
    group: "Writing commands",
    keywords: ["extensions", "addons", "oclif"],
    present: (rows: PluginRow[]) => rows.map((row) => ({ ...row, commands: abridge(row.commands) })),
  })
  static async plugins(context: Context, host: Host): Promise<PluginRow[]> {
    const all = await loadPlugins({ ...createToolContext(context, host), ignoresCache: true });
    for (const warning of host.program.listWarnings?.() ?? []) context.warn(warning);
    if (all.length === 0)
      context.log('There are no plugins. Add one with "mytool plugins install" or "mytool plugins link".');
    return all.map(toRow);
  }

  /**
   * Adds a plugin from the folder where you are writing it.
   *
   * @remarks
   * Nothing is copied, so each new build takes effect at once. A plugin that has never been built is built now.
   *
   * @param folder - The plugin's package.
   * @returns The plugin.
   * @example
   * `mytool plugins link ./my-plugin`
   */
  @command({
    name: "plugins link",
    builtIn: {},
    group: "Writing commands",
    keywords: ["develop", "local"],
    positional: ["folder"],
    writes: true,
    present: presentAdded,
  })
  static async link(folder: FolderPath = ".", context: Context, host: Host): Promise<PluginRow> {
    const { linkPlugin } = await import("../plugins/manage.js");
    return reportAdded(await linkPlugin(createToolContext(context, host), folder), context, host);
  }

  /**
   * Installs a copy of a plugin, or replaces it with another version.
   *
   * @remarks
   * A folder or a repository is built first. A plugin runs with your rights, so install only what you trust.
   *
   * @param source - A folder, a tarball, a git URL with an optional #revision, or the name of a package in the registry.
   * @returns The plugin.
   * @example
   * `mytool plugins install ./my-plugin-1.0.0.tgz`
   * @example
   * `mytool plugins install git+https://example.com/my-plugin.git`
   */
  @command({
    name: "plugins install",
    builtIn: {},
    group: "Writing commands",
    keywords: ["add", "update", "upgrade"],
    writes: true,
    present: presentAdded,
  })
  static async install(source: string, context: Context, host: Host): Promise<PluginRow> {
    const { installPlugin } = await import("../plugins/manage.js");
    return reportAdded(await installPlugin(createToolContext(context, host), source), context, host);
  }

  /**
   * Removes a plugin. A linked plugin's folder is left as it is.
   *
   * @param plugin - Its name, or the folder that was linked.
   * @returns The plugin's name.
   * @example
   * `mytool plugins uninstall my-plugin`
   */
  @command({
    name: "plugins uninstall",
    builtIn: {},
    group: "Writing commands",
    keywords: ["remove", "delete"],
    aliases: ["unlink"],
    writes: true,
    parameters: { plugin: { complete: () => readRecords(findPluginsFolder(process.env)).map(({ name }) => name) } },
    present: ({ name }: { name: string }) => `Removed ${name}`,
  })
  static async uninstall(plugin: string, context: Context, host: Host): Promise<{ name: string }> {
    const { uninstallPlugin } = await import("../plugins/manage.js");
    return { name: (await uninstallPlugin(createToolContext(context, host), plugin)).name };
  }
}

function toRow({ name, version, kind, faults, isStale, commands, root }: Plugin): PluginRow {
  const state = faults.length > 0 ? "broken" : isStale() ? "stale" : "ready";
  return {
    name,
    version,
    kind,
    state,
    commands: commands.filter(({ hidden }) => !hidden).map(({ id }) => id),
    folder: root,
  };
}

async function reportAdded(plugin: Plugin, context: Context, host: Host): Promise<PluginRow> {
  const { name, faults, hasHooks } = plugin;
  const own = host.program.commands.filter(({ owner }) => owner === "mytool");
  const all = await loadPlugins(createToolContext(context, host));
  const { collisions } = resolveCollisions([own, ...all.map(({ commands }) => commands)]);
  const warnings = [
    ...faults,
    ...warnIfStale(plugin),
    ...collisions.filter(({ loser, winner }) => [loser, winner.owner].includes(name)).map(({ message }) => message),
    ...(hasHooks ? [`The oclif hooks of ${name} run around hand-written oclif commands only.`] : []),
  ];
  for (const warning of warnings) context.warn(warning);
  return toRow(plugin);
}

/** A list of commands that stays on one line. */
function abridge(commands: readonly string[]): string {
  return [...commands.slice(0, 5), ...(commands.length > 5 ? [`and ${commands.length - 5} more`] : [])].join(", ");
}

function presentAdded({ name, version, kind, commands }: PluginRow): string {
  return `${kind === "linked" ? "Linked" : "Installed"} ${name} ${version}: ${abridge(commands) || "no commands"}`;
}
