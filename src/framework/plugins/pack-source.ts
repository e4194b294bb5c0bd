// Turns any source into a tarball. Left to itself npm would only link a folder, and would build a repository with
// whatever the registry calls mytool.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CommandError, UsageError } from "../api/errors.js";
import { BUILD_FOLDER } from "../runtime/program/build-layout.js";
import { checkPackage, isAnnotated } from "./load-plugin.js";
import type { Source } from "./read-source.js";
import { runNpm, runTool, type ToolContext } from "./run-tool.js";
import { useShim, writeShim } from "./shim.js";

/**
 * @param label - The source as the user typed it.
 * @param scratch - An empty folder.
 * @returns The tarball's path.
 */
export async function packSource(tools: ToolContext, source: Source, label: string, scratch: string): Promise<string> {
  const [copy, output] = [join(scratch, "source"), join(scratch, "packed")];
  mkdirSync(output);
  const pack = async (spec: string): Promise<string> => {
    tools.announce(`Packing ${label}`);
    await runNpm(tools, `pack ${label}`, output, ["pack", `--pack-destination=${output}`, "--", spec]);
    const [name] = readdirSync(output);
    if (name === undefined) throw new CommandError(`Cannot pack ${label}: npm wrote no tarball.`);
    if (/^mytool-\d+\.\d+\.\d+/.test(name)) throw new UsageError(`${label} is mytool itself, not a plugin.`);
    return join(output, name);
  };
  if (source.kind === "packed") return pack(source.spec);
  if (source.kind === "git") {
    tools.announce(`Cloning ${label}`);
    await runTool(tools, `clone ${label}`, scratch, ["git", "clone", "--quiet", "--", source.url, copy]);
    if (source.revision !== undefined)
      await runTool(tools, `find ${source.revision}`, copy, ["git", "checkout", "--quiet", source.revision, "--"]);
    if (existsSync(join(copy, ".gitmodules")))
      await runTool(tools, `clone ${label}`, copy, ["git", "submodule", "update", "--quiet", "--init", "--recursive"]);
  } else {
    checkPackage(source.path, label);
    if (existsSync(join(source.path, "node_modules"))) {
      await buildUnlessPackingDoes(tools, source.path, label);
      return pack(source.path);
    }
    cpSync(source.path, copy, { recursive: true, filter: (path) => basename(path) !== ".git" });
  }
  await installTools(tools, copy, label, join(scratch, "mytool"));
  await buildUnlessPackingDoes(tools, copy, label);
  return pack(copy);
}

/** Installs what the package needs in order to be built, in a copy of it. */
async function installTools(tools: ToolContext, copy: string, label: string, shim: string): Promise<void> {
  const pack = checkPackage(copy, label);
  const needsBuild =
    ["build", "prepare", "prepack"].some((script) => pack.scripts?.[script]) ||
    (isAnnotated(copy, pack) && !existsSync(join(copy, BUILD_FOLDER)));
  if (!needsBuild) return;
  tools.announce(`Installing what builds ${label}`);
  const path = join(copy, "package.json");
  const original = readFileSync(path);
  writeShim(shim, tools.home);
  // Its own scripts wait for the packing, when package.json is its own again.
  writeFileSync(path, JSON.stringify(useShim({ ...pack, scripts: {} }, shim)));
  await runNpm(tools, `install what builds ${label}`, copy, ["install", "--include=dev"]);
  writeFileSync(path, original);
}

async function buildUnlessPackingDoes(tools: ToolContext, root: string, label: string): Promise<void> {
  const pack = checkPackage(root, label);
  const { build, prepare = "", prepack = "" } = pack.scripts ?? {};
  if (/\b(build|tsc)\b/.test(`${prepare} ${prepack}`)) return;
  if (build !== undefined) {
    tools.announce(`Building ${label}`);
    await runNpm(tools, `build ${label}`, root, ["run", "build"]);
  } else if (isAnnotated(root, pack) && existsSync(join(root, "src"))) await buildAnnotated(tools, root, label);
}

export function buildAnnotated(tools: ToolContext, root: string, label: string): Promise<void> {
  tools.announce(`Building ${label}`);
  return runTool(tools, `build ${label}`, root, [process.execPath, join(tools.home, "bin/run.js"), "build"]);
}
