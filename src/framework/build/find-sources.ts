import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles } from "../emit/update-folder.js";

export const COMMANDS_FOLDER = "src/commands";

/** A project's TypeScript, tests and generated files apart: all of `src`, or the whole folder where there is no `src`. */
export function listSources(root: string): string[] {
  const hasSrc =
    existsSync(join(root, "src")) && listFiles(join(root, "src")).some((path) => !path.startsWith("commands/"));
  const skipped = hasSrc ? /^(\.|node_modules$|__tests__$)/ : /^(\.|(node_modules|dist|tests?|__tests__)$)/;
  return listFiles(hasSrc ? join(root, "src") : root, (name) => !skipped.test(name))
    .map((path) => (hasSrc ? `src/${path}` : path))
    .filter(
      (path) =>
        /\.[cm]?tsx?$/.test(path) &&
        !/\.(d|test|spec)\.[cm]?tsx?$/.test(path) &&
        !path.startsWith(`${COMMANDS_FOLDER}/`),
    )
    .map((path) => join(root, path));
}

/** A cheap test that spares the type checker the files that cannot hold a command. */
export function mayHoldCommands(path: string): boolean {
  return /@(\w+\.)?(command|topic)\b|\b(command|topic) as /.test(readFileSync(path, "utf8"));
}
