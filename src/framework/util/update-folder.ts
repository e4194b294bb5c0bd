import { dirname, join } from "node:path";
import { fs, listFiles } from "./files.js";

/** File contents, by path from some folder, with forward slashes. */
export type Files = ReadonlyMap<string, string | Uint8Array>;

export interface Difference {
  /** Files that are missing or hold something else, in the order given. */
  readonly outdated: readonly string[];
  readonly surplus: readonly string[];
}

export function compareFolder(folder: string, files: Files): Difference {
  const present = new Set(listFiles(folder));
  const isCurrent = (path: string, content: string | Uint8Array): boolean => {
    const bytes = fs.readFileSync(join(folder, path));
    // git on Windows may have changed the line ends.
    return bytes.equals(Buffer.from(content)) || bytes.toString().replaceAll("\r\n", "\n") === content;
  };
  return {
    outdated: [...files]
      .filter(([path, content]) => !present.has(path) || !isCurrent(path, content))
      .map(([path]) => path),
    surplus: [...present].filter((path) => !files.has(path) && !path.split("/").at(-1)?.startsWith(".")),
  };
}

/** Makes a folder hold exactly these files. One that is already right is not touched, so watchers stay quiet. */
export function updateFolder(folder: string, files: Files): void {
  const { outdated, surplus } = compareFolder(folder, files);
  for (const path of surplus) {
    fs.rmSync(join(folder, path));
    for (
      let parent = dirname(path);
      parent !== "." && fs.readdirSync(join(folder, parent)).length === 0;
      parent = dirname(parent)
    )
      fs.rmdirSync(join(folder, parent));
  }
  for (const path of outdated) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), files.get(path) ?? "");
  }
}
