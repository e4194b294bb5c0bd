import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Args, Command, Flags, type Interfaces } from "@oclif/core";
import { BUILD_FOLDER, readSpec } from "../runtime/program/build-layout.js";
import { findFolderHolding, readPackage } from "../runtime/program/package.js";
import { dispatch } from "../runtime/run/dispatch.js";
import type { Frontend, Services } from "../runtime/run/frontend.js";
import { createProcessIo } from "../runtime/run/process-io.js";
import { createTerminalFrontend, printResult } from "../runtime/run/terminal-frontend.js";
import { describeForOclif, type OclifFlag } from "./describe-for-oclif.js";

/** An oclif command class that can be instantiated. */
export type OclifCommandClass = Omit<typeof Command, "prototype"> &
  (new (argv: string[], config: Interfaces.Config) => Pick<Command, keyof Command>);

/** Makes the base of a generated class, which finds its package's build from its own `url`. */
export function createOclifCommand(id: string, url: string, services: Services): OclifCommandClass {
  const root = findFolderHolding("package.json", dirname(fileURLToPath(url))) ?? ".";
  const location = { id, owner: readPackage(root).name ?? root, buildFolder: join(root, BUILD_FOLDER) };
  const spec = readSpec(location);
  const { args, flags, ...description } = describeForOclif(spec);

  class AnnotatedCommand extends Command {
    /** oclif's parser misreads negative numbers, repeated flags and more, so the words go to mytool's own. */
    async run(): Promise<unknown> {
      this.parsed = true;
      const commands = [{ ...location, aliases: [], summary: spec.summary }];
      const program = { words: [this.config.bin], version: this.config.version, description: "", topics: [], commands };
      let result: unknown;
      const frontend: Frontend = {
        ...createTerminalFrontend(createProcessIo(), services),
        showResult(run, shown) {
          result = shown.value;
          return printResult(run, shown);
        },
      };
      const exitCode = await dispatch(program, [...id.split(" "), ...this.argv], frontend);
      return exitCode === 0 ? result : this.exit(exitCode);
    }
  }
  return Object.assign(AnnotatedCommand, description, {
    args: Object.fromEntries(Object.entries(args).map(([name, arg]) => [name, Args.string(arg)])),
    flags: Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, makeFlag(flag)])),
    spec,
  }) as unknown as OclifCommandClass;
}

function makeFlag(flag: OclifFlag): Interfaces.Flag<unknown> {
  // oclif's types allow only literal letters for `char`, and only a literal for `multiple`.
  return flag.type === "boolean"
    ? Flags.boolean(flag as never)
    : (Flags.string(flag as never) as Interfaces.Flag<unknown>);
}
