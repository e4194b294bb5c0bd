// How the build's time, and the start-up time of what it builds, grow with the number of commands.
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { MYTOOL, race, report, scratchFolder, timeProcess, type Comparison, type Contender } from "../measure.js";
import { SAMPLE, writeProject } from "./project.js";

const scratch = scratchFolder();
process.env.XDG_CACHE_HOME = join(scratch, "cache");
const write = (kind: "plugin" | "cli", size: number): string =>
  writeProject(join(scratch, `${kind}-${size}`), kind, size);

/** From nothing: all that an earlier build wrote is removed first. */
function buildAfresh(cwd: string): Contender {
  const prepare = (): void => {
    for (const path of ["dist", "src/commands", "oclif.manifest.json", "../cache/mytool/build"])
      rmSync(join(cwd, path), { recursive: true, force: true });
  };
  return { argv: [...MYTOOL, "build"], cwd, prepare };
}

/** The words that start a mytool into which this plugin alone is linked. */
function link(plugin: string): string[] {
  const mytool = ["env", `MYTOOL_DATA_DIR=${plugin}-data`, ...MYTOOL];
  timeProcess({ argv: [...mytool, "plugins", "link", plugin] });
  return mytool;
}

function build(kind: "plugin" | "cli", size: number): string {
  const folder = write(kind, size);
  timeProcess(buildAfresh(folder));
  return folder;
}

function buildCli(size: number): string[] {
  return [process.execPath, join(build("cli", size), "run.cjs")];
}

function compareStartUp(kind: string, few: readonly string[], many: readonly string[]): Comparison[] {
  return [SAMPLE, ["--help"]].map((words) => {
    const times = race({ few: { argv: [...few, ...words] }, many: { argv: [...many, ...words] } }, 30, 2);
    const job = `${kind} of 2,000 commands: ${words === SAMPLE ? "run one" : "`--help`"}`;
    return { job, ours: times.many, peer: "the same with 20", theirs: times.few, goal: 1.5 };
  });
}

const [medium, large] = [write("plugin", 200), write("plugin", 2000)];
const tsc = { argv: [process.execPath, resolve("node_modules/typescript/bin/tsc"), "--noEmit"], cwd: medium };
const times = race({ tsc, medium: buildAfresh(medium), large: buildAfresh(large) }, 3, 0);

report([
  { job: "build 200 commands", ours: times.medium, peer: "`tsc --noEmit`", theirs: times.tsc, goal: 2 },
  { job: "build 2,000 commands", ours: times.large, peer: "building 200", theirs: times.medium, goal: 10 },
  ...compareStartUp("a linked plugin", link(build("plugin", 20)), link(large)),
  ...compareStartUp("an own CLI", buildCli(20), buildCli(2000)),
]);
