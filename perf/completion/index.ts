// What one Tab costs, beside the `--help` of the same place. An argument sets the number of rounds.
import { execFileSync } from "node:child_process";
import { MYTOOL, race, report } from "../measure.js";

const rounds = Number(process.argv[2] ?? 200);

const jobs = [
  { job: "commands", words: [], typed: "", expected: "datasets" },
  { job: "flags before the command", words: [], typed: "--", expected: "--json" },
  { job: "flags", words: ["ls"], typed: "--", expected: "--json" },
  { job: "choices", words: ["completion"], typed: "", expected: "zsh" },
];

report(
  jobs.map(({ job, words, typed, expected }) => {
    const line = ["mytool", ...words, typed].join(" ");
    const [node, ...question] = [...MYTOOL, "__complete", "bash", line, typed];
    if (!execFileSync(node, question, { encoding: "utf8" }).split("\n").includes(expected))
      throw new Error(`"${line}" does not offer ${expected}.`);
    const help = [...words, "--help"];
    const times = race({ tab: { argv: [node, ...question] }, help: { argv: [...MYTOOL, ...help] } }, rounds, 3);
    return { job: `complete ${job}`, ours: times.tab, peer: `\`${help.join(" ")}\``, theirs: times.help, goal: 1 };
  }),
);
