// An author's own CLI of 30 commands, beside the same commands on commander and on stock oclif: start-up and size.
// Its single executable is timed beside the same CLI under Node.
import { lstatSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SAMPLE, writeProject } from "../build/project.js";
import { MYTOOL, race, report, scratchFolder, timeProcess, type Comparison } from "../measure.js";
import { readCommands, writeCommanderProgram, writeOclifProgram } from "../startup/peers.js";

const scratch = scratchFolder();
process.env.XDG_CACHE_HOME = join(scratch, "cache");
const executable = join(scratch, "parcels");
const [cli, plugin] = (["cli", "plugin"] as const).map((kind) => {
  const cwd = writeProject(join(scratch, kind), kind, 30);
  timeProcess({ argv: [...MYTOOL, "build", ...(kind === "cli" ? ["--executable", executable] : [])], cwd });
  return cwd;
}) as [string, string];

// Only a plugin has a manifest, from which the peers are written.
const commands = readCommands(plugin);
const commander = writeCommanderProgram(join(scratch, "commander"), commands);
const oclif = writeOclifProgram(join(scratch, "oclif"), commands);

const jobs = [
  { job: "`--help`", ours: ["--help"], theirs: ["--help"] },
  { job: "run a command", ours: SAMPLE, theirs: ["area1:quote1", "--city", "Lyon"] },
];
report(
  jobs.flatMap(({ job, ours, theirs }): Comparison[] => {
    const times = race(
      {
        own: { argv: [process.execPath, join(cli, "run.cjs"), ...ours] },
        executable: { argv: [executable, ...ours] },
        commander: { argv: [process.execPath, commander, ...theirs] },
        oclif: { argv: [process.execPath, oclif, ...theirs] },
      },
      30,
      3,
    );
    return [
      { job, ours: times.own, peer: "commander", theirs: times.commander, goal: 1 },
      { job, ours: times.own, peer: "stock oclif", theirs: times.oclif, goal: 0.5 },
      {
        job: `${job}, as one executable`,
        ours: times.executable,
        peer: "the same under Node",
        theirs: times.own,
        goal: 1,
      },
    ];
  }),
);

/** The bytes of all the files that `npm install` puts in place. */
function measureInstall(spec: string): number {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  timeProcess({ argv: ["npm", "install", "--install-links", "--prefer-offline", "--no-audit", spec], cwd });
  const paths = readdirSync(join(cwd, "node_modules"), { recursive: true, encoding: "utf8" });
  const stats = paths.map((path) => lstatSync(join(cwd, "node_modules", path)));
  return stats.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
}

const ours = measureInstall(cli);
report(
  [
    { job: "installed size", ours, peer: "`@oclif/core` alone", theirs: measureInstall("@oclif/core@4") },
    { job: "installed size", ours, peer: "commander alone", theirs: measureInstall("commander@14") },
  ],
  (bytes) => `${Math.round(bytes / 1000).toLocaleString("en-US")} kB`,
);
