// `npm run perf -- dialects DIR` scores the detected separator on a labelled folder, beside Papa Parse and DuckDB.
// DIR/truth.tsv has the columns `file` and `delimiter`: comma, semicolon, tab, pipe, space, colon or other:X.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import type { Context } from "mytool";
import { sniff, TextFileColumns } from "mytool/columns";
import Papa from "papaparse";

const GOAL = 0.985;
const NAMES: Record<string, string> = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " ", colon: ":" };
/** The single characters that mytool chooses from, so that Papa Parse is not held to its own shorter list. */
const SEPARATORS = [...",;\t| :#~^!*¦§¬·•│，；、þ\x01\x1e\x1f"];

if (process.argv[2] === undefined) {
  console.error("Usage: npm run perf -- dialects DIR, where DIR holds the files and truth.tsv");
  process.exit(2);
}
const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const ignore = (): void => undefined;
const silent: Context = {
  signal: new AbortController().signal,
  stdin: process.stdin,
  log: ignore,
  warn: ignore,
  fail: ignore,
  progress: ignore,
  confirm: async () => false,
};
const duckdb = await (await DuckDBInstance.create()).connect();

async function detectWithPapa(path: string, delimitersToGuess: string[] | undefined): Promise<string> {
  return Papa.parse(readFileSync(path, "utf8"), { preview: 100, skipEmptyLines: "greedy", delimitersToGuess }).meta
    .delimiter;
}

const detectors: Record<string, (path: string) => Promise<unknown>> = {
  mytool: async (path) => (await sniff(path, {}, silent)).separator,
  "Papa Parse, given the same separators": (path) => detectWithPapa(path, SEPARATORS),
  // More separators give it more ways to go wrong, so it is also scored with its own.
  "Papa Parse, with its own separators": (path) => detectWithPapa(path, undefined),
  DuckDB: async (path) => {
    const query = "SELECT Delimiter FROM sniff_csv($1, ignore_errors = true, null_padding = true, strict_mode = false)";
    return (await duckdb.runAndReadAll(query, [path])).getRows()[0]?.[0];
  },
};

const labels: { file: string; separator: string }[] = [];
for await (const { file, delimiter } of new TextFileColumns(join(folder, "truth.tsv"), { types: { "*": "text" } })) {
  const label = String(delimiter);
  labels.push({ file: String(file), separator: NAMES[label] ?? label.replace(/^other:/, "") });
}

console.log(`\n| detector | right separator, of ${labels.length} | share | goal |\n|---|---|---|---|`);
const misses: string[] = [];
for (const [name, detect] of Object.entries(detectors)) {
  let right = 0;
  for (const { file, separator } of labels) {
    // A refusal counts as wrong.
    const found = await detect(join(folder, file)).catch((error: Error) => error.message);
    if (found === separator) right++;
    else if (name === "mytool")
      misses.push(`${file}: labelled ${JSON.stringify(separator)}, found ${JSON.stringify(found)}`);
  }
  const share = right / labels.length;
  const isMissed = name === "mytool" && !(share >= GOAL);
  if (isMissed) process.exitCode = 1;
  const goal = name === "mytool" ? `${GOAL * 100}%${isMissed ? " MISSED" : ""}` : "";
  console.log(`| ${name} | ${right} | ${(share * 100).toFixed(1)}% | ${goal} |`);
}
if (misses.length > 0) console.log(`\nmytool's misses:\n${misses.join("\n")}`);
