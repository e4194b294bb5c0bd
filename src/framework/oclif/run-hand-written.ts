// Runs a hand-written command as a stock oclif CLI would, in this process.
import { resolve } from "node:path";
import { Config, handle, loadHelpClass, Plugin, settings, type Command } from "@oclif/core";
import { CommandError, UsageError } from "../api/errors.js";
import { findPluginsFolder } from "../runtime/program/load-program.js";
import { readPackage } from "../runtime/program/package.js";
import { describeHandWritten } from "./describe-hand-written.js";
import { openPlugin } from "./open-plugin.js";
import { readRecords, type PluginRecord, type PluginSite } from "./plugin-records.js";

interface Target {
  readonly site: PluginSite;
  readonly record: PluginRecord;
  /** In oclif's spelling, with colons. */
  readonly id: string;
}

/** For a command line that is oclif's to read. oclif also words a failure, and ends the process with its code. */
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
    const { message, oclif } = cause as Error & { oclif?: { exit?: number } };
    if (oclif?.exit !== 0) throw new (oclif?.exit === 2 ? UsageError : CommandError)(message, { cause });
  }
}

/** oclif is shown mytool, the command's plugin, and every sound plugin that has hooks. */
async function openCommand({ site, record, id }: Target): Promise<{ config: Config; command: Command.Loadable }> {
  settings.enableAutoTranspile = false;
  const host = new Plugin({ root: resolve(site.home), isRoot: true });
  await host.load();
  const own = await openPlugin(record.root);
  const hooked = readRecords(findPluginsFolder(site.env)).filter(
    (other) => other.name !== record.name && hasSoundHooks(other, site),
  );
  const others = (await Promise.all(hooked.map(({ root }) => openPlugin(root)))).flat();
  const command = own.flatMap((plugin) => plugin.commands).find((candidate) => candidate.id === id);
  if (command === undefined)
    throw new CommandError(`${record.name} no longer has the command "${id}".`, { code: "LOAD_FAILED" });
  // oclif would choose between commands of one name by rules of its own.
  for (const other of others) other.commands = other.commands.filter((candidate) => candidate.id !== id);
  const plugins = new Map([host, ...own, ...others].map((plugin) => [plugin.name, plugin]));
  return { config: await Config.load({ root: host.root, plugins }), command };
}

function hasSoundHooks(record: PluginRecord, site: PluginSite): boolean {
  try {
    const pack = readPackage(record.root);
    return pack.oclif?.hooks !== undefined && describeHandWritten(record, pack, site).faults.length === 0;
  } catch {
    // The user was warned of it at start-up.
    return false;
  }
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
