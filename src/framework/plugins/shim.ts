// The name "mytool" on the public registry belongs to another project. Wherever npm installs for a plugin, the name is
// overridden with a small package that leads to the running mytool.
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { readPackage, type PackageJson } from "../runtime/program/package.js";
import { writeFiles } from "../util/update-folder.js";

type Entries = Readonly<Record<string, { readonly types?: string; readonly default?: string }>>;

export function writeShim(folder: string, home: string): void {
  const { version, exports } = readPackage(home) as PackageJson & { exports: Entries };
  const forward = (target: string): string => `export * from ${JSON.stringify(target)};\n`;
  const files = new Map([["run.js", `#!/usr/bin/env node\n${forward(pathToFileURL(join(home, "bin/run.js")).href)}`]]);
  for (const [entry, { types, default: code }] of Object.entries(exports)) {
    if (types === undefined || code === undefined) continue;
    const name = entry.slice(2) || "index";
    files.set(`${name}.js`, forward(pathToFileURL(join(home, code)).href));
    files.set(`${name}.d.ts`, forward(join(home, types).replace(/\.d\.ts$/, ".js")));
  }
  const pack = {
    name: "mytool",
    version,
    type: "module",
    bin: "run.js",
    exports: { ".": "./index.js", "./*": "./*.js" },
  };
  writeFiles(folder, files.set("package.json", JSON.stringify(pack)));
}

/** A package.json in which every need of mytool, at any depth, is met by the shim. */
export function useShim(pack: PackageJson & { readonly overrides?: object }, folder: string): object {
  // npm reads this as a path and not as a URL, so a space must not become %20.
  const mytool = `file:${folder.replaceAll(sep, "/")}`;
  const without = ({ mytool: _, ...others }: Readonly<Record<string, string>> = {}): object | undefined =>
    Object.keys(others).length > 0 ? others : undefined;
  return {
    ...pack,
    dependencies: { ...pack.dependencies, mytool },
    devDependencies: without(pack.devDependencies),
    peerDependencies: without(pack.peerDependencies),
    optionalDependencies: without(pack.optionalDependencies),
    overrides: { ...pack.overrides, mytool },
  };
}
