// `read` and `select` beside DuckDB's COPY. Both sides write a file, and the two files must hold the same rows.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { MYTOOL, race, report, type Comparison } from "../measure.js";
import { runInDuckDb } from "./programs.js";

interface Job {
  readonly job: string;
  readonly words: readonly string[];
  readonly query: string;
  /** The options of DuckDB's COPY. */
  readonly format: string;
  readonly goal: number;
}

const read = (format: string, ...rest: string[]): string[] => ["read", "--output-format", format, ...rest];

export const CONVERSIONS: readonly Job[] = [
  { job: "read to ndjson", words: read("ndjson"), query: "* FROM rows", format: "FORMAT json", goal: 0.8 },
  { job: "read to CSV", words: read("csv"), query: "* FROM rows", format: "HEADER", goal: 0.8 },
  { job: "read to TSV", words: read("tsv"), query: "* FROM rows", format: "HEADER, DELIMITER '\t'", goal: 0.8 },
];

export const FILTERS: readonly Job[] = [
  {
    job: "read --where on a number, 1% of the rows",
    words: read("ndjson", "--where", "amount>98900"),
    query: "* FROM rows WHERE amount > 98900",
    format: "FORMAT json",
    goal: 0.6,
  },
  {
    job: "read --where on a text, one row in 9,000",
    words: read("csv", "--where", "code=K5000"),
    query: "* FROM rows WHERE code = 'K5000'",
    format: "HEADER",
    goal: 0.6,
  },
  {
    job: "select three columns",
    words: ["select", "note", "id", "amount"],
    query: "note, id, amount FROM rows",
    format: "HEADER",
    goal: 0.6,
  },
  {
    job: "select two columns of half the rows",
    words: ["select", "id", "city", "--where", "day>=2020-01-01"],
    query: "id, city FROM rows WHERE day >= '2020-01-01'",
    format: "HEADER",
    goal: 0.6,
  },
];

/** The number of lines, and the first and last of them without the zeros that may end a decimal. */
function summarise(path: string): string {
  const bytes = readFileSync(path);
  let lines = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  const head = bytes.toString("utf8", 0, 20_000).split("\n").slice(0, 50);
  const tail = bytes.subarray(-20_000).toString().split("\n").slice(-50);
  return [lines, ...head, ...tail].join("\n").replace(/\.0+\b|(?<=\.\d)0\b/g, "");
}

export function compareJobs(jobs: readonly Job[], input: string, folder: string, rounds: number): void {
  const [ourFile, theirFile] = [join(folder, "ours"), join(folder, "theirs")];
  const comparisons = jobs.map(({ job, words: [command = "", ...words], query, format, goal }): Comparison => {
    const sql = `COPY (SELECT ${query.replace("rows", `read_csv('${input}')`)}) TO '${theirFile}' (${format})`;
    const { ours, duckdb } = race(
      {
        duckdb: { argv: runInDuckDb(sql), prepare: () => rmSync(theirFile, { force: true }) },
        ours: {
          argv: ["sh", "-c", 'exec "$@" > "$0"', ourFile, ...MYTOOL, "columns", command, input, ...words],
          prepare: () => rmSync(ourFile, { force: true }),
        },
      },
      rounds,
      0,
    );
    if (summarise(ourFile) !== summarise(theirFile)) throw new Error(`${job}: mytool and DuckDB wrote different rows.`);
    return { job, ours, peer: "DuckDB", theirs: duckdb, goal };
  });
  report(comparisons);
}
