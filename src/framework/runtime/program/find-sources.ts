import { join } from "node:path";
import { fs, listFiles } from "../../util/files.js";

export const COMMANDS_FOLDER = "src/commands";

/** A project's TypeScript, tests and generated files apart: all of `src`, or the whole folder where there is no `src`. */
export function listSources(root: string): string[] {
  const src = join(root, "src");
  // The generated folder is never entered: each run of a linked plugin lists its sources.
  const inSrc = listFiles(src, (name, path) => path !== "commands" && !/^(\.|node_modules$|__tests__$)/.test(name));
  const [folder, paths] =
    inSrc.length > 0
      ? [src, inSrc]
      : [
          root,
          listFiles(root, (name, path) => path !== "src" && !/^(\.|(node_modules|dist|tests?|__tests__)$)/.test(name)),
        ];
  return paths
    .filter((path) => /\.[cm]?tsx?$/.test(path) && !/\.(d|test|spec)\.[cm]?tsx?$/.test(path))
    .map((path) => join(folder, path));
}

/** A cheap test that spares the type checker the files that cannot hold a command. */
export function mayHoldCommands(path: string): boolean {
  return /@(\w+\.)?(command|topic|shared)\b|\b(command|topic|shared) as |\bcommand\(.*\)\s*\(/s.test(fs.readFileSync(path, "utf8"));
}
