import { CommandError } from "../api/errors.js";
import { readPackage, type PackageJson } from "../runtime/program/package.js";
import { fs } from "../util/files.js";

/** The package.json of a folder, if it is one that oclif takes for a plugin's. */
export function checkPackage(root: string, label: string): PackageJson {
  const refuse = (reason: string): CommandError =>
    new CommandError(`${label} is not a plugin: ${reason}`, { code: "NOT_A_PLUGIN" });
  if (!fs.existsSync(`${root}/package.json`)) throw refuse("it has no package.json.");
  const pack = readPackage(root);
  if (!pack.name || !pack.version) throw refuse("its package.json needs a name and a version.");
  if (pack.name === "mytool") throw refuse("it has mytool's own name.");
  if (!pack.oclif && !fs.readdirSync(root).some((name) => /^(\.oclifrc|oclif\.config\.)/.test(name)))
    throw refuse('its package.json lacks "oclif": { "commands": "./dist/commands" }.');
  return pack;
}
