// `npm run perf -- columns [convert|filter|store|stats|sort|read|scale] [rows]` times whole processes against DuckDB, GNU
// sort and uDSV. `scale` writes ten times the rows, and runs only when it is named.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import {
  median,
  MYTOOL,
  race,
  report,
  scratchFolder,
  timeProcess,
  type Comparison,
  type Contender,
} from "../measure.js";
import { compareStats, compareStore } from "../columns-formats/jobs.js";
import { compareJobs, CONVERSIONS, FILTERS } from "./convert.js";
import { generateRows } from "./generate.js";
import { readByBatch, readByRow, readWithUdsv, runInDuckDb } from "./programs.js";

const ROUNDS = 3;
const words = process.argv.slice(2);
const rows = Number(words.find((word) => /^\d+$/.test(word)) ?? 3_000_000);
const folder = scratchFolder();
const input = join(folder, "rows.csv");
const output = join(folder, "sorted.csv");
const prepare = (): void => rmSync(output, { force: true });
const sortWords = (file: string, key: string): string[] => [
  ...MYTOOL,
  "columns",
  "sort",
  file,
  "--key",
  key,
  "--output",
  output,
];

/** Fails unless an output has all the rows of its input, and GNU sort finds them in order. */
function checkSorted(sorted: string, count: number, gnuKey: string): void {
  const check = `test $(wc -l < "$0") -eq ${count + 1} && grep -v '^id,' "$0" | LC_ALL=C sort --check --stable -t, ${gnuKey}`;
  const { status, stderr } = spawnSync("sh", ["-c", check, sorted]);
  if (status !== 0) throw new Error(`${sorted} does not hold the ${count} rows in order. ${String(stderr)}`);
}

function compareSorting(): void {
  const keys = [
    { job: "sort by a decimal key", key: "amount", gnuKey: "-k3,3n" },
    { job: "sort by a text key", key: "city", gnuKey: "-k2,2" },
  ];
  const comparisons = keys.flatMap(({ job, key, gnuKey }): Comparison[] => {
    const [duckdbFile, gnuFile] = [join(folder, "duckdb.csv"), join(folder, "gnu.csv")];
    const gnuSort = [
      "env",
      "LC_ALL=C",
      "sort",
      "--stable",
      "-t,",
      gnuKey,
      "-S",
      "512M",
      "-T",
      folder,
      "-o",
      gnuFile,
      input,
    ];
    const sql = `COPY (SELECT * FROM read_csv('${input}') ORDER BY ${key}) TO '${duckdbFile}' (HEADER)`;
    const { ours, duckdb, gnu } = race(
      {
        duckdb: { argv: runInDuckDb(sql), prepare: () => rmSync(duckdbFile, { force: true }) },
        gnu: { argv: gnuSort, prepare: () => rmSync(gnuFile, { force: true }) },
        ours: { argv: sortWords(input, key), prepare },
      },
      ROUNDS,
      0,
    );
    for (const sorted of [output, duckdbFile, gnuFile]) checkSorted(sorted, rows, gnuKey);
    return [
      { job, ours, peer: "DuckDB", theirs: duckdb, goal: 0.35 },
      { job, ours, peer: "GNU sort", theirs: gnu },
    ];
  });
  report(comparisons);
}

function compareReading(): void {
  const { byBatch, byRow, udsv } = race(
    {
      byBatch: { argv: readByBatch(input, rows) },
      byRow: { argv: readByRow(input, rows) },
      udsv: { argv: readWithUdsv(input, rows) },
    },
    ROUNDS,
    0,
  );
  report([
    { job: "read typed rows, by batch", ours: byBatch, peer: "uDSV", theirs: udsv, goal: 1 },
    { job: "read typed rows, one by one", ours: byRow, peer: "uDSV", theirs: udsv, goal: 1 },
  ]);
}

/** Runs a Node process, and gives its time and its peak resident memory in MB. */
function measure({ argv: [node = "", ...rest] }: Contender): { readonly seconds: number; readonly megabytes: number } {
  const [probe, peak] = [join(folder, "probe.cjs"), join(folder, "peak")];
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
  );
  // Linux hands a parent's peak down to its child, so a small shell stands between them.
  const seconds = timeProcess({
    argv: ["sh", "-c", '"$@"; exit $?', "sh", node, "--require", probe, ...rest],
    prepare,
  });
  return { seconds, megabytes: (Number(readFileSync(peak, "utf8")) * 1024) / 1e6 };
}

function compareScale(): void {
  const large = join(folder, "large.csv");
  generateRows(large, rows * 10);
  const limit = ["--max-memory", "256MB", "--folder", folder];
  const timeSmall = (extra: readonly string[]): number =>
    median(Array.from({ length: ROUNDS }, () => measure({ argv: [...sortWords(input, "amount"), ...extra] }).seconds));
  const [inMemory, limited] = [timeSmall([]), timeSmall(limit)];
  const sorted = measure({ argv: [...sortWords(large, "amount"), ...limit] });
  checkSorted(output, rows * 10, "-k3,3n");
  const job = "sort ten times the rows under --max-memory 256MB";
  report([
    { job, ours: sorted.seconds, peer: "a tenth, under the same limit", theirs: limited, goal: 13 },
    { job, ours: sorted.seconds, peer: "a tenth, in memory", theirs: inMemory },
  ]);

  const mergeTwice = (file: string): number =>
    measure({ argv: [...MYTOOL, "columns", "merge", file, file, "--key", "id", "--output", devNull] }).megabytes;
  const convert = (file: string): number =>
    measure({ argv: [...MYTOOL, "columns", "read", file, "--output-format", "ndjson"] }).megabytes;
  const read = (file: string, count: number): number => measure({ argv: readByBatch(file, count) }).megabytes;
  report(
    [
      { job, ours: sorted.megabytes, peer: "the bound", theirs: 400, goal: 1 },
      {
        job: "read ten times the rows",
        ours: read(large, rows * 10),
        peer: "a tenth",
        theirs: read(input, rows),
        goal: 1.25,
      },
      { job: "convert ten times the rows", ours: convert(large), peer: "a tenth", theirs: convert(input), goal: 1.25 },
      {
        job: "merge ten times the rows",
        ours: mergeTwice(large),
        peer: "a tenth",
        theirs: mergeTwice(input),
        goal: 1.25,
      },
    ],
    (megabytes) => `${megabytes.toFixed(0)} MB`,
  );
}

/** A file with a third of the rows, for the jobs whose inputs and peers are several times as slow to make and run. */
function takeThird(): string {
  const third = join(folder, "third.csv");
  if (!existsSync(third)) generateRows(third, Math.ceil(rows / 3));
  return third;
}

const PARTS = {
  convert: () => compareJobs(CONVERSIONS, input, folder, ROUNDS),
  filter: () => compareJobs(FILTERS, input, folder, ROUNDS),
  store: () => compareStore(takeThird(), folder),
  stats: () => compareStats(takeThird()),
  sort: compareSorting,
  read: compareReading,
  scale: compareScale,
};
const chosen = words.filter((word) => !/^\d+$/.test(word));
if (chosen.some((word) => !Object.hasOwn(PARTS, word))) {
  console.error(`Usage: npm run perf -- columns [${Object.keys(PARTS).join("|")}] [rows]`);
  process.exit(2);
}
generateRows(input, rows);
console.log(`${rows.toLocaleString("en")} rows, ${(statSync(input).size / 1e6).toFixed(0)} MB`);
for (const [name, compare] of Object.entries(PARTS))
  if (chosen.length === 0 ? name !== "scale" : chosen.includes(name)) compare();
