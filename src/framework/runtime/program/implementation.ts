import { CommandError } from "../../api/errors.js";
import { OPTIONS_KEY, type CommandOptions } from "../../api/options.js";
import type { CommandSpec } from "../../spec/types.js";
import { describeError } from "../../util/describe-error.js";
import { fs, importFile } from "../../util/files.js";
import type { Hooks } from "../bind/bind.js";
import { explainDamage, moduleFile } from "./build-layout.js";
import type { CommandEntry } from "./program.js";

/** The author's code for one command. */
export interface Implementation {
  call(args: readonly unknown[]): unknown;
  readonly hooks: Hooks;
  readonly present: CommandOptions["present"];
}

type Callable = (...args: readonly unknown[]) => unknown;
type Members = Record<string, Callable | undefined>;
type Class = Members & { new (): object; prototype: Members };

/** Imports the one module that holds the command. */
export async function loadImplementation(
  { buildFolder, owner, handWritten }: Pick<CommandEntry, "buildFolder" | "owner" | "handWritten">,
  spec: CommandSpec,
): Promise<Implementation> {
  if (handWritten) return { call: handWritten.call, hooks: {}, present: undefined };
  const { source, exportName, method } = spec.call;
  const path = `${buildFolder}/${moduleFile(source)}`;
  const exports = (await importFile(path).catch((cause: unknown) => {
    if (!fs.existsSync(path)) throw explainDamage(owner, path, cause);
    throw new CommandError(`Cannot load ${source} of ${owner}: ${describeError(cause).message}`, {
      code: "LOAD_FAILED",
      cause,
    });
  })) as Record<string, unknown>;

  const owningClass = exports[exportName] as Class | undefined;
  const target = method ? (method.isStatic ? owningClass : owningClass?.prototype)?.[method.name] : exports[exportName];
  if (typeof target !== "function") {
    throw new CommandError(`${source} of ${owner} no longer holds "${spec.id}". Run "mytool build" in its folder.`, {
      code: "LOAD_FAILED",
    });
  }
  const options = readOptions(target);
  if (options === undefined && (spec.call.present !== undefined || spec.inputs.some(({ hooks }) => hooks))) {
    throw new CommandError(
      `The options of "${spec.id}" are lost: another decorator replaced the method. Put @command above it.`,
    );
  }
  const receiver = (): unknown =>
    method && owningClass ? (method.isStatic ? owningClass : new owningClass()) : undefined;
  return {
    call: (args) => Reflect.apply(target, receiver(), args) as unknown,
    hooks: options?.parameters ?? {},
    present: options?.present,
  };
}

/** reflect-metadata is on the global `Reflect` once any annotated module has loaded it. */
function readOptions(target: object): CommandOptions | undefined {
  const reflect = Reflect as { getMetadata?(key: symbol, target: object): unknown };
  return reflect.getMetadata?.(OPTIONS_KEY, target) as CommandOptions | undefined;
}
