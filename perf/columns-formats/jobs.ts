// Times `columns store`, `columns stats` and the other formats as whole processes, beside DuckDB.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { MYTOOL, race, report, type Comparison } from "../measure.js";

const ROUNDS = 5;

/** Runs a query in a process of its own, and prints its first value. */
const duckDb = (query: string): string[] => [
  process.execPath,
  "--input-type=module",
  "--eval",
  `import { DuckDBInstance } from "@duckdb/node-api";
  const result = await (await (await DuckDBInstance.create()).connect()).runAndReadAll(process.argv[1]);
  console.log(String(result.getRows()[0][0]));`,
  query,
];
const run = ([program = "", ...words]: readonly string[]): string =>
  execFileSync(program, words, { encoding: "utf8" }).trim();
const columns = (...words: string[]): string[] => [...MYTOOL, "columns", ...words];

/** Fails unless DuckDB finds the same rows in both files. */
function checkSameRows(first: string, second: string): void {
  const sums = (file: string): string =>
    `(SELECT sum(hash(id, city, amount, day, code, note) % 1000003) FROM '${file}')`;
  if (run(duckDb(`SELECT ${sums(first)} = ${sums(second)}`)) !== "true")
    throw new Error(`${second} does not hold the rows of ${first}.`);
}

function compare(job: string, words: string[], query: string, output?: string, goal?: number): Comparison {
  const prepare = (): void => (output === undefined ? undefined : rmSync(output, { force: true }));
  const { ours, theirs } = race(
    { theirs: { argv: duckDb(query), prepare }, ours: { argv: columns(...words), prepare } },
    goal === undefined ? 1 : ROUNDS,
    goal === undefined ? 0 : 1,
  );
  return { job, ours, peer: "DuckDB", theirs, goal };
}

/** @param input - A CSV file from `generateRows`. */
export function compareStore(input: string, folder: string): void {
  const records = join(folder, "rows.jsonl");
  run(duckDb(`COPY (FROM '${input}') TO '${records}'`));
  const comparisons = ["tsv", "csv"].map((format) => {
    const output = join(folder, `stored.${format}`);
    const query = `COPY (FROM '${records}') TO '${output}' (HEADER, DELIMITER '${format === "csv" ? "," : "\t"}')`;
    const comparison = compare(
      `store JSON Lines as ${format.toUpperCase()}`,
      ["store", records, "--output", output],
      query,
      output,
      1,
    );
    checkSameRows(input, output);
    rmSync(output);
    return comparison;
  });
  rmSync(records);
  report(comparisons);
}

export function compareStats(input: string): void {
  const comparison = compare("stats of CSV", ["stats", input], `SUMMARIZE FROM '${input}'`, undefined, 1);
  const [, , amount] = JSON.parse(run(columns("stats", input, "--json"))) as { readonly mean: number }[];
  const mean = Number(run(duckDb(`SELECT avg(amount) FROM '${input}'`)));
  if (!(Math.abs((amount?.mean ?? NaN) / mean - 1) < 1e-9)) throw new Error("stats and DuckDB give different means.");
  report([comparison]);
}

/** These have no goal, and are timed once. */
export function compareParquet(input: string, folder: string): void {
  const parquet = join(folder, "rows.parquet");
  const words = ["select", input, "--output", parquet];
  const writing = compare("write CSV as Parquet", words, `COPY (FROM '${input}') TO '${parquet}'`, parquet);
  checkSameRows(input, parquet);
  report([writing, compare("stats of Parquet", ["stats", parquet], `SUMMARIZE FROM '${parquet}'`)]);
}
