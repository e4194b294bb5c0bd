import { fs, importFile, userFolder } from "../../util/files.js";
import { BUILD_FOLDER, readBuild } from "./build-layout.js";
import { isOwnCli, nameBin, readPackage } from "./package.js";
import { findMain, type Program } from "./program.js";

const { join, resolve } = process.getBuiltinModule("node:path");

type Environment = Readonly<Record<string, string | undefined>>;

/** What `src/plugin-host.ts` exports. */
interface PluginHost {
  addPlugins(program: Program, home: string, env: Environment): Promise<Program>;
}

/** The program that a built package makes, without any plugin. */
export function readProgram(root: string, pack = readPackage(root)): Program {
  const bin = nameBin(pack);
  const build = readBuild(join(root, BUILD_FOLDER), pack.name ?? bin);
  return {
    words: [bin],
    version: pack.version ?? "0.0.0",
    description: pack.description ?? "",
    main: isOwnCli(pack) ? findMain(build.commands) : undefined,
    ...build,
  };
}

/** The program that a built package runs as. mytool's own has the user's plugins too. */
export async function loadProgram(root: string, env: Environment = process.env): Promise<Program> {
  const pack = readPackage(root);
  const program = readProgram(root, pack);
  if (pack.name !== "mytool" || !fs.existsSync(join(findPluginsFolder(env), "package.json"))) return program;

  // By a computed path, so that no bundler follows it: an author's own CLI then carries none of this.
  const host = (await importFile(join(root, "dist/plugin-host.js"))) as PluginHost;
  return host.addPlugins(program, root, env);
}

/** Where `@oclif/plugin-plugins` keeps the user's plugins. */
export function findPluginsFolder(env: Environment): string {
  return resolve(env.MYTOOL_DATA_DIR || userFolder("data", "mytool", env));
}
