// The files that a package's settings make a run look for: its config file, and `.env`.
import { dirname, join } from "node:path";
import { UsageError } from "../../api/errors.js";
import { fs, userFolder } from "../../util/files.js";
import { decodeText } from "./config-syntax.js";
import { readSettingsFile } from "./from-config.js";

const EXTENSIONS = ["toml", "json", "yaml", "yml"];

/** The nearest file of that name, from the current folder upwards, or else one in the user's config folder. */
export function findConfigFile(name: string, env: Readonly<Record<string, string | undefined>>): string | undefined {
  const stems: string[] = [];
  for (let folder = process.cwd(); stems.at(-1) !== join(folder, name); folder = dirname(folder))
    stems.push(join(folder, name));
  const own = userFolder("config", name, env);
  for (const stem of [...stems, join(own, name), join(own, "config"), own]) {
    const [found, rival] = EXTENSIONS.map((extension) => `${stem}.${extension}`).filter(isFile);
    if (rival !== undefined)
      throw new UsageError(`Both ${found} and ${rival} exist. Remove one, or choose with --config.`);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Adds the variables of `.env` in the current folder to the process's own, which win. */
export function loadDotenv(): void {
  if (!isFile(".env")) return;
  const { parseEnv } = process.getBuiltinModule("node:util");
  // Some versions of Node's parser take a line with no `=`, or an indented comment, for the start of the next name.
  let quote = "";
  const lines = decodeText(".env", readSettingsFile(".env"))
    .split("\n")
    .map((line, index) => {
      if (quote !== "") {
        if (line.includes(quote)) quote = "";
        return line;
      }
      if (/^\s*(#|$)/.test(line)) return "";
      const [, name, value = ""] = /^\s*(?:export\s+)?([\w.-]+)\s*=\s*(.*)$/.exec(line) ?? [];
      if (name === undefined) throw new UsageError(`.env:${index + 1} is not NAME=value.`);
      if (/^["'`]/.test(value) && !value.includes(value.charAt(0), 1)) quote = value.charAt(0);
      return `${name}=${value === "" || value.startsWith("#") ? '""' : value}`;
    });
  if (quote !== "") throw new UsageError(`.env has a ${quote} that is never closed.`);
  for (const [name, value] of Object.entries(parseEnv(`${lines.join("\n")}\n`))) process.env[name] ??= value as string;
}

function isFile(path: string): boolean {
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}
