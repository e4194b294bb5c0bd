import { fs } from "./fs.js";

const { join } = process.getBuiltinModule("node:path");

/** Every file under a folder, by path from it with forward slashes, sorted. A folder that is missing has none. */
export function listFiles(folder: string, enters: (name: string, path: string) => boolean = () => true): string[] {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const listUnder = (prefix: string): string[] =>
    fs.readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = prefix + entry.name;
      if (!entry.isDirectory()) return path;
      return enters(entry.name, path) ? listUnder(`${path}/`) : [];
    });
  return listUnder("").sort();
}
