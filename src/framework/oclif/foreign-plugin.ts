// Makes a hand-written oclif plugin's commands entries of a program.
import { findMissing } from "../bind/bind.js";
import { readEnvironment } from "../bind/from-env.js";
import { parseArgv } from "../bind/parse-argv.js";
import { isOlderThanSource } from "../build/staleness.js";
import type { Plugin, PluginSite } from "../plugins/plugin.js";
import type { PluginRecord } from "../plugins/records.js";
import type { PackageJson } from "../program/package.js";
import type { CommandEntry } from "../program/program.js";
import { describeForeign, listBuiltFiles } from "./describe-foreign.js";
import { specifyForeign, spellForOclif, summarizeForeign, toCommandId } from "./foreign-spec.js";
import type { ForeignCommand } from "./request.js";

export function loadForeignPlugin(
  record: PluginRecord,
  pack: PackageJson,
  site: PluginSite,
): Pick<Plugin, "topics" | "commands" | "faults" | "isStale"> {
  const { commands, topics, faults } = describeForeign(record, pack, site);
  return {
    faults,
    topics: topics.flatMap(({ name, description }) =>
      typeof name === "string" && description ? { id: toCommandId(name), summary: description } : [],
    ),
    commands: commands.map((command) => makeEntry(command, record, site)),
    isStale: () => record.kind === "linked" && isOlderThanSource(record.root, listBuiltFiles(record.root, pack)),
  };
}

function makeEntry(command: ForeignCommand, record: PluginRecord, site: PluginSite): CommandEntry {
  const target = { site, record, id: command.id };
  return {
    ...summarizeForeign(command),
    owner: record.name,
    buildFolder: record.root,
    foreign: {
      readSpec: () => specifyForeign(command),
      async call([values]) {
        const { callForeign } = await import("./run-foreign.js");
        await callForeign(target, spellForOclif(command, values as Record<string, unknown>));
      },
    },
    runInOclif(argv) {
      const options = argv.slice(0, argv.includes("--") ? argv.indexOf("--") : undefined);
      const has = (name: string): boolean =>
        !Object.hasOwn(command.flags, name) && options.some((word) => word.split("=")[0] === `--${name}`);
      const ownsLetter = Object.values(command.flags).some(({ char, name }) => char === "h" && name !== "help");
      const wantsHelp = options.includes("--help") || (options.includes("-h") && !ownsLetter);
      if (!wantsHelp && (has("interactive") || has("config") || wouldAsk(command, argv, site))) return undefined;
      return import("./run-foreign.js").then(({ runForeign }) => runForeign(target, argv, wantsHelp));
    },
  };
}

/** Whether a person at a terminal has left out a required value, and made no other mistake. */
function wouldAsk(command: ForeignCommand, argv: readonly string[], { env }: PluginSite): boolean {
  const { isatty } = process.getBuiltinModule("node:tty");
  if (!isatty(0) || !isatty(2)) return false;
  const spec = specifyForeign(command);
  const { givens, globals, problems } = parseArgv(spec, argv);
  const fromEnvironment = readEnvironment(spec, env);
  const missing = findMissing(spec, (name) => givens.has(name) || fromEnvironment.has(name));
  return missing.length > 0 && problems.length === 0 && !globals.json;
}
