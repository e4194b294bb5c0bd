import { Plugin } from "@oclif/core";
import picomatch from "picomatch";

/**
 * Loads a hand-written plugin, and the plugins that it brings. oclif's own are left out: a plugin made from oclif's
 * template brings `help` and `plugins`, which mytool has already.
 */
export async function openPlugin(root: string, name?: string, parent?: Plugin): Promise<Plugin[]> {
  const plugin = new Plugin({ root, name, parent, type: parent ? "user" : "link", respectNoCacheDefault: true });
  await plugin.load();
  // Such a default is often a token. A manifest that an older oclif wrote may hold it all the same.
  for (const { flags = {}, args = {} } of plugin.commands)
    for (const input of [...Object.values(flags), ...Object.values(args)])
      if (input.noCacheDefault) Object.assign(input, { default: undefined });
  const { dependencies = {}, oclif } = plugin.pjson;
  const isBrought = picomatch(oclif.plugins ?? []);
  const children = Object.keys(dependencies).filter(
    (child) => isBrought(child) && !child.startsWith("@oclif/") && !descendsFrom(plugin, child),
  );
  return [plugin, ...(await Promise.all(children.map((child) => openPlugin(plugin.root, child, plugin)))).flat()];
}

function descendsFrom(plugin: Plugin | undefined, name: string): boolean {
  return plugin !== undefined && (plugin.name === name || descendsFrom(plugin.parent, name));
}
