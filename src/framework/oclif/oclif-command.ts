import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Args, Command, Flags, type Interfaces } from "@oclif/core";
import { BUILD_FOLDER, readSpec } from "../runtime/program/build-layout.js";
import { loadProgram } from "../runtime/program/load-program.js";
import { findFolderHolding, readPackage } from "../runtime/program/package.js";
import type { CommandEntry, Program } from "../runtime/program/program.js";
import { createStreamSink } from "../runtime/render/process-sinks.js";
import { dispatch } from "../runtime/run/dispatch.js";
import type { Frontend, Io, Services } from "../runtime/run/frontend.js";
import { invoke } from "../runtime/run/invoke.js";
import { createProcessIo } from "../runtime/run/process-io.js";
import { createTerminalFrontend, printResult } from "../runtime/run/terminal-frontend.js";
import { COMPLETION_ALIAS, describeForOclif, type OclifFlag } from "./describe-for-oclif.js";

/** An oclif command class that can be instantiated. */
export type OclifCommandClass = Omit<typeof Command, "prototype"> &
  (new (argv: string[], config: Interfaces.Config) => Pick<Command, keyof Command>);

/** Makes the base of a generated class, which finds its package's build from its own `url`. */
export function createOclifCommand(id: string, url: string, services: Services): OclifCommandClass {
  const root = findFolderHolding("package.json", dirname(fileURLToPath(url))) ?? ".";
  const location = { id, owner: readPackage(root).name ?? root, buildFolder: join(root, BUILD_FOLDER) };
  const spec = readSpec(location);
  const entry = { ...location, aliases: [], summary: spec.summary, builtIn: spec.builtIn };
  const { args, flags, ...description } = describeForOclif(spec);

  class AnnotatedCommand extends Command {
    /** oclif's parser misreads negative numbers, repeated flags and more, so the arguments go to mytool's own. */
    async run(): Promise<unknown> {
      this.parsed = true;
      const { io, release } = borrowProcess();
      let result: unknown;
      const frontend: Frontend = {
        ...createTerminalFrontend(io, services),
        showResult(run, shown) {
          result = shown.value;
          return printResult(run, shown);
        },
      };
      const exitCode = await runInHost(root, entry, this.argv, this.config, frontend).finally(release);
      return exitCode === 0 ? result : this.exit(exitCode);
    }
  }
  return Object.assign(AnnotatedCommand, description, {
    args: Object.fromEntries(Object.entries(args).map(([name, arg]) => [name, Args.string(arg)])),
    flags: Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, makeFlag(flag)])),
    spec,
  }) as unknown as OclifCommandClass;
}

/** Runs one command under the name and version of the oclif CLI that holds it, and gives the exit code. */
function runInHost(
  root: string,
  entry: CommandEntry,
  argv: readonly string[],
  { bin, version, topicSeparator }: Interfaces.Config,
  frontend: Frontend,
): Promise<number> {
  const words = entry.id.split(" ");
  const host = { words: [bin], version };
  // The framework's commands describe, serve and complete the others, so they need the whole program.
  if (entry.builtIn !== undefined || argv.includes("--GUI")) {
    // oclif does not tell a class which of its aliases was typed.
    const isCompleting = entry.id === "completion" && process.argv[2] === COMPLETION_ALIAS;
    const load = async (): Promise<Program> => ({ ...(await loadProgram(root)), ...host });
    return dispatch(load, [...(isCompleting ? [COMPLETION_ALIAS] : words), ...argv], frontend);
  }
  // Messages name a main command by the program's display name alone, which can then hold the host's separator.
  const naming = topicSeparator === " " ? {} : { main: entry.id, displayName: `${bin} ${words.join(topicSeparator)}` };
  const program = { ...host, ...naming, description: "", topics: [], commands: [entry] };
  return invoke({ program, entry, argv, globals: {}, frontend, dispatch });
}

/** All runs in a process share one set of signal handlers. */
let watchInterrupt: Io["watchInterrupt"] | undefined;

/**
 * The process belongs to the host, which may run other commands afterwards. Output goes through `process.stdout`, where
 * `@oclif/test` captures it, and `release` undoes what the run did to the standard streams.
 */
function borrowProcess(): { io: Io; release: () => void } {
  const { write } = process.stdout;
  const streams = [process.stdout, process.stderr].map((stream) => ({ stream, earlier: stream.listeners("error") }));
  const io = createProcessIo(createStreamSink(process.stdout));
  watchInterrupt ??= io.watchInterrupt;
  const release = (): void => {
    process.stdout.write = write;
    for (const { stream, earlier } of streams)
      for (const listener of stream.listeners("error"))
        if (!earlier.includes(listener)) stream.off("error", listener as () => void);
  };
  return { io: Object.assign(io, { watchInterrupt }), release };
}

function makeFlag(flag: OclifFlag): Interfaces.Flag<unknown> {
  // oclif's types allow only literal letters for `char`, and only a literal for `multiple`.
  return flag.type === "boolean"
    ? Flags.boolean(flag as never)
    : (Flags.string(flag as never) as Interfaces.Flag<unknown>);
}
