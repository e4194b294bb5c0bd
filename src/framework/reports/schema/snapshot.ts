// What `schema` prints and `compat` reads. It is a stored format: see docs/schema.md.
import { readSpec } from "../../runtime/program/build-layout.js";
import type { Program } from "../../runtime/program/program.js";
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import type { CommandSpec, TopicSpec, ValueType } from "../../spec/types.js";
import { inputSchemaOf, type InputSchema } from "./input-schema.js";

/** The version of the wrapping. Each command carries that of its spec. */
export const SNAPSHOT_VERSION = 1;

/** All that a script can rely on in a program. */
export interface Surface {
  readonly program: Pick<Program, "words" | "version" | "description" | "main"> & {
    /** The package that provides the commands, or the file under `run`. */
    readonly name: string;
  };
  readonly globalFlags: readonly { readonly name: string; readonly short?: string; readonly type: ValueType }[];
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandSpec[];
}

export interface Snapshot extends Surface {
  readonly version: number;
  readonly commands: readonly (CommandSpec & { readonly inputSchema: InputSchema })[];
}

/** In an order that depends on neither the locale nor the layout of the source. */
export function readSurface({ words, version, description, topics, commands, main }: Program): Surface {
  const byId = (a: { id: string }, b: { id: string }): number => (a.id < b.id ? -1 : 1);
  const owners = commands.map(({ owner }) => owner);
  const name = owners.includes("mytool") ? "mytool" : (owners[0] ?? words.join(" "));
  return {
    program: { name, words, version, description, ...(main !== undefined && { main }) },
    globalFlags: GLOBAL_FLAGS,
    topics: topics.toSorted(byId),
    commands: commands.map((entry) => readSpec(entry)).sort(byId),
  };
}

export function takeSnapshot(program: Program): Snapshot {
  const surface = readSurface(program);
  const commands = surface.commands.map((spec) => ({ ...spec, inputSchema: inputSchemaOf(spec) }));
  return { version: SNAPSHOT_VERSION, ...surface, commands };
}
