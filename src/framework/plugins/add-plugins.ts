import { readRecords, type Plugin, type Installation } from "../oclif/plugin-records.js";
import { findPluginsFolder } from "../runtime/program/load-program.js";
import type { CommandEntry, Program } from "../runtime/program/program.js";
import { describeError } from "../util/describe-error.js";
import { resolveCollisions, type Collision } from "./collisions.js";
import { loadPlugin } from "./load-plugin.js";

/** mytool's own program with the user's plugins added. Whatever is wrong with them is only a warning. */
export async function addPlugins(program: Program, home: string, env: Installation["env"]): Promise<Program> {
  let plugins: Plugin[];
  try {
    plugins = await loadPlugins({ home, env });
  } catch (error) {
    return { ...program, warnings: [describeError(error).message] };
  }
  const { commands, collisions } = resolveCollisions([program.commands, ...plugins.map((plugin) => plugin.commands)]);
  const byName = new Map(plugins.map((plugin) => [plugin.name, plugin]));
  // One method for all, as there may be thousands.
  function listWarnings(this: CommandEntry): string[] {
    const own = collisions.filter(({ winner }) => winner === this);
    return [...warnIfStale(byName.get(this.owner)), ...own.map(toMessage)];
  }
  for (const command of commands) command.listWarnings = listWarnings;
  const topics = [program, ...plugins].flatMap((owner) => owner.topics).filter(({ summary }) => summary !== "");
  return {
    ...program,
    // The first description of a shared topic is the one that stays.
    topics: [...new Map(topics.toReversed().map((topic) => [topic.id, topic])).values()].reverse(),
    commands,
    warnings: plugins.flatMap(({ name, faults }) =>
      faults.map(
        (fault) =>
          `Plugin ${fault.startsWith(`${name} `) ? fault : `${name}: ${fault}`} To remove it, run "mytool plugins uninstall ${name}".`,
      ),
    ),
    listWarnings: () => [...plugins.flatMap(warnIfStale), ...collisions.map(toMessage)],
  };
}

export function loadPlugins(installation: Installation): Promise<Plugin[]> {
  return Promise.all(
    readRecords(findPluginsFolder(installation.env)).map((record) => loadPlugin(record, installation)),
  );
}

function toMessage({ message }: Collision): string {
  return message;
}

export function warnIfStale(plugin: Plugin | undefined): string[] {
  return plugin?.isStale()
    ? [`The source of ${plugin.name} is newer than its build. Build it again, in ${plugin.root}.`]
    : [];
}
