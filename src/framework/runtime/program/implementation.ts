// Loads the author's code for one command.
import { CommandError } from "../../api/errors.js";
import { OPTIONS_KEY, type CommandOptions, type ParameterOptions } from "../../api/options.js";
import type { CommandSpec, ExportSpec } from "../../spec/types.js";
import { describeError } from "../../util/describe-error.js";
import { fs, importFile } from "../../util/files.js";
import { explainDamage, moduleFile } from "./build-layout.js";
import type { CommandEntry } from "./program.js";

/** The author's functions, by input key. */
export type Hooks = Readonly<Record<string, Pick<ParameterOptions, "parse" | "validate" | "complete"> | undefined>>;

export type Constructor = new (...args: unknown[]) => object;

export interface Implementation extends Pick<CommandOptions, "present" | "validate"> {
  /** The class to make an instance of, where the command is a method that is not static. */
  readonly owningClass: Constructor | undefined;
  call(instance: object | undefined, args: readonly unknown[]): unknown;
  readonly hooks: Hooks;
  /** Loads a shared class or a schema from the same build. */
  loadExport(exported: ExportSpec): Promise<unknown>;
}

type Members = Readonly<Record<string, unknown>>;

/** Imports the module that holds the command, and those of the shared classes that have hooks. It constructs nothing. */
export async function loadImplementation(
  { buildFolder, owner, handWritten }: Pick<CommandEntry, "buildFolder" | "owner" | "handWritten">,
  spec: CommandSpec,
): Promise<Implementation> {
  const refuseStale = (source: string, name: string): never => {
    throw new CommandError(`${source} of ${owner} no longer holds "${name}". Run "mytool build" in its folder.`, {
      code: "LOAD_FAILED",
    });
  };
  const loadExport = async ({ source, exportName }: ExportSpec, name = exportName): Promise<unknown> =>
    (await loadModule(buildFolder, owner, source))[exportName] ?? refuseStale(source, name);
  if (handWritten)
    return { owningClass: undefined, call: (_instance, args) => handWritten.call(args), hooks: {}, loadExport };

  const { source, method, present, validates, shared = [] } = spec.call;
  const exported = (await loadExport(spec.call, spec.id)) as Members & { prototype?: Members };
  const target = method ? (method.isStatic ? exported : exported.prototype)?.[method.name] : exported;
  if (typeof target !== "function") return refuseStale(source, spec.id);
  const options = readOptions(target);
  const hooked = spec.inputs.filter(({ hooks }) => hooks);
  if (options === undefined && (present !== undefined || validates || hooked.some(({ sharedClass }) => !sharedClass)))
    throw new CommandError(
      `The options of "${spec.id}" are lost: another decorator replaced the method. Put @command above it.`,
    );

  const hooks = { ...options?.parameters };
  for (const { key, sharedClass } of hooked) {
    const sharedSpec = shared.find(({ id }) => id === sharedClass);
    if (sharedSpec === undefined) continue;
    const own = readOptions((await loadExport(sharedSpec)) as object)?.parameters?.[key];
    if (own === undefined)
      throw new CommandError(
        `The options of ${sharedClass} are lost: another decorator replaced the class. Put @shared above it.`,
      );
    hooks[key] = own;
  }
  return {
    owningClass: method && !method.isStatic ? (exported as unknown as Constructor) : undefined,
    call: (instance, args) => Reflect.apply(target, method?.isStatic ? exported : instance, args) as unknown,
    hooks,
    present: options?.present,
    validate: options?.validate,
    loadExport,
  };
}

async function loadModule(buildFolder: string, owner: string, source: string): Promise<Members> {
  const path = `${buildFolder}/${moduleFile(source)}`;
  try {
    return (await importFile(path)) as Members;
  } catch (cause) {
    if (!fs.existsSync(path)) throw explainDamage(owner, path, cause);
    throw new CommandError(`Cannot load ${source} of ${owner}: ${describeError(cause).message}`, {
      code: "LOAD_FAILED",
      cause,
    });
  }
}

/** reflect-metadata is on the global `Reflect` once any annotated module has loaded it. */
function readOptions(target: object): CommandOptions | undefined {
  const reflect = Reflect as { getMetadata?(key: symbol, target: object): unknown };
  return reflect.getMetadata?.(OPTIONS_KEY, target) as CommandOptions | undefined;
}
