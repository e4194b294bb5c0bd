// Makes a hand-written oclif plugin's commands entries of a program.
import { findMissing } from "../runtime/bind/bind.js";
import { readEnvironment } from "../runtime/bind/from-env.js";
import { parseArgv } from "../runtime/bind/parse-argv.js";
import type { PackageJson } from "../runtime/program/package.js";
import type { CommandEntry } from "../runtime/program/program.js";
import { isOlderThanSource } from "../runtime/program/staleness.js";
import { describeHandWritten, listBuiltFiles } from "./describe-hand-written.js";
import { summarizeHandWritten, toCommandId, toHandWrittenSpec, toOclifArgv } from "./hand-written-spec.js";
import type { Plugin, PluginRecord, Installation } from "./plugin-records.js";
import type { HandWrittenCommand } from "./request.js";

export function loadHandWrittenPlugin(
  record: PluginRecord,
  pack: PackageJson,
  installation: Installation,
): Pick<Plugin, "topics" | "commands" | "faults" | "isStale"> {
  const { commands, topics, faults } = describeHandWritten(record, pack, installation);
  return {
    faults,
    topics: topics.flatMap(({ name, description }) =>
      typeof name === "string" && description ? { id: toCommandId(name), summary: description } : [],
    ),
    commands: commands.map((command) => makeEntry(command, record, installation)),
    isStale: () => record.kind === "linked" && isOlderThanSource(record.root, listBuiltFiles(record.root, pack)),
  };
}

function makeEntry(command: HandWrittenCommand, record: PluginRecord, installation: Installation): CommandEntry {
  const target = { installation, record, id: command.id };
  return {
    ...summarizeHandWritten(command),
    owner: record.name,
    buildFolder: record.root,
    handWritten: {
      readSpec: () => toHandWrittenSpec(command),
      async call([values]) {
        const { callHandWritten } = await import("./run-hand-written.js");
        await callHandWritten(target, toOclifArgv(command, values as Record<string, unknown>));
      },
    },
    runInOclif(argv) {
      const options = argv.slice(0, argv.includes("--") ? argv.indexOf("--") : undefined);
      const has = (name: string): boolean =>
        !Object.hasOwn(command.flags, name) && options.some((word) => word.split("=")[0] === `--${name}`);
      const ownsLetter = Object.values(command.flags).some(({ char, name }) => char === "h" && name !== "help");
      const wantsHelp = options.includes("--help") || (options.includes("-h") && !ownsLetter);
      if (!wantsHelp && (has("interactive") || has("config") || wouldAsk(command, argv, installation)))
        return undefined;
      return import("./run-hand-written.js").then(({ runHandWritten }) => runHandWritten(target, argv, wantsHelp));
    },
  };
}

/** Whether a person at a terminal has left out a required value, and made no other mistake. */
function wouldAsk(command: HandWrittenCommand, argv: readonly string[], { env }: Installation): boolean {
  const { isatty } = process.getBuiltinModule("node:tty");
  if (!isatty(0) || !isatty(2)) return false;
  const spec = toHandWrittenSpec(command);
  const { rawValues, globals, problems } = parseArgv(spec, argv);
  const fromEnvironment = readEnvironment(spec, env);
  const missing = findMissing(spec, new Map([...fromEnvironment, ...rawValues]));
  return missing.length > 0 && problems.length === 0 && !globals.json;
}
