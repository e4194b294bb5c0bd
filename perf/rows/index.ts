// `npm run perf -- rows [count]` times a command that yields rows, beside a plain loop over the same generator that
// gathers JSON.stringify's lines into large writes.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { MYTOOL, race, report, scratchFolder } from "../measure.js";

const ROUNDS = 5;
const GOAL = 1.1;
const FORMATS = ["ndjson", "csv", "tsv"] as const;
const count = Number(process.argv[2] ?? 2_000_000);
const folder = scratchFolder();
const [command, plain] = [join(folder, "rows.ts"), join(folder, "plain.cjs")];

const LOOP = `
  const cities = ["Paris", "Oslo", "New York", "Zürich"];
  for (let id = 0; id < count; id++)
    yield { id, name: "user" + id, city: cities[id % 4], amount: ((id * 7919) % 100000) / 100, paid: id % 2 === 0 };`;

writeFileSync(command, `/** Yields rows. @command */\nexport function* rows(count: number) {${LOOP}\n}\n`);
writeFileSync(
  plain,
  `function* rows(count) {${LOOP}\n}
  let text = "";
  const flush = () => (process.stdout.write(text), (text = ""));
  for (const row of rows(Number(process.argv[2]))) if ((text += JSON.stringify(row) + "\\n").length > 65536) flush();
  flush();`,
);

const ours = (format: string, rows: number): string[] => [
  ...MYTOOL,
  "run",
  command,
  "rows",
  String(rows),
  "--output-format",
  format,
];
const theirs = (rows: number): string[] => [process.execPath, plain, String(rows)];
const printed = ([program = "", ...words]: string[]): string => spawnSync(program, words, { encoding: "utf8" }).stdout;

// This also builds the command, so that no timed run does.
const sample = printed(ours("ndjson", 5000));
if (sample === "" || sample !== printed(theirs(5000)))
  throw new Error("mytool and the plain loop print different rows.");

const times = race(
  {
    plain: { argv: theirs(count) },
    ndjson: { argv: ours("ndjson", count) },
    csv: { argv: ours("csv", count) },
    tsv: { argv: ours("tsv", count) },
  },
  ROUNDS,
  0,
);
report(
  FORMATS.map((format) => ({
    job: `${count.toLocaleString("en")} rows as ${format}`,
    ours: times[format],
    peer: "a JSON.stringify loop",
    theirs: times.plain,
    goal: GOAL,
  })),
);
