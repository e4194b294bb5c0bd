// Runs npm and git. Neither is ever left able to ask a question.
import { spawn } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import type { Context } from "../api/context.js";
import { CommandError } from "../api/errors.js";
import type { PluginSite } from "../oclif/plugin-records.js";
import { findHome } from "../runtime/program/package.js";
import type { Host } from "../runtime/run/frontend.js";
import { OWN_GROUP, signalGroup } from "../util/process-group.js";

/** How much of a failed tool's output is shown. */
const LINES_SHOWN = 25;

export interface ToolContext extends PluginSite {
  readonly signal: AbortSignal;
  /** Says what is being done. */
  announce(label: string): void;
}

/** @param task - What it is run for, as in "Cannot <task>". */
export function runTool(
  tools: ToolContext,
  task: string,
  cwd: string,
  [program = "", ...words]: string[],
): Promise<void> {
  // npm starts whichever Node is on the PATH, and mytool may have been started with none there.
  const PATH = [tools.env.PATH, dirname(process.execPath)].filter(Boolean).join(delimiter);
  const env = { GIT_SSH_COMMAND: "ssh -oBatchMode=yes", ...tools.env, PATH, GIT_TERMINAL_PROMPT: "0" };
  return new Promise((resolve, reject) => {
    // An interruption between two steps has no event left to fire.
    tools.signal.throwIfAborted();
    const child = spawn(program, words, { cwd, env, stdio: ["ignore", "pipe", "pipe"], ...OWN_GROUP });
    const stop = (): void => signalGroup(child, "SIGTERM");
    tools.signal.addEventListener("abort", stop);
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => (output += text));
    child.on("error", (cause) => reject(new CommandError(`Cannot ${task}: ${program} does not run.`, { cause })));
    child.on("close", (status) => {
      tools.signal.removeEventListener("abort", stop);
      if (status === 0) resolve();
      else reject(new CommandError([`Cannot ${task}.`, ...output.trim().split("\n").slice(-LINES_SHOWN)].join("\n")));
    });
  });
}

/** Runs the user's own npm, as `@oclif/plugin-plugins` does when it has none beside it. */
export function runNpm(tools: ToolContext, task: string, cwd: string, words: readonly string[]): Promise<void> {
  const quiet = ["--no-audit", "--no-fund", "--no-update-notifier", "--loglevel=error"];
  return runTool(tools, task, cwd, [...findNpm(tools.env), ...quiet, ...words]);
}

/** The npm on the PATH, or else the one that came with Node. Windows' npm.cmd needs a shell, so its script is run directly. */
function findNpm(env: ToolContext["env"]): string[] {
  for (const folder of [...(env.PATH ?? "").split(delimiter).filter(isAbsolute), dirname(process.execPath)]) {
    const script = join(folder, "node_modules/npm/bin/npm-cli.js");
    if (process.platform === "win32" && existsSync(script)) return [process.execPath, script];
    if (process.platform !== "win32" && existsSync(join(folder, "npm"))) return [join(folder, "npm")];
  }
  throw new CommandError("This needs npm, which is neither on the PATH nor beside Node. Install it, and try again.");
}

/**
 * Makes a tarball of anything that npm can name, and gives its file name.
 *
 * @param destination - An empty folder.
 */
export async function packInto(
  tools: ToolContext,
  destination: string,
  label: string,
  words: string[],
): Promise<string> {
  await runNpm(tools, `pack ${label}`, destination, ["pack", `--pack-destination=${destination}`, ...words]);
  const [name] = readdirSync(destination);
  if (name === undefined) throw new CommandError(`Cannot pack ${label}: npm wrote no tarball.`);
  return name;
}

/** What a command of the framework needs in order to run npm, git and oclif. */
export function createToolContext(context: Context, { io }: Host): ToolContext {
  const { signal, progress } = context;
  return { home: findHome(), env: io.env, signal, announce: (label) => progress({ label }) };
}
