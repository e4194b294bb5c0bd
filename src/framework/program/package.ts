import { CommandError } from "../errors/errors.js";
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
  const file = path.join(folder, "package.json");
  const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  try {
    if (!text.trimStart().startsWith("{")) throw new Error("it must hold a JSON object");
    return JSON.parse(text) as PackageJson;
  } catch (cause) {
    throw new CommandError(`${file} is damaged: ${(cause as Error).message}.`, { cause });
  }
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
