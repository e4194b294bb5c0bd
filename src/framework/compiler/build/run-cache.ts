// The cache of `mytool run`. Any part of it may be missing, damaged or unwritable: the file is then built again.
import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { readBuild } from "../../runtime/program/build-layout.js";
import { findFolderHolding, findHome, readPackage } from "../../runtime/program/package.js";
import { fs, listFiles } from "../../util/files.js";

/** Lists the files that the latest build depended on. Their hash names that build's folder. */
const INPUTS_FILE = "inputs.json";
/** An older build of the same file is kept this long, in case a process is still running from it. */
const KEEP_MS = 24 * 3600 * 1000;

/** The folder of an up-to-date build of a file. */
export async function findOrBuild(file: string, cacheFolder: string, warn: (message: string) => void): Promise<string> {
  const folder = join(cacheFolder, "run", createHash("sha256").update(file).digest("hex").slice(0, 20));
  const configFolder = findFolderHolding("tsconfig.json", dirname(file));
  const tsconfig = configFolder && join(configFolder, "tsconfig.json");
  const cached = findCached(folder, tsconfig);
  if (cached !== undefined) return cached;

  const scratch = makeScratch(folder);
  process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  const started = Date.now();
  const { buildFile } = await import("./build-file.js");
  const inputs = await buildFile(file, tsconfig, scratch, warn);
  try {
    // A file saved during the build may have been read before the change.
    const isSettled = inputs.every((path) => fs.statSync(path).ctimeMs < started);
    return isSettled && dirname(scratch) === folder ? keep(scratch, folder, inputs, tsconfig) : scratch;
  } catch {
    return scratch;
  }
}

function findCached(folder: string, tsconfig: string | undefined): string | undefined {
  try {
    const build = join(
      folder,
      hashInputs(JSON.parse(fs.readFileSync(join(folder, INPUTS_FILE), "utf8")) as string[], tsconfig),
    );
    return isWhole(build) ? build : undefined;
  } catch {
    return undefined;
  }
}

function hashInputs(inputs: readonly string[], tsconfig: string | undefined): string {
  const home = findHome();
  const hash = createHash("sha256").update(
    JSON.stringify([home, readPackage(home).version, fs.statSync(join(home, "dist/launcher.js")).mtimeMs]),
  );
  for (const path of tsconfig ? [tsconfig, ...inputs] : inputs)
    hash.update(`\0${path}\0`).update(fs.readFileSync(path));
  return hash.digest("hex").slice(0, 32);
}

/** The size of each file in a build, by which one that a crash or a clean-up left in part is known. */
function measure(build: string): string {
  const paths = listFiles(build).filter((path) => /\.(json|mjs)$/.test(path));
  return paths.map((path) => `${path} ${fs.statSync(join(build, path)).size}`).join("\n");
}

function isWhole(build: string): boolean {
  try {
    return fs.readFileSync(join(build, "sizes"), "utf8") === measure(build) && readBuild(build, "").commands.length > 0;
  } catch {
    return false;
  }
}

function makeScratch(folder: string): string {
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    return fs.mkdtempSync(join(folder, "new-"));
  } catch {
    return fs.mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "mytool-run-"));
  }
}

function keep(scratch: string, folder: string, inputs: readonly string[], tsconfig: string | undefined): string {
  const build = join(folder, hashInputs(inputs, tsconfig));
  fs.writeFileSync(join(scratch, "sizes"), measure(scratch));
  fs.writeFileSync(join(folder, INPUTS_FILE), JSON.stringify(inputs));
  for (const path of fs.readdirSync(folder).map((name) => join(folder, name))) {
    if (basename(path) !== INPUTS_FILE && Date.now() - fs.statSync(path).mtimeMs > KEEP_MS)
      fs.rmSync(path, { recursive: true, force: true });
  }
  // Another run of the same file may have got there first.
  if (isWhole(build)) return build;
  if (fs.existsSync(build) && !isWhole(build)) fs.rmSync(build, { recursive: true });
  fs.renameSync(scratch, build);
  return build;
}
