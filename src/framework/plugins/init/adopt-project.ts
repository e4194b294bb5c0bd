// Adds mytool to a package that exists. It adds only what is missing, and changes none of the package's own scripts or files.
import { chmodSync, existsSync, readFileSync, realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { UsageError } from "../../api/errors.js";
import { formatLike } from "../../compiler/build/oclif-files.js";
import { BUILD_FOLDER } from "../../runtime/program/build-layout.js";
import { findFolderHolding, listBins, nameBin, readPackage, type PackageJson } from "../../runtime/program/package.js";
import { applyUpdate, planUpdate } from "../../util/update-folder.js";
import { findOclifSettingsFile } from "../load-plugin.js";
import type { ToolContext } from "../run-tool.js";
import { packMytool } from "./pack-mytool.js";
import type { InitReport, Plan } from "./plan.js";
import { CLI_RUNTIME, writeLauncher } from "./scaffold.js";

/** The package.json as it will be, the new files, and a sentence for each change. */
interface Adoption {
  pack: PackageJson;
  readonly files: Map<string, string | Uint8Array>;
  readonly changes: string[];
}

/** @param plan - Its kind is what the user asked for. A package that is already a CLI of either kind stays one. */
export async function adoptProject(tools: ToolContext, folder: string, plan: Plan): Promise<InitReport> {
  const root = realpathSync(folder);
  const original = readPackage(root);
  if (original.name === "mytool") throw new UsageError(`${folder} is mytool itself.`);
  const adoption: Adoption = { pack: original, files: new Map(), changes: [] };
  if (!original.name) set(adoption, ["name"], plan.name);
  if (!original.version) set(adoption, ["version"], "0.1.0");

  const isOclifCli =
    original.oclif?.commands !== undefined && original.bin !== undefined && nameBin(original) !== "mytool";
  const isCli = plan.kind === "cli" || isLauncher(root, listBins(original)[nameBin(original)]);
  if (plan.kind === "cli") addProgram(adoption, root, plan.name);
  else if (!isCli) addPlugin(adoption, root);
  const buildScript = addBuildScript(adoption);
  addPublishedFiles(adoption, root, isCli);
  if (!("mytool" in { ...original.dependencies, ...original.devDependencies })) {
    const [tarball, bytes] = await packMytool(tools);
    adoption.files.set(tarball, bytes);
    adoption.changes.push(`${tarball}: a copy of this mytool, to commit`);
    set(adoption, ["devDependencies", "mytool"], `file:${tarball}`);
  }

  const { pack, files, changes } = adoption;
  if (pack !== original) files.set("package.json", formatLike(readFileSync(join(root, "package.json"), "utf8"), pack));
  applyUpdate(planUpdate(root, ".", files, { mayReplace: (path) => path === "package.json" || path === ".gitignore" }));
  for (const path of files.keys()) if (path.startsWith("bin/")) chmodSync(join(root, path), 0o755);

  const manager = findPackageManager(root);
  const ownBin = isCli || isOclifCli ? listBins(pack)[nameBin(pack)] : undefined;
  const use =
    ownBin === undefined ? ["mytool plugins link", "mytool --help"] : [`node ${posix.normalize(ownBin)} --help`];
  return {
    name: pack.name ?? plan.name,
    kind: isCli ? "cli" : "plugin",
    files: [...files.keys()],
    changes,
    nextSteps: [
      `${manager} install`,
      "# Tag an exported function /** @command */",
      `${manager} run ${buildScript}`,
      ...use,
    ],
  };
}

/** Sets a field of package.json, or of one of its objects. */
function set(adoption: Adoption, [key, inner]: readonly [keyof PackageJson, string?], value: unknown): void {
  const { pack } = adoption;
  adoption.pack = { ...pack, [key]: inner === undefined ? value : { ...(pack[key] as object), [inner]: value } };
  adoption.changes.push(`package.json: ${inner === undefined ? key : `${key}.${inner}`} is ${JSON.stringify(value)}`);
}

function isLauncher(root: string, script: string | undefined): boolean {
  return (
    script !== undefined &&
    existsSync(join(root, script)) &&
    readFileSync(join(root, script), "utf8").includes(CLI_RUNTIME)
  );
}

function addProgram(adoption: Adoption, root: string, name: string): void {
  if (adoption.pack.oclif?.commands !== undefined)
    throw new UsageError(`oclif runs this package's commands. Leave out --cli, and the annotated ones join them.`);
  const bins = listBins(adoption.pack);
  const script = `bin/${name}.cjs`;
  if (!isLauncher(root, bins[name])) {
    if (Object.hasOwn(bins, name))
      throw new UsageError(`The package has a program named ${name} already. Choose another name for --cli.`);
    adoption.files.set(script, writeLauncher(name));
    adoption.changes.push(`${script}: starts the program`);
    adoption.pack = { ...adoption.pack, bin: bins };
    set(adoption, ["bin", name], script);
  }
  if (nameBin(adoption.pack) !== name) set(adoption, ["mytool", "bin"], name);
}

function addPlugin(adoption: Adoption, root: string): void {
  const { oclif, bin } = adoption.pack;
  if (oclif?.commands !== undefined) return;
  // oclif would stop reading that file as soon as package.json had an "oclif" field.
  const found = oclif === undefined ? findOclifSettingsFile(root) : undefined;
  if (found !== undefined)
    throw new UsageError(
      `mytool reads oclif's settings from package.json. Move those of ${found} to its "oclif" field.`,
    );
  set(adoption, ["oclif", "commands"], "./dist/commands");
  if (oclif === undefined) {
    set(adoption, ["oclif", "topicSeparator"], " ");
    if (adoption.pack.mytool?.syncTopics === undefined) set(adoption, ["mytool", "syncTopics"], true);
  }
  // The package's own program knows nothing of the commands.
  if (bin !== undefined && oclif?.bin === undefined) set(adoption, ["oclif", "bin"], "mytool");
}

/** The package's own build may empty `dist`, so mytool's comes after it. Gives the script that the author runs. */
function addBuildScript(adoption: Adoption): string {
  const { scripts = {} } = adoption.pack;
  let name = Object.keys(scripts).find((key) => /\bmytool build\b/.test(scripts[key] ?? ""));
  if (name === undefined) {
    name = ["build", "postbuild", "build:commands"].find((key) => scripts[key] === undefined) ?? "build:mytool";
    set(adoption, ["scripts", name], "mytool build");
  }
  return name === "postbuild" ? "build" : name;
}

/** Without `files`, npm publishes all that git does not ignore, so both lists are then left alone. */
function addPublishedFiles(adoption: Adoption, root: string, isCli: boolean): void {
  const { pack } = adoption;
  if (pack.files === undefined) return;
  const normalize = (path: string): string => posix.join("/", path.replace(/\/\*\*(\/\*)?$/, ""), "/");
  const covers = (entries: readonly string[], path: string): boolean =>
    entries.some((entry) => normalize(path).startsWith(normalize(entry)));
  const commands = typeof pack.oclif?.commands === "string" ? [posix.normalize(pack.oclif.commands)] : [];
  const needed = isCli ? [BUILD_FOLDER] : [BUILD_FOLDER, ...commands, "oclif.manifest.json"];
  const missing = needed.filter((path) => !covers(pack.files ?? [], path));
  if (missing.length > 0) set(adoption, ["files"], [...pack.files, ...missing]);

  const ignored = existsSync(join(root, ".gitignore")) ? readFileSync(join(root, ".gitignore"), "utf8") : undefined;
  const rules = ignored?.split(/\r?\n/).filter((line) => line.trim() !== "") ?? [];
  if (ignored === undefined || covers(rules, BUILD_FOLDER)) return;
  adoption.files.set(".gitignore", `${ignored}${/(^|\n)$/.test(ignored) ? "" : "\n"}/${BUILD_FOLDER}/\n`);
  adoption.changes.push(`.gitignore: ignores ${BUILD_FOLDER}`);
}

function findPackageManager(root: string): string {
  const locks = { pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock" };
  return Object.entries(locks).find(([, lock]) => findFolderHolding(lock, root) !== undefined)?.[0] ?? "npm";
}
