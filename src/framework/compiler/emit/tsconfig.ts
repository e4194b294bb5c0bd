// Finds the tsconfig that governs a source, and reads the options that the bundler does not read by itself.
import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from "get-tsconfig";
import { findFolderHolding } from "../../runtime/program/package.js";

export interface Tsconfig {
  readonly path: string;
  readonly options: NonNullable<TsConfigJsonResolved["compilerOptions"]>;
  /** Whether it is the nearest one, which the bundler finds by itself. */
  readonly isNearest: boolean;
}

/**
 * The nearest tsconfig.json or jsconfig.json. Where that leaves the file to one of its `references`, as Vite's and Nx's
 * do, it is the reference that includes the file.
 *
 * @param chosen - The user's choice, to start from in place of the nearest.
 */
export function findTsconfig(file: string, chosen?: string): Tsconfig | undefined {
  const nearest = ["tsconfig.json", "jsconfig.json"]
    .flatMap((name) => {
      const folder = findFolderHolding(name, dirname(file));
      return folder === undefined ? [] : [join(folder, name)];
    })
    .sort((a, b) => b.length - a.length)[0];
  const start = chosen ?? nearest;
  if (start === undefined) return undefined;
  const config = readConfig(start);
  const found = (config.references && findIncluding(file, start, new Set())) ?? { path: start, config };
  return { path: found.path, options: found.config.compilerOptions ?? {}, isNearest: found.path === nearest };
}

function findIncluding(
  file: string,
  path: string,
  seen: Set<string>,
): { path: string; config: TsConfigJsonResolved } | undefined {
  if (seen.has(path) || !existsSync(path)) return undefined;
  if (statSync(path).isDirectory()) return findIncluding(file, join(path, "tsconfig.json"), seen);
  seen.add(path);
  const config = readConfig(path);
  const withJs = { ...config, compilerOptions: { ...config.compilerOptions, allowJs: true } };
  if (createFilesMatcher({ path: path.replaceAll("\\", "/"), config: withJs })(file)) return { path, config };
  for (const reference of config.references ?? []) {
    const found = findIncluding(file, resolve(dirname(path), reference.path), seen);
    if (found) return found;
  }
  return undefined;
}

function readConfig(path: string): TsConfigJsonResolved {
  try {
    return parseTsconfig(path);
  } catch {
    // The type checker reads the same file, and reports its fault with a line and a column.
    return {};
  }
}
