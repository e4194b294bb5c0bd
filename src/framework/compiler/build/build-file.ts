// Builds what `mytool run` runs: one file with its imports, or the functions of an installed package.
import { dirname, join } from "node:path";
import { CommandError } from "../../api/errors.js";
import { findFolderHolding, findHome, readPackage } from "../../runtime/program/package.js";
import { writeFiles } from "../../util/update-folder.js";
import { generateSpecFiles } from "../emit/generate.js";
import { compile, type CompileJob } from "./compile.js";
import { SKIPPED_FILE, type RunTarget } from "./run-target.js";
import { waitForFileClock, type Stamps } from "./stamps.js";

/** How many reasons the error for a target with no usable function gives. */
const REASONS_SHOWN = 10;

/** Fills `buildFolder`, and gives the stamps of all that the result depends on. */
export async function buildTarget(
  target: RunTarget,
  job: Pick<CompileJob, "buildFolder" | "cacheFile" | "started" | "warn">,
): Promise<Stamps> {
  await waitForFileClock(job.started);
  const { commands, topics, skipped, files, stamps } = await compile({
    ...job,
    source: describeSource(target),
    bin: "mytool",
  });
  if (commands.length === 0) {
    const name = target.kind === "file" ? target.path : target.name;
    const reasons = skipped.slice(0, REASONS_SHOWN).map(({ reason }) => `\n  ${reason}`);
    const advice = reasons.join("") || " It exports no function, and has no method that is decorated with @command().";
    throw new CommandError(`${name} holds no command.${advice}`, { code: "BUILD_FAILED" });
  }
  const reasons = JSON.stringify(Object.fromEntries(skipped.map(({ id, reason }) => [id, reason])));
  writeFiles(job.buildFolder, new Map([...files, ...generateSpecFiles(commands, topics), [SKIPPED_FILE, reasons]]));
  return stamps;
}

function describeSource(target: RunTarget): CompileJob["source"] {
  const home = findHome();
  if (target.kind === "package")
    return { root: target.from, home, files: [], tsconfig: undefined, packageName: target.name, unannotated: true };
  const root = dirname(target.path);
  const folder = findFolderHolding("package.json", root);
  const settings = folder && { settings: readPackage(folder).mytool, settingsFile: join(folder, "package.json") };
  return { root, home, files: [target.path], tsconfig: target.tsconfig, unannotated: true, ...(settings || {}) };
}
