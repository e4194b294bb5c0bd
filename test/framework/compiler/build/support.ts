import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runCommand, type RunOptions } from "mytool/testing";
import { buildProject, type BuildOptions } from "../../../../src/framework/compiler/build/build-project.js";
import { folderWith, ROOT, run } from "../../../support/cli.js";

export const PLUGIN = { name: "shop", version: "1.0.0", type: "module", oclif: { commands: "./dist/commands" } };
export const CLI = { name: "shop", version: "1.0.0", type: "module", bin: "run.cjs" };

/** A source with one command, which returns "acted". */
export const sourceOf = (name: string) =>
  `/** Does it. @command ${name} */\nexport function act() { return "acted"; }\n`;

/** A package that is not built yet. Objects among the files are written as JSON. */
export function writePackage(pack: object, files: Record<string, string | object>): string {
  const all = { "package.json": pack, "run.cjs": 'require("./dist/mytool/runtime/cli.mjs");', ...files };
  const root = folderWith();
  write(root, all);
  return root;
}

export function write(root: string, files: Record<string, string | object>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === "string" ? content : JSON.stringify(content));
  }
}

export const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** Builds in this process, where the type checker stays loaded from one test to the next. */
export async function build(root: string, options: Partial<BuildOptions> = {}) {
  const warnings: string[] = [];
  const { report, wasChecked } = await buildProject(root, { ...options, warn: (text) => void warnings.push(text) });
  return { ...report, wasChecked, warnings };
}

/** Runs one of mytool's own commands in this process. */
export async function runMytool(argv: readonly string[], options: RunOptions = {}) {
  const { exitCode, stdout, stderr } = await runCommand(argv, { ...options, root: ROOT });
  return { status: exitCode, stdout, stderr };
}

/** Runs a command of a built `CLI`, and gives its result. */
export function call(root: string, ...argv: string[]): unknown {
  const { status, stdout, stderr } = run(process.execPath, [join(root, "run.cjs"), ...argv, "--json"], { cwd: "/" });
  if (status !== 0) throw new Error(stdout + stderr);
  return JSON.parse(stdout);
}

/** Every file's content and every link's target, without following a link. */
export function snapshot(folder: string, prefix = ""): Record<string, string> {
  const entries = readdirSync(join(folder, prefix)).flatMap((name): [string, string][] => {
    const [path, stats] = [prefix + name, lstatSync(join(folder, prefix, name))];
    if (stats.isDirectory()) return Object.entries(snapshot(folder, `${path}/`));
    return [[path, stats.isSymbolicLink() ? `-> ${readlinkSync(join(folder, path))}` : read(folder, path)]];
  });
  return Object.fromEntries(entries);
}
