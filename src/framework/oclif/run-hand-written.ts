// Runs a hand-written command as a stock oclif CLI would, in this process.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Config, handle, loadHelpClass, Plugin, settings, type Command } from "@oclif/core";
import { CommandError, UsageError } from "../api/errors.js";
import { BUILD_FOLDER, readBuild } from "../runtime/program/build-layout.js";
import { findPluginsFolder } from "../runtime/program/load-program.js";
import { HAND_WRITTEN_FILE, readPackage } from "../runtime/program/package.js";
import { importFile } from "../util/files.js";
import { describeHandWritten } from "./describe-hand-written.js";
import { openPlugin } from "./open-plugin.js";
import { readRecords, type PluginRecord, type Installation } from "./plugin-records.js";

interface Target {
  readonly installation: Installation;
  readonly record: PluginRecord;
  /** In oclif's spelling, with colons. */
  readonly id: string;
}

/** For a command line that oclif parses. oclif also prints a failure, and ends the process with its code. */
export async function runHandWritten(target: Target, argv: readonly string[], wantsHelp: boolean): Promise<number> {
  const { config, command } = await openCommand(target);
  try {
    if (wantsHelp) await new (await loadHelpClass(config))(config).showHelp([command.id]);
    else await runWithHooks(config, command, argv);
  } catch (error) {
    await handle(error as Error);
  }
  return Number(process.exitCode ?? 0);
}

/** For values that mytool gathered, from prompts, a config file or the form. A failure is thrown. */
export async function callHandWritten(target: Target, argv: readonly string[]): Promise<void> {
  const { config, command } = await openCommand(target);
  try {
    await runWithHooks(config, command, argv);
  } catch (cause) {
    const { message, code, oclif } = cause as Error & { code?: string; oclif?: { exit?: number | false } };
    if (oclif?.exit === 0) return;
    const exitCode = oclif?.exit || 1;
    // `this.exit` throws an error whose message is not meant to be shown.
    throw new (exitCode === 2 ? UsageError : CommandError)(code === "EEXIT" ? "" : message, { cause, exitCode });
  }
}

/** oclif is shown mytool and every plugin, so that hooks run and `config.runCommand` finds any command. */
async function openCommand({
  installation,
  record,
  id,
}: Target): Promise<{ config: Config; command: Command.Loadable }> {
  settings.enableAutoTranspile = false;
  const host = new Plugin({ root: resolve(installation.home), isRoot: true });
  await host.load();
  const own = await openPlugin(record.root);
  const command = own.flatMap((plugin) => plugin.commands).find((candidate) => candidate.id === id);
  if (command === undefined)
    throw new CommandError(`${record.name} no longer has the command "${id}".`, { code: "LOAD_FAILED" });
  const records = readRecords(findPluginsFolder(installation.env)).filter(({ name }) => name !== record.name);
  const others = (await Promise.all(records.map((other) => openOther(other, installation)))).flat();
  // oclif would choose between commands of one name by rules of its own.
  const taken = new Set([host, ...own].flatMap((plugin) => plugin.commands.map((each) => each.id)));
  for (const other of others)
    other.commands = other.commands.filter((each) => !taken.has(each.id) && taken.add(each.id));
  const plugins = new Map([host, ...own, ...others].map((plugin) => [plugin.name, plugin]));
  return { config: await Config.load({ root: host.root, plugins }), command };
}

/** A plugin with no hooks is only listed, and none of its code is imported until one of its commands is called. */
async function openOther(record: PluginRecord, installation: Installation): Promise<Plugin[]> {
  const { name, root } = record;
  try {
    const pack = readPackage(root);
    const isBuilt = existsSync(join(root, BUILD_FOLDER));
    const hasHandWritten = !isBuilt || pack.oclif?.hooks || existsSync(join(root, BUILD_FOLDER, HAND_WRITTEN_FILE));
    const described = hasHandWritten ? describeHandWritten(record, pack, installation) : { commands: [], faults: [] };
    if (pack.oclif?.hooks !== undefined && described.faults.length === 0) return await openPlugin(root);
    const handWritten = described.commands.map((each) => ({ ...each, load: () => loadHandWritten(root, each.id) }));
    const annotated = (isBuilt ? readBuild(join(root, BUILD_FOLDER), name).commands : []).map(({ id, aliases }) => ({
      id: id.replaceAll(" ", ":"),
      aliases: aliases.map((alias) => alias.replaceAll(" ", ":")),
      load: () => loadAnnotated(installation.home, root, id),
    }));
    const commands = [...handWritten, ...annotated].map((each) => ({ args: {}, flags: {}, ...each, pluginName: name }));
    const fields = { name, root, type: "link", valid: true, hooks: {}, pjson: { oclif: {}, ...pack }, commands };
    return [Object.assign(new Plugin({ root }), fields)];
  } catch {
    // The user was warned of it at start-up.
    return [];
  }
}

async function loadHandWritten(root: string, id: string): Promise<Command.Class | undefined> {
  return (await openPlugin(root))
    .flatMap((plugin) => plugin.commands)
    .find((each) => each.id === id)
    ?.load();
}

/** Through the host's `mytool/oclif`: the plugin's own classes need an `@oclif/core` that it may not have installed. */
async function loadAnnotated(home: string, root: string, id: string): Promise<unknown> {
  const entry = (await importFile(join(home, "dist/oclif.js"))) as { oclifCommand(id: string, url: string): object };
  return Object.assign(entry.oclifCommand(id, pathToFileURL(join(root, "package.json")).href), {
    id: id.replaceAll(" ", ":"),
  });
}

async function runWithHooks(config: Config, command: Command.Loadable, words: readonly string[]): Promise<void> {
  const [id, argv] = [command.id, [...words]];
  let error: Error | undefined;
  await config.runHook("init", { argv, id });
  try {
    await config.runCommand(id, argv, command);
  } catch (thrown) {
    throw (error = thrown as Error);
  } finally {
    await config.runHook("finally", { argv, Command: command, error, id });
  }
}
