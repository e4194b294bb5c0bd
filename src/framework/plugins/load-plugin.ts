import type { Plugin, PluginRecord, PluginSite } from "../oclif/plugin-records.js";
import { BUILD_FOLDER, readBuild } from "../runtime/program/build-layout.js";
import { readPackage, type PackageJson } from "../runtime/program/package.js";
import { isBuildStale } from "../runtime/program/staleness.js";
import { describeError } from "../util/describe-error.js";
import { fs } from "../util/files.js";

const { join } = process.getBuiltinModule("node:path");

/** Finds a plugin's commands, without importing any. It does not throw: a broken plugin has a fault and no commands. */
export async function loadPlugin(record: PluginRecord, site: PluginSite): Promise<Plugin> {
  const { name, root, kind } = record;
  const empty = { ...record, version: "", topics: [], commands: [], faults: [], hasHooks: false, isStale: () => false };
  if (!fs.existsSync(join(root, "package.json")))
    return { ...empty, faults: [`${root} is gone, or has no package.json.`] };
  try {
    const pack = readPackage(root);
    const plugin = { ...empty, version: pack.version ?? "", hasHooks: Object.keys(pack.oclif?.hooks ?? {}).length > 0 };
    if (!isAnnotated(root, pack)) {
      const { loadHandWrittenPlugin } = await import("../oclif/hand-written-plugin.js");
      return { ...plugin, ...(await loadHandWrittenPlugin(record, pack, site)) };
    }
    const isStale = (): boolean => kind === "linked" && isBuildStale(root);
    return { ...plugin, ...readBuild(join(root, BUILD_FOLDER), name), isStale };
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
