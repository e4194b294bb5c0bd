// `npm run perf -- columns-formats [store|stats|parquet] [rows]` times whole processes against DuckDB.
import { join } from "node:path";
import { generateRows } from "../columns/generate.js";
import { scratchFolder } from "../measure.js";
import { compareParquet, compareStats, compareStore } from "./jobs.js";

const JOBS = { store: compareStore, stats: compareStats, parquet: compareParquet };
const words = process.argv.slice(2);
const rows = Number(words.find((word) => /^\d+$/.test(word)) ?? 1_000_000);
const chosen = words.filter((word) => !/^\d+$/.test(word));
if (chosen.some((word) => !Object.hasOwn(JOBS, word))) {
  console.error(`Usage: npm run perf -- columns-formats [${Object.keys(JOBS).join("|")}] [rows]`);
  process.exit(2);
}
const folder = scratchFolder();
const input = join(folder, "rows.csv");
generateRows(input, rows);
console.log(`${rows.toLocaleString("en")} rows`);
for (const [name, compare] of Object.entries(JOBS))
  if (chosen.length === 0 || chosen.includes(name)) compare(input, folder);
