// Programs that several test files use. A build takes two seconds, so the first file to need one makes it for all.
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { folderWith, mytool, ROOT } from "./cli.js";

const SHARED = process.env.TEST_SHARED_FOLDER!;

/** The folder appears whole or not at all, and never changes. Two test files that ask at once both make it. */
function makeOnce(name: string, files: Record<string, string>, prepare?: (folder: string) => void): string {
  const target = join(SHARED, name);
  if (existsSync(target)) return target;
  const folder = mkdtempSync(`${target}-`);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  prepare?.(folder);
  try {
    renameSync(folder, target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  }
  return target;
}

/** A copy of a built plugin, which the caller may change. `dependencies` are linked from mytool's own. */
export function buildShared(name: string, source: string, dependencies: readonly string[] = []): string {
  const pack = {
    ...{ name, version: "1.0.0", type: "module", oclif: { commands: "./dist/commands" } },
    dependencies: Object.fromEntries(dependencies.map((each) => [each, "*"])),
  };
  const built = makeOnce(name, { "package.json": JSON.stringify(pack), [`src/${name}.ts`]: source }, (cwd) => {
    for (const each of dependencies) {
      mkdirSync(join(cwd, "node_modules"), { recursive: true });
      symlinkSync(join(ROOT, "node_modules", each), join(cwd, "node_modules", each));
    }
    const { status, stderr } = mytool(["build"], { cwd });
    if (status !== 0) throw new Error(stderr);
  });
  const copy = folderWith();
  cpSync(built, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}

/**
 * A folder with a file for `mytool run`, and any others. That file is a link to one whose build is in a cache that all
 * share, and the test file uses that cache from then on.
 */
export function folderWithShared(name: string, source: string, others: Record<string, string> = {}): string {
  process.env.XDG_CACHE_HOME = join(SHARED, "cache");
  const folder = folderWith(others);
  symlinkSync(join(makeOnce(name, { [name]: source }), name), join(folder, name));
  return folder;
}
