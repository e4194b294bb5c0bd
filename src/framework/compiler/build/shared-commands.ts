// The commands of mytool that an author's own CLI has too.
import { join } from "node:path";
import { BUILD_FOLDER, readBuild, readSpec } from "../../runtime/program/build-layout.js";
import type { CommandSpec } from "../../spec/types.js";

/** Their specs under the program's name, less any whose name the author has taken. */
export function listSharedCommands(home: string, bin: string, own: readonly CommandSpec[]): CommandSpec[] {
  const taken = new Set(own.flatMap(({ id, aliases }) => [id, ...aliases]).map((id) => id.split(" ")[0]));
  const rename = (text: string): string => text.replace(/\bmytool\b/g, () => bin);
  return readBuild(join(home, BUILD_FOLDER), "mytool")
    .commands.map(readSpec)
    .filter(({ id, builtIn }) => builtIn?.inOwnCli && !taken.has(id.split(" ")[0]))
    .map((spec) => ({
      ...spec,
      examples: spec.examples.map(({ caption, lines }) => ({ caption: rename(caption), lines: lines.map(rename) })),
    }));
}
