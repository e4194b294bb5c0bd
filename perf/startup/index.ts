// Start-up of whole processes, beside commander and stock oclif programs with the same commands.
import { join } from "node:path";
import { MYTOOL, race, report, scratchFolder, type Comparison } from "../measure.js";
import { readCommands, writeCommanderProgram, writeOclifProgram } from "./peers.js";

const commands = readCommands(".");
const commander = writeCommanderProgram(join(scratchFolder(), "commander"), commands);
const oclif = writeOclifProgram(join(scratchFolder(), "oclif"), commands);

const jobs = [
  { ours: ["--help"], theirs: ["--help"] },
  { ours: ["ls", "--help"], theirs: ["ls", "--help"] },
  { ours: ["ls", "bin"], theirs: ["ls", "--folder", "bin"] },
  { ours: ["datasets", "rand", "1"], theirs: ["datasets:rand", "--seed", "1"] },
];

report(
  jobs.flatMap(({ ours, theirs }): Comparison[] => {
    const times = race(
      {
        mytool: { argv: [...MYTOOL, ...ours] },
        commander: { argv: [process.execPath, commander, ...theirs] },
        oclif: { argv: [process.execPath, oclif, ...theirs] },
      },
      40,
      3,
    );
    const job = `\`${ours.join(" ")}\`, ${commands.length} commands`;
    return [
      { job, ours: times.mytool, peer: "commander", theirs: times.commander, goal: 1 },
      { job, ours: times.mytool, peer: "stock oclif", theirs: times.oclif, goal: 0.5 },
    ];
  }),
);
