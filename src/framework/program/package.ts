import { fs } from "../files/fs.js";

/** The parts of package.json that mytool reads. */
export interface PackageJson {
  readonly name?: string;
  readonly version?: string;
  readonly description?: string;
  readonly type?: string;
  readonly bin?: string | Readonly<Record<string, string>>;
  readonly mytool?: { readonly inline?: readonly string[] };
  readonly scripts?: Readonly<Record<string, string>>;
  readonly oclif?: {
    readonly bin?: string;
    readonly commands?: string | { readonly target?: string };
    readonly hooks?: object;
    readonly plugins?: readonly string[];
  };
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

const path = process.getBuiltinModule("node:path");

export function readPackage(folder: string): PackageJson {
  return JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8").replace(/^\uFEFF/, "")) as PackageJson;
}

/** The nearest folder at or above `start` that holds the named file. */
export function findFolderHolding(name: string, start: string): string | undefined {
  for (let folder = path.resolve(start); ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, name))) return folder;
    if (path.dirname(folder) === folder) return undefined;
  }
}

/** The word that runs a package's commands: its own `bin`, or mytool for a plugin. */
export function nameBin({ oclif, bin, name }: PackageJson): string {
  return oclif?.bin ?? (typeof bin === "string" ? name?.split("/").at(-1) : Object.keys(bin ?? {})[0]) ?? "mytool";
}

/** Whether the package is a program that runs on mytool's launcher, rather than commands for mytool or oclif to run. */
export function isOwnCli({ bin, oclif }: PackageJson): boolean {
  return bin !== undefined && oclif?.commands === undefined;
}
