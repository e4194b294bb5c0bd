import { writeFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Config, settings } from "@oclif/core";
import { describeError } from "../util/describe-error.js";
import { openPlugin } from "./open-plugin.js";
import { ANSWER_DESCRIPTOR, type HandWrittenPlugin, type OclifRequest } from "./request.js";

/** Serves one request, given as JSON, and ends the process. A failure is a message on stderr and exit code 1. */
export async function serveRequest(json: string): Promise<never> {
  const request = JSON.parse(json) as OclifRequest;
  settings.enableAutoTranspile = false;
  try {
    if (request.kind === "describe") writeFileSync(ANSWER_DESCRIPTOR, JSON.stringify(await describe(request.root)));
    else await manage(request);
  } catch (error) {
    console.error(describeError(error).message);
    process.exit(1);
  }
  process.exit(0);
}

async function describe(root: string): Promise<HandWrittenPlugin> {
  const faults: string[] = [];
  // oclif reports a command that it cannot import as a process warning, and goes on.
  process.on("warning", ({ detail = "" }: Error & { detail?: string }) => {
    const [, id, reason] = /^task: findCommand \((.*)\)$.*^message: (.*?)$/ms.exec(detail) ?? [];
    if (id !== undefined) faults.push(`Its command "${id.replaceAll(":", " ")}" does not load (${reason}).`);
  });
  const plugins = await openPlugin(root);
  await setImmediate();
  const commands = plugins
    .flatMap((plugin) => plugin.commands)
    // The one command of a single-command CLI has no name to be called by.
    .filter(({ id }) => !id.startsWith("Symbol("))
    // mytool runs a package's annotated commands by itself, but leaves those of the plugins that it brings to oclif.
    .filter(({ spec, pluginName }) => spec === undefined || pluginName !== plugins[0]?.name)
    .map(({ id, aliases = [], hiddenAliases = [], args = {}, flags = {}, summary, description, hidden, strict }) => {
      return { id, aliases, hiddenAliases, args, flags, summary, description, hidden, strict };
    });
  return { commands, topics: plugins.flatMap((plugin) => plugin.topics), faults };
}

async function manage({ home, action, argv }: OclifRequest & { kind: "manage" }): Promise<void> {
  const { commands } = await import("@oclif/plugin-plugins");
  const config = await Config.load({ root: home, userPlugins: false, devPlugins: false });
  await new commands[`plugins:${action}`]([...argv], config).run();
}
