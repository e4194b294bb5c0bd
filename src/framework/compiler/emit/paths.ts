// Questions about the paths of sources and packages. A cached run asks them too, so nothing heavy is imported here.
import { fs } from "../../util/files.js";

const { join, sep } = process.getBuiltinModule("node:path");

/** The TypeScript file that compiles to this JavaScript file in the same folder. */
export function findTypeScript(path: string): string | undefined {
  if (!/\.[cm]?jsx?$/.test(path)) return undefined;
  return ["ts", "tsx"].map((extension) => path.replace(/jsx?$/, extension)).find(fs.existsSync);
}

/** Whether the path lies in a package that a package manager installed. */
export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(join(folder, sep));
}

/** `@scope/name/a/b` is `@scope/name` and `a/b`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const parts = specifier.split("/");
  const length = specifier.startsWith("@") ? 2 : 1;
  return [parts.slice(0, length).join("/"), parts.slice(length).join("/")];
}
