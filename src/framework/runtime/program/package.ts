import { CommandError, UsageError } from "../../api/errors.js";
import { fs } from "../../util/files.js";
import { formatShellCommand } from "../../util/shell.js";

/** The parts of package.json that mytool reads. */
export interface PackageJson {
  readonly name?: string;
  readonly version?: string;
  readonly description?: string;
  readonly type?: string;
  readonly bin?: string | Readonly<Record<string, string>>;
  readonly main?: string;
  readonly files?: readonly string[];
  readonly engines?: { readonly node?: string };
  readonly mytool?: {
    /** Dependencies that are copied into the build, rather than imported at run time. */
    readonly inline?: readonly string[];
    /** Which of the package's several `bin` entries runs its commands. */
    readonly bin?: string;
    /** Whether the build keeps `oclif.topics` in step with the topics' doc comments. */
    readonly syncTopics?: boolean;
    readonly style?: string;
    readonly envPrefix?: string;
    readonly config?: string;
    readonly dotenv?: boolean;
  };
  readonly scripts?: Readonly<Record<string, string>>;
  readonly oclif?: {
    readonly bin?: string;
    readonly commands?: string | { readonly strategy?: string; readonly target?: string };
    readonly topics?: Readonly<Record<string, { readonly description?: string }>>;
    readonly hooks?: object;
    readonly plugins?: readonly string[];
  };
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

/** In the build folder of a package that has hand-written oclif commands too: their ids, one on each line. */
export const HAND_WRITTEN_FILE = "hand-written.txt";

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
export function nameBin(pack: PackageJson): string {
  return pack.mytool?.bin ?? pack.oclif?.bin ?? Object.keys(listBins(pack))[0] ?? "mytool";
}

/** The script of each program that the package installs, by the program's name. */
export function listBins({ bin = {}, name = "mytool" }: PackageJson): Readonly<Record<string, string>> {
  return typeof bin === "string" ? { [name.replace(/^.*\//, "")]: bin } : bin;
}

/** Whether the package is a program that runs on mytool's launcher, rather than commands for mytool or oclif to run. */
export function isOwnCli({ bin, oclif }: PackageJson): boolean {
  return bin !== undefined && oclif?.commands === undefined;
}

/** The folder of the running mytool package. */
export function findHome(): string {
  return findFolderHolding("package.json", import.meta.dirname) ?? import.meta.dirname;
}

/** The real path of a folder that must exist. */
export function resolveFolder(folder: string): string {
  const stats = fs.statSync(folder, { throwIfNoEntry: false });
  if (stats === undefined) throw new UsageError(`There is no folder ${folder}.`);
  if (stats.isDirectory()) return fs.realpathSync(folder);
  const advice = /\.[cm]?[jt]sx?$/.test(folder)
    ? ` For one file, use "${formatShellCommand(["mytool", "run", folder])}".`
    : "";
  throw new UsageError(`${folder} is a file, not a package's folder.${advice}`);
}

/** The package that is this folder, or holds it. */
export function findProject(folder: string): string {
  const root = findFolderHolding("package.json", resolveFolder(folder));
  if (root !== undefined) return root;
  throw new UsageError(`There is no package.json in ${folder} or above it. For one file, use "mytool run FILE".`);
}
