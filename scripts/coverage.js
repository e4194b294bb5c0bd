// Runs the tests, and prints the share of the lines in src that they ran, in their own process or in any child.
// A line counts if a statement starts on it. Any arguments go to vitest: `npm run coverage -- test/lib/bench`.
// COVERAGE_FILES says how many files to list. Not seen: a killed process, and the minified run time in an own CLI.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { mergeScriptCovs } from "@bcoe/v8-coverage";
import convertToIstanbul from "ast-v8-to-istanbul";
import { parseAstAsync } from "vitest/node";

const GOAL_PERCENT = 90;
const FILES_SHOWN = 25;
/** Chromium runs this code, so Node cannot see which of its lines ran. */
const BROWSER_CODE = /[\\/]page[\\/]/;

process.chdir(join(import.meta.dirname, ".."));
const folder = mkdtempSync(join(tmpdir(), "mytool-coverage-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const rawFolder = join(folder, "raw");
mkdirSync(rawFolder);

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function runNode(words, env) {
  return spawnSync(process.execPath, words, { stdio: "inherit", env: { ...process.env, ...env } }).status === 0;
}

function stop(message) {
  console.error(message);
  process.exit(1);
}

/** The V8 coverage of each file in dist, added up over all processes. */
function mergeRawCoverage() {
  const distUrl = `${pathToFileURL("dist").href}/`;
  const scripts = new Map();
  for (const name of readdirSync(rawFolder)) {
    let result;
    try {
      ({ result } = readJson(join(rawFolder, name)));
    } catch (error) {
      // A process that is killed as it exits leaves part of a file.
      if (error instanceof SyntaxError) continue;
      throw error;
    }
    for (const script of result.filter(({ url }) => url.startsWith(distUrl))) {
      const path = fileURLToPath(script.url);
      scripts.set(path, scripts.has(path) ? mergeScriptCovs([scripts.get(path), script]) : script);
    }
  }
  return scripts;
}

/** Turns a bundle's V8 coverage into Istanbul's format, for each source that went into it. */
async function mapToSources(path, coverage) {
  const code = readFileSync(path, "utf8");
  const sourceMap = readJson(`${path}.map`);
  return convertToIstanbul({ code, sourceMap, coverage, ast: await parseAstAsync(code) });
}

function listLines({ statementMap, s: counts }, onlyCovered) {
  return Object.keys(statementMap).flatMap((id) =>
    onlyCovered && counts[id] === 0 ? [] : [statementMap[id].start.line],
  );
}

/** Each source's lines, and those of them that never ran. Vitest's report has every source, run or not. */
async function findMissedLines() {
  const files = new Map();
  for (const [path, coverage] of Object.entries(readJson(join(folder, "report/coverage-final.json")))) {
    const lines = new Set(listLines(coverage, false));
    const missed = new Set(lines);
    for (const line of listLines(coverage, true)) missed.delete(line);
    files.set(resolve(path), { name: relative(".", path), total: lines.size, missed });
  }
  const sources = readdirSync("src", { recursive: true }).filter((name) => /(?<!\.d)\.c?tsx?$/.test(name));
  const unparsed = sources.filter((name) => !files.has(resolve("src", name)));
  if (unparsed.length > 0) stop(`Vitest left these sources out, which would raise the share: ${unparsed.join(", ")}`);
  const scripts = mergeRawCoverage();
  if (scripts.size === 0) console.error("No coverage came from dist/.");
  for (const [path, script] of scripts) {
    if (!existsSync(`${path}.map`)) continue;
    for (const [source, coverage] of Object.entries(await mapToSources(path, script)))
      for (const line of listLines(coverage, true)) files.get(resolve(source))?.missed.delete(line);
  }
  return [...files.values()];
}

function printReport(allFiles) {
  const add = (files, count) => files.reduce((sum, file) => sum + count(file), 0);
  const formatShare = (missed, total) => `${(Math.floor((1000 * (total - missed)) / total) / 10).toFixed(1)}%`;
  const files = allFiles.filter(({ name }) => !BROWSER_CODE.test(name));
  const worst = files.filter(({ missed }) => missed.size > 0).sort((a, b) => b.missed.size - a.missed.size);
  console.log("\nThe files with the most lines that never ran:\n");
  for (const { name, total, missed } of worst.slice(0, Number(process.env.COVERAGE_FILES ?? FILES_SHOWN))) {
    const lines = [...missed].sort((a, b) => a - b);
    const list = lines.slice(0, 12).join(" ") + (lines.length > 12 ? " ..." : "");
    console.log(`${formatShare(missed.size, total).padStart(6)} ${String(missed.size).padStart(4)}  ${name}: ${list}`);
  }
  const [missed, total] = [add(files, ({ missed }) => missed.size), add(files, ({ total }) => total)];
  const browserLines = add(allFiles, ({ total }) => total) - total;
  console.log(`\n${formatShare(missed, total)} of the lines in src ran: ${total - missed} of ${total}.`);
  console.log(`Not counted: the ${browserLines} lines that run in a browser.`);
  return (100 * (total - missed)) / total;
}

if (!runNode(["scripts/run.js", "scripts/build.ts"], { MYTOOL_SOURCE_MAPS: "1" })) stop("The build failed.");
if (!existsSync("dist/launcher.js.map")) stop("scripts/build.ts wrote no source maps under MYTOOL_SOURCE_MAPS.");
const vitest = [
  "node_modules/vitest/vitest.mjs",
  "run",
  "--coverage",
  `--coverage.reportsDirectory=${join(folder, "report")}`,
];
const passed = runNode([...vitest, ...process.argv.slice(2)], { MYTOOL_RAW_COVERAGE: rawFolder });
if (!existsSync(join(folder, "report/coverage-final.json"))) stop("The tests did not run.");
const percent = printReport(await findMissedLines());
if (!passed) stop("Some tests failed.");
if (!(percent >= GOAL_PERCENT)) stop(`That is under the goal of ${GOAL_PERCENT}%.`);
