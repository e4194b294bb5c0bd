import { CommandError } from "../api/errors.js";
import type { Plugin, PluginRecord, Installation } from "../oclif/plugin-records.js";
import { BUILD_FOLDER, readBuild } from "../runtime/program/build-layout.js";
import { HAND_WRITTEN_FILE, readPackage, type PackageJson } from "../runtime/program/package.js";
import { isBuildStale } from "../runtime/program/staleness.js";
import { describeError } from "../util/describe-error.js";
import { fs } from "../util/files.js";

const { join } = process.getBuiltinModule("node:path");

/** Finds a plugin's commands, without importing any. It does not throw: a broken plugin has a fault and no commands. */
export async function loadPlugin(record: PluginRecord, installation: Installation): Promise<Plugin> {
  const { name, root, kind } = record;
  const empty = { ...record, version: "", topics: [], commands: [], faults: [], hasHooks: false, isStale: () => false };
  if (!fs.existsSync(join(root, "package.json")))
    return { ...empty, faults: [`${root} is gone, or has no package.json.`] };
  try {
    const pack = readPackage(root);
    const plugin = { ...empty, version: pack.version ?? "", hasHooks: Object.keys(pack.oclif?.hooks ?? {}).length > 0 };
    const loadHandWritten = async (): Promise<Pick<Plugin, "topics" | "commands" | "faults" | "isStale">> =>
      (await import("../oclif/hand-written-plugin.js")).loadHandWrittenPlugin(record, pack, installation);
    if (!isAnnotated(root, pack)) return { ...plugin, ...(await loadHandWritten()) };
    const isStale = (): boolean => kind === "linked" && isBuildStale(root);
    const build = readBuild(join(root, BUILD_FOLDER), name);
    if (!fs.existsSync(join(root, BUILD_FOLDER, HAND_WRITTEN_FILE))) return { ...plugin, ...build, isStale };
    const { topics, commands, faults } = await loadHandWritten();
    return {
      ...plugin,
      topics: [...build.topics, ...topics],
      commands: [...build.commands, ...commands],
      faults,
      isStale,
    };
  } catch (error) {
    return { ...empty, faults: [describeError(error).message] };
  }
}

/** Whether `mytool build` makes the package's commands, even if it has not run yet. */
export function isAnnotated(root: string, { scripts = {}, oclif, devDependencies = {} }: PackageJson): boolean {
  return (
    fs.existsSync(join(root, BUILD_FOLDER)) ||
    Object.values(scripts).some((script) => /\bmytool build\b/.test(script)) ||
    ("mytool" in devDependencies && oclif?.commands === undefined) ||
    holdsSpecs(join(root, "oclif.manifest.json"))
  );
}

function holdsSpecs(manifest: string): boolean {
  return fs.existsSync(manifest) && /"spec": \{\s*"version": \d/.test(fs.readFileSync(manifest, "utf8"));
}

/** The package.json of a folder, if it is one that oclif takes for a plugin's. */
export function checkPackage(root: string, label: string): PackageJson {
  const refuse = (reason: string): CommandError =>
    new CommandError(`${label} is not a plugin: ${reason}`, { code: "NOT_A_PLUGIN" });
  if (!fs.existsSync(`${root}/package.json`)) throw refuse("it has no package.json.");
  const pack = readPackage(root);
  if (!pack.name || !pack.version) throw refuse("its package.json needs a name and a version.");
  if (pack.name === "mytool") throw refuse("it has mytool's own name.");
  if (!pack.oclif && findOclifSettingsFile(root) === undefined)
    throw refuse('its package.json lacks "oclif": { "commands": "./dist/commands" }.');
  return pack;
}

/** The name of a file, such as `.oclifrc.json`, from which oclif reads its settings when package.json has none. */
export function findOclifSettingsFile(root: string): string | undefined {
  return fs.readdirSync(root).find((name) => /^(\.oclifrc|oclif\.config\.)/.test(name));
}
